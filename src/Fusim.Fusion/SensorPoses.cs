using Fusim.Fusion.Sensing;

namespace Fusim.Fusion;

/// <summary>A sensor's place and motion in the world frame.</summary>
/// <param name="X">Metres.</param>
/// <param name="Y">Metres.</param>
/// <param name="Yaw">Radians, counter-clockwise.</param>
/// <param name="Vx">Metres a second over ground, with the part that the ego's turning adds.</param>
/// <param name="Vy">Metres a second over ground.</param>
public readonly record struct SensorPose(double X, double Y, double Yaw, double Vx, double Vy)
{
    /// <summary>A point of the sensor's frame, in the world's.</summary>
    public (double X, double Y) ToWorld(double x, double y)
    {
        var (sin, cos) = Math.SinCos(Yaw);
        return (X + (cos * x) - (sin * y), Y + (sin * x) + (cos * y));
    }
}

/// <summary>Tells an <see cref="ITracker"/> of your own where each scan was taken from, by the rig's stated mounts.</summary>
/// <param name="rig">The sensors.</param>
public sealed class SensorPoses(Rig rig)
{
    /// <summary>Seconds of ego states that are kept, for scans that come late.</summary>
    private const double Kept = 120;

    private readonly EgoHistory ego = new();
    private readonly Dictionary<string, Sensor> sensors = rig.Sensors.ToDictionary(sensor => sensor.Id);

    /// <summary>Takes an ego state. They must come in order of time; without any, the ego stands at the origin.</summary>
    public void AddEgo(in EgoState state) => ego.Add(state);

    /// <summary>The pose of a scan's sensor when it measured. Ask for scans in order of arrival.</summary>
    /// <exception cref="ArgumentException">The sensor is not in the rig.</exception>
    public SensorPose Of(in Scan scan)
    {
        if (!sensors.TryGetValue(scan.Sensor, out Sensor? sensor))
            throw new ArgumentException($"The scan at {scan.Time} s is from '{scan.Sensor}', which is not in the rig.");
        (Mount mount, Timestamp time) = (sensor.Mount, scan.Time.AddSeconds(-sensor.Convention?.ClockOffset ?? 0));
        var frame = SensorFrame.On(ego.At(time), mount.X, mount.Y, double.DegreesToRadians(mount.YawDeg));
        ego.ForgetBefore(scan.Arrival.AddSeconds(-Kept));
        return new SensorPose(frame.X, frame.Y, frame.Yaw, frame.Vx, frame.Vy);
    }
}
