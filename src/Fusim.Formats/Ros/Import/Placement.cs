using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Frames;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>
/// Where a topic's frame is. A rig's sensor is level, so its values are turned from that frame into a level one with the same origin
/// and direction. Objects in a frame that is not on the vehicle, such as map, go to a sensor at the ego's origin.
/// </summary>
internal sealed class Placement
{
    private readonly FramePath? toWorld, toEgo;

    public Placement(string frame, BagEgo ego, TransformTree tree)
    {
        var mounted = ego.MountOf(frame, tree);
        if (mounted is null)
            (toWorld, toEgo) = (ego.World is null ? null : tree.Path(frame, ego.World), tree.Path(frame, ego.Frame));
        IsOnVehicle = toWorld is null && toEgo is null;
        IsGuess = IsOnVehicle && mounted is null;
        InEgo = mounted ?? new Pose3D(default, IsGuess && FrameAxes.IsNamedOptical(frame) ? FrameAxes.Optical : Rotation.Identity);
        Mount = new Mount
        {
            X = Rounded.Of(InEgo.Position.X),
            Y = Rounded.Of(InEgo.Position.Y),
            Z = Rounded.Of(InEgo.Position.Z + ego.Clearance(tree)),
            YawDeg = IsOnVehicle ? Rounded.Degrees(FrameAxes.YawOf(frame, InEgo.Rotation)) : 0,
        };
    }

    public bool IsOnVehicle { get; }

    /// <summary>Whether no transform says where it is, so that it is taken to be at the ego's origin.</summary>
    public bool IsGuess { get; }

    /// <summary>Its pose on the vehicle.</summary>
    public Pose3D InEgo { get; }

    public Mount Mount { get; }

    private Rotation Heading => Rotation.AboutZ(double.DegreesToRadians(Mount.YawDeg));

    /// <summary>The frame's pose in the level sensor's, for states of the ego whose times mostly rise.</summary>
    public Func<EgoState, Pose3D> Follow()
    {
        if (toWorld?.Follow() is { } inWorld)
            return ego => Pose3D.OnGround(ego.X, ego.Y, ego.Yaw).Inverse * inWorld(ego.Time);
        if (toEgo?.Follow() is { } inEgo)
            return ego => inEgo(ego.Time);
        var level = new Pose3D(default, Heading.Inverse * InEgo.Rotation);
        return _ => level;
    }

    /// <summary>The level sensor's pose in the world.</summary>
    public Pose3D InWorld(in EgoState ego) => Pose3D.OnGround(ego.X, ego.Y, ego.Yaw) * new Pose3D(new(Mount.X, Mount.Y, 0), Heading);

    /// <summary>Its velocity over ground, along its own axes.</summary>
    public Vector3D Velocity(in EgoState ego) =>
        Heading.Inverse * new Vector3D(ego.Speed - (ego.YawRate * Mount.Y), ego.YawRate * Mount.X, 0);
}
