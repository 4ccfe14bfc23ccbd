using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Frames;
using Fusim.Formats.Ros.Topics;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>Lays an object in space flat on the ground plane of another frame, whose z is up.</summary>
internal static class GroundObjects
{
    /// <summary>Null if nothing is known but its place.</summary>
    /// <param name="item">The object.</param>
    /// <param name="frame">The pose of its frame.</param>
    /// <param name="ground">The z of the ego's ground plane; null if that is not known.</param>
    public static ObjectShape? Shape(LoggedObject item, Pose3D frame, double? ground)
    {
        var turn = frame.Rotation * (item.Orientation ?? Rotation.Identity);
        var size = item.Size.IsUsable() ? item.Size : default;

        // The most upright of the box's axes is its height, which in an optical frame need not be z.
        List<(Vector3D Axis, double Size)> sides =
            [(turn * Vector3D.UnitX, size.X), (turn * Vector3D.UnitY, size.Y), (turn * Vector3D.UnitZ, size.Z)];
        var upright = sides.MaxBy(side => Math.Abs(side.Axis.Z));
        sides.Remove(upright);
        var shape = new ObjectShape
        {
            Class = item.Class,
            Yaw = item.Orientation is null ? null : Rounded.Of(sides[0].Axis.Heading),
            Length = Known(sides[0].Size),
            Width = Known(sides[1].Size),
            Height = Known(upright.Size),
            Z = ground is { } level && upright.Size > 0 ? Rounded.Of((frame * item.Position).Z - (upright.Size / 2) - level) : null,
        };
        return shape == new ObjectShape() ? null : shape;

        static double? Known(double length) => length > 0 ? Rounded.Of(length) : null;
    }

    /// <summary>Null unless it is positive definite: ROS writes zeros or -1 for an unknown one.</summary>
    public static PositionCovariance? Covariance(LoggedObject item, Rotation frame)
    {
        if (item.Covariance is not [var xx, var xy, var xz, var yy, var yz, var zz, ..])
            return null;

        // The rows of R, in R C R'.
        Vector3D x = frame.Inverse * Vector3D.UnitX, y = frame.Inverse * Vector3D.UnitY;
        var (varX, covXY, varY) = (Rounded.Of(BilinearForm(x, x)), Rounded.Of(BilinearForm(x, y)), Rounded.Of(BilinearForm(y, y)));
        return PositionCovariance.IsValid(varX, covXY, varY) && varX + varY < FileLimits.Magnitude ? new(varX, covXY, varY) : null;

        double BilinearForm(Vector3D a, Vector3D b) =>
            a.Dot(new Vector3D(b.Dot(new(xx, xy, xz)), b.Dot(new(xy, yy, yz)), b.Dot(new(xz, yz, zz))));
    }
}
