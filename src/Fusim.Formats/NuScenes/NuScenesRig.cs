using Fusim.Fusion;

namespace Fusim.Formats.NuScenes;

/// <summary>The kind of sensor that a detector works on.</summary>
internal enum Modality
{
    Lidar,
    Camera,
}

/// <summary>
/// The sensors of the nuScenes car. The errors of positions are those of CenterPoint, CC-3DT and the radars against the labels, rounded.
/// Those of a detector's velocity are assumed. Clutter is left to be learnt, as it follows the street and a detector's lowest score.
/// </summary>
internal static class NuScenesRig
{
    public const string CameraId = "camera";
    private const double KeyFrameRateHz = 2;

    /// <summary>A detector that sees all round. Its boxes come in the map's frame, so it is put at the LiDAR, facing ahead.</summary>
    public static Sensor Detector(Modality modality, Pose lidarMount, bool hasVelocity)
    {
        var (id, range, position, velocity, detected) =
            modality == Modality.Lidar ? ("lidar", 55.0, 0.25, 0.5, 0.9) : (CameraId, 60.0, 1.3, 1.5, 0.85);
        return new Sensor
        {
            Id = id,
            Type = hasVelocity ? SensorType.Objects : SensorType.Lidar,
            RateHz = KeyFrameRateHz,
            Mount = MountOf(lidarMount) with { YawDeg = 0 },
            Fov = new() { Range = range },
            Sigma = new() { X = position, Y = position, Vx = hasVelocity ? velocity : null, Vy = hasVelocity ? velocity : null },
            ReferencePoint = ReferencePoint.Centre,
            DetectionProbability = detected,
        };
    }

    /// <summary>A camera's depth errs by about 6% of the range, and its bearing by about half a degree.</summary>
    public static PositionCovariance CameraCovariance(double x, double y)
    {
        double range = Math.Min(double.Hypot(x, y), 1000);
        var (along, across) = (double.Hypot(0.2, 0.06 * range), double.Hypot(0.15, 0.01 * range));
        var exact = PositionCovariance.AlongLineOfSight(Math.Atan2(y, x), along, across);
        return new PositionCovariance(Math.Round(exact.VarX, 4), Math.Round(exact.CovXY, 4), Math.Round(exact.VarY, 4));
    }

    /// <summary>A Continental ARS408. Its narrow far beam reaches 250 m, but few returns lie beyond this view.</summary>
    public static Sensor Radar(Channel channel) => new()
    {
        Id = channel.Name.ToLowerInvariant(),
        Type = SensorType.Radar,
        RateHz = 13,
        Mount = MountOf(channel.Mount),
        Fov = new() { Range = 120, AzimuthDeg = 120 },
        Sigma = new() { Range = 0.25, Bearing = 0.015, RangeRate = 0.2 },
        ReferencePoint = ReferencePoint.Outline,
    };

    private static Mount MountOf(Pose pose) =>
        new() { X = pose.X, Y = pose.Y, Z = pose.Z, YawDeg = Math.Round(double.RadiansToDegrees(pose.Yaw), 6) };
}
