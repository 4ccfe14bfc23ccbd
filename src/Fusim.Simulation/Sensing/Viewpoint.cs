using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>Where a sensor is at one moment, and which ground it sees from there.</summary>
internal sealed class Viewpoint
{
    /// <summary>The reach of false objects, and of a range loss, in a sensor that states no range.</summary>
    public const double NominalRange = 100;

    private readonly Sensor sensor;
    private readonly CameraIntrinsics? camera;
    private readonly double rangeSquared, leastCosine, statedHalfWidth;
    private double yawDeg = double.NaN, pitchDeg = double.NaN, halfWidth;
    private (double Left, double Right)? edges;
    private Vec mountHeading, pitch, roll = Vec.UnitX;

    public Viewpoint(Sensor sensor)
    {
        this.sensor = sensor;
        camera = sensor.Type == SensorType.Camera ? sensor.Intrinsics : null;
        rangeSquared = (sensor.Fov.Range * sensor.Fov.Range) ?? double.PositiveInfinity;
        statedHalfWidth = double.DegreesToRadians(sensor.Fov.AzimuthDeg ?? 360) / 2;
        leastCosine = Math.Cos(statedHalfWidth);
        Lens = StatedLens = camera?.Distortion is { } distortion ? new(distortion) : null;
        Place(Movement.Standing, default);
    }

    public Vec Position { get; private set; }

    public Vec Velocity { get; private set; }

    public Vec Heading { get; private set; }

    public double Height { get; private set; }

    public double Range => sensor.Fov.Range ?? NominalRange;

    /// <summary>The greatest azimuth in view, in radians.</summary>
    public double HalfWidth => IsLevelPinhole ? halfWidth : Math.Max(Edges.Left, -Edges.Right);

    /// <summary>The azimuths between which it sees as the rig states it, in radians.</summary>
    public (double Left, double Right) Edges => edges ??= camera is null ? (statedHalfWidth, -statedHalfWidth)
        : !IsLevelPinhole ? new Viewpoint(sensor).FindEdges()
        : (Math.Min(statedHalfWidth, Math.Atan(camera.Cx / camera.Fx)),
            Math.Max(-statedHalfWidth, Math.Atan((camera.Cx - camera.Width) / camera.Fx)));

    /// <summary>Null for a pinhole.</summary>
    public LensProjection? Lens { get; set; }

    /// <summary>The lens as the rig states it.</summary>
    public LensProjection? StatedLens { get; }

    private bool IsLevelPinhole => StatedLens is null && sensor.Mount.RollDeg == 0;

    public void Place(in Movement ego, in MountShift error)
    {
        var mount = sensor.Mount;
        if (mount.YawDeg + error.YawDeg != yawDeg)
            mountHeading = Vec.FromDegrees(yawDeg = mount.YawDeg + error.YawDeg);
        if (mount.PitchDeg + error.PitchDeg != pitchDeg)
        {
            pitch = Vec.FromDegrees(pitchDeg = mount.PitchDeg + error.PitchDeg);
            halfWidth = camera is null ? statedHalfWidth : Math.Min(statedHalfWidth, CornerAzimuth(camera));
        }

        roll = mount.RollDeg + error.RollDeg is not 0 and var rollDeg ? Vec.FromDegrees(rollDeg) : Vec.UnitX;
        var lever = new Vec(mount.X + error.X, mount.Y + error.Y).Rotate(ego.Heading);
        Position = ego.Position + lever;
        Velocity = ego.Velocity + (lever.Left * ego.YawRate);
        Heading = mountHeading.Rotate(ego.Heading);
        Height = mount.Z + error.Z;
    }

    public Vec ToLocal(Vec position) => (position - Position).Unrotate(Heading);

    public Vec Relative(Vec velocity) => (velocity - Velocity).Unrotate(Heading);

    public Footprint FootprintOf(Body body) => new(ToLocal(body.Movement.Position), body.Movement.Heading.Unrotate(Heading), body.Size);

    /// <summary>Whether any part of something this size can be within range.</summary>
    public bool MayReach(Vec local, in Dimensions size) =>
        local.LengthSquared <= rangeSquared || local.Length <= Range + ((size.Length + size.Width) / 2);

    public bool Sees(Vec local) => InSector(local) && (camera is null || InImage(Pixel(local)));

    /// <summary>Whether a camera sees any of an upright line, judged by the point of it that is nearest to the optical axis.</summary>
    public bool SeesSomeOf(Vec local, double height) =>
        InSector(local) && InImage(Pixel(local, Math.Clamp(Height - (local.X * pitch.Y / Math.Max(pitch.X, 1e-9)), 0, height)));

    public bool InImage((double U, double V) pixel) => pixel.U >= 0 && pixel.U <= camera!.Width && pixel.V >= 0 && pixel.V <= camera.Height;

    /// <summary>The pixel of a point on the ground, or at a height above it; NaN if the point is behind the camera.</summary>
    public (double U, double V) Pixel(Vec local, double z = 0)
    {
        // The optical axis dips by the pitch: depth = x cos + h sin, down = h cos - x sin
        double above = Height - z;
        double depth = (local.X * pitch.X) + (above * pitch.Y), down = (above * pitch.X) - (local.X * pitch.Y);
        var across = new Vec(-local.Y, down).Unrotate(roll);
        if (Lens is not null)
            (across, depth) = (Lens.Project(across, depth), 1);
        return depth > 1e-6
            ? (camera!.Cx + (camera.Fx * across.X / depth), camera.Cy + (camera.Fy * across.Y / depth))
            : (double.NaN, double.NaN);
    }

    /// <summary>The point on the ground that a pixel shows through the stated lens; null above the horizon.</summary>
    public Vec? GroundAt(double u, double v)
    {
        var (x, y) = ((u - camera!.Cx) / camera.Fx, (v - camera.Cy) / camera.Fy);
        (x, y) = StatedLens is null ? (x, y) : Fusion.Sensing.Lens.Of(camera.Distortion).Undistort(x, y);
        var (right, down) = new Vec(x, y).Rotate(roll);
        double depth = Height / (pitch.Y + (down * pitch.X));
        return depth > 0 && double.IsFinite(depth) ? new(depth * (pitch.X - (down * pitch.Y)), -depth * right) : null;
    }

    /// <summary>A point drawn evenly from the ground in view within a range; null if hardly any of that ground is in view.</summary>
    public Vec? Anywhere(ref Draws draws, double range)
    {
        for (int attempt = 0; attempt < 200; attempt++)
        {
            var point = Vec.FromAngle(draws.Between(-HalfWidth, HalfWidth)) * (range * Math.Sqrt(draws.Unit()));
            if (Sees(point))
                return point;
        }

        return null;
    }

    private bool InSector(Vec local) => !(local.LengthSquared > rangeSquared || (leastCosine > -1 && local.X < leastCosine * local.Length));

    // A lens or a roll leaves no formula, so the ground is searched from each side inward, and from far to near.
    private (double Left, double Right) FindEdges()
    {
        const int Azimuths = 720, Ranges = 24;
        const double Nearer = 0.75;
        double step = statedHalfWidth / Azimuths;
        double Edge(int side)
        {
            for (int i = Azimuths; i >= -Azimuths; i--)
            {
                var point = Vec.FromAngle(side * i * step) * Range;
                for (int k = 0; k < Ranges; k++, point *= Nearer)
                {
                    if (InImage(Pixel(point)))
                        return side * Math.Min(i + 1, Azimuths) * step;
                }
            }

            return side * step;
        }

        return (Edge(1), Edge(-1));
    }

    private double CornerAzimuth(CameraIntrinsics image)
    {
        double sideways = Math.Max(Math.Abs(image.Cx), Math.Abs(image.Width - image.Cx)) / image.Fx;
        double Forward(double v) => pitch.X - ((v - image.Cy) / image.Fy * pitch.Y);
        double forward = Math.Min(Forward(0), Forward(image.Height));
        return forward > 0 ? Math.Atan2(sideways, forward) : Math.PI;
    }
}

/// <summary>A true mount minus the stated one, at one moment.</summary>
internal record struct MountShift(double X, double Y, double Z, double YawDeg, double PitchDeg, double RollDeg = 0);
