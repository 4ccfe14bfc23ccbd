using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>What a scan holds around a track that it did not feed.</summary>
/// <param name="IsEmpty">Nothing at all was detected there, so the miss is a true one.</param>
/// <param name="Stray">The nearest measurement that no other real object accounts for, or -1.</param>
/// <param name="IsTwin">The stray feeds a track of its own that moves as this one does: the object has split in two.</param>
internal readonly record struct NearMiss(bool IsEmpty, int Stray = -1, bool IsTwin = false);

/// <summary>Looks far beyond the gate, where the detections of a misaligned or noisy sensor fall.</summary>
internal static class NearMisses
{
    // The reach of the search: metres, radians across the line of sight, and radians of a camera's pitch.
    private const double Slack = 1.5, Swing = 0.2, Tilt = 0.045, Sigmas = 6;

    // A detection of another object excuses a miss only this near, as a share of the squared reach.
    private const double Merged = 0.25;

    private const double SpeedSlack = 2.5;

    public static NearMiss Around(ScanWork work, int track)
    {
        Kinematics mean = work.Bank.MeanOf(track);
        SensorState sensor = work.Sensor;
        (double x, double y) = (mean.X - work.Frame.X, mean.Y - work.Frame.Y);
        double range = Math.Max(Math.Sqrt(x * x + y * y), 1e-3), doubt = 2 * Math.Sqrt(work.Bank.PositionCovarianceOf(track).Trace);
        double along = Slack + doubt + Sigmas * Math.Sqrt(sensor.StatedVariances[0]), across = Slack + doubt + Swing * range;
        if (sensor.Stated.Type == SensorType.Camera)
            along = Slack + doubt + Tilt * range * range / Math.Max(sensor.Stated.Mount.Z, 0.1);
        (double ax, double ay, double cx, double cy) = (x / (range * along), y / (range * along), -y / (range * across), x / (range * across));

        ref readonly TrackRecord witness = ref work.Bank.Records[track];
        (bool isEmpty, int stray, double nearest) = (true, -1, 1);
        ReadOnlySpan<Measurement> measurements = work.Measurements.Span;
        for (int m = 0; m < measurements.Length; m++)
        {
            (double dx, double dy) = (measurements[m].X - mean.X, measurements[m].Y - mean.Y);
            double a = dx * ax + dy * ay, c = dx * cx + dy * cy, distance = a * a + c * c;
            if (!(distance < 1))
            {
                isEmpty &= measurements[m].IsLocated || !IsAboveHorizon(work, measurements[m], mean);
                continue;
            }

            bool isStray = work.TrackOfMeasurement[m] is var owner && (owner < 0 || IsUnaccounted(work.Bank.Records[owner], witness, sensor.Index));
            isEmpty &= !isStray && distance > Merged;
            if (isStray && distance < nearest)
                (stray, nearest) = (m, distance);
        }

        return new NearMiss(isEmpty, stray, stray >= 0 && IsTwin(work, mean, work.TrackOfMeasurement[stray]));
    }

    // Two tracks are two objects if another sensor feeds both. A coarse sensor may feed the halves of a split track in turn,
    // so once this sensor has long missed one of them, only a scan that found both counts.
    private static bool IsUnaccounted(in TrackRecord owner, in TrackRecord witness, int sensor)
    {
        if (!owner.Confirmed)
            return true;
        ulong others = witness.Fed & ~(1ul << sensor);
        for (ulong both = owner.Fed & others; both != 0; both &= both - 1)
        {
            int other = System.Numerics.BitOperations.TrailingZeroCount(both);
            if (witness.Misses[sensor] < 4 || owner.Misses[other] + witness.Misses[other] == 0)
                return false;
        }

        return others != 0;
    }

    private static bool IsTwin(ScanWork work, in Kinematics mean, int other)
    {
        if (other < 0 || work.Bank.Records[other].Hits < 3)
            return false;
        Kinematics twin = work.Bank.MeanOf(other);
        (double vx, double vy) = (mean.Vx - work.Frame.Vx, mean.Vy - work.Frame.Vy);
        double slack = SpeedSlack + Swing * Math.Sqrt(vx * vx + vy * vy);
        Numerics.Symmetric2 spread = work.Bank.VelocityCovarianceOf(other) + Numerics.Symmetric2.Round(slack / 3);
        return spread.Distance(twin.Vx - mean.Vx, twin.Vy - mean.Vy) < 9;
    }

    // A camera that dips sees far objects at the horizon, where they have no place but still a direction.
    private static bool IsAboveHorizon(ScanWork work, in Measurement measurement, in Kinematics mean)
    {
        if (work.Sensor.Stated is not { Type: SensorType.Camera, Intrinsics: { } lens })
            return true;
        var (x, y) = work.Frame.ToLocal(mean.X, mean.Y);
        return Math.Abs((lens.Cx - measurement.Values[0]) / lens.Fx * x - y) < Slack + Swing / 4 * x;
    }
}
