using System.Runtime.Intrinsics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Consistency;

/// <summary>How one object moved, by evidence other than a sensor's velocities, beside the velocity that the sensor gave for it.</summary>
/// <param name="Raw">The position and the velocity, as the sensor gave them.</param>
/// <param name="Ego">At their time.</param>
/// <param name="Velocity">The range rate, or the relative velocity, that the evidence shows.</param>
/// <param name="Variance">Of that.</param>
internal readonly record struct VelocitySample(Vector256<double> Raw, EgoState Ego, Vector128<double> Velocity, Vector128<double> Variance)
{
    /// <summary>The sample of one detection whose object has a known velocity in the world.</summary>
    public static VelocitySample Of(
        in SensorScan scan, in Detection given, in Measurement measurement, double vx, double vy, in Symmetric2 covariance)
    {
        ref readonly SensorFrame frame = ref scan.Frame;
        var raw = Vector256.Create(given[0], given[1], given[2], given[3]);
        (vx, vy) = (vx - frame.Vx, vy - frame.Vy);
        if (!scan.Sensor.Model.HasEchoes && frame.TurnToLocal(vx, vy) is var (along, across))
        {
            var variances = Vector128.Create(covariance.Variance(frame.Cos, frame.Sin), covariance.Variance(-frame.Sin, frame.Cos));
            return new(raw, scan.Ego, Vector128.Create(along, across), variances);
        }
        double range = Math.Max(measurement.Values[0], 1e-3), x = (measurement.X - frame.X) / range, y = (measurement.Y - frame.Y) / range;
        double variance = covariance.Variance(x, y) + Math.Pow(vx * y - vy * x, 2) * measurement.Variances[1];
        return new(raw, scan.Ego, Vector128.Create(vx * x + vy * y), Vector128.Create(variance));
    }
}
