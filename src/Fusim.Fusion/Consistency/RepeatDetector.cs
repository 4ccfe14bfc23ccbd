using System.Numerics;
using Fusim.Fusion.Estimation;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// Finds a sensor that sends its last list of detections again under a new stamp. An exact repeat may be honest if the sensor has no noise
/// or rounds its values, so it counts only if the objects should have moved, or if the sensor has always been noisy.
/// </summary>
internal sealed class RepeatDetector(SensorState sensor, TrackBank bank)
{
    // The sigmas that an object must have moved for a repeat to be stale, and for the sensor to be frozen.
    private const double StaleSigmas = 0.5, FrozenSigmas = 6;

    // The repeats in a row that it takes, and the seconds that it takes where nothing moves.
    private const int LeastRepeats = 3;
    private const double StillSeconds = 1;

    // The seconds for which a sensor that has shown no noise may repeat itself while the others see things move.
    private const double QuietSeconds = 1.5;

    // So many detections do not all keep their places while some object moves.
    private const int ManyDetections = 6;

    // The shares of the last scans that are stale when a sensor counts as repeating itself, and when it has stopped.
    private const double OftenShare = 0.3, SeldomShare = 0.05, Memory = 30;

    private RunningMean staleShare = new(0, Memory, Memory);
    private ulong signature;
    private Timestamp since;
    private long repeats, honestRepeats, changes;

    // The sigmas by which its detections should have changed since they began to repeat.
    private double moved;

    /// <summary>Whether it has sent nothing new for a while.</summary>
    public bool IsFrozen { get; private set; }

    /// <summary>Whether many of its scans are stale, as when it publishes faster than it measures.</summary>
    public bool RepeatsOften { get; private set; }

    public double StaleShare => staleShare.Value;

    /// <summary>Takes every scan, and returns whether it is stale and must not be fused.</summary>
    public bool IsStale(in Scan scan, EgoHistory ego, NoiseEstimator noise)
    {
        ulong next = Signature(scan.Detections.Span);
        bool isStale = false;
        if (next != signature || scan.Detections.IsEmpty)
        {
            (honestRepeats, changes) = (honestRepeats + (IsFrozen ? 0 : repeats), changes + 1);
            (signature, since, repeats, IsFrozen) = (next, scan.Time, 0, false);
        }
        else if (scan.Time.SecondsSince(since) is > 0 and var seconds)
        {
            bool isNoisy = HasNoise && (noise.HasScattered || scan.Detections.Length >= ManyDetections);
            moved = (repeats++ == 0 ? 0 : moved) + Motion(scan.Detections.Span, ego.At(scan.Time), isNoisy, seconds) / sensor.Stated.RateHz;
            bool wasNoisy = noise is { IsKnown: true, HasScattered: true } && honestRepeats < SeldomShare * changes && HasNoise;
            IsFrozen |= repeats >= LeastRepeats && (moved > FrozenSigmas || (wasNoisy && seconds > StillSeconds));
            isStale = IsFrozen || moved > StaleSigmas;
        }
        if (!IsFrozen)
            staleShare.Add(isStale ? 1 : 0);
        RepeatsOften = staleShare.Value > (RepeatsOften ? SeldomShare : OftenShare);
        return isStale;
    }

    private bool HasNoise => sensor.Stated.Sigma is not ({ X: 0 } or { Range: 0 } or { U: 0 });

    // It does not depend on the order of the list.
    private static ulong Signature(ReadOnlySpan<Detection> detections)
    {
        ulong sum = 0;
        foreach (ref readonly Detection detection in detections)
        {
            double first = detection[0] + (detection.Shape?.Outline is { } outer ? outer.LeftX + outer.LeftY : 0);
            sum += BitConverter.DoubleToUInt64Bits(first) * 31 + BitOperations.RotateLeft(BitConverter.DoubleToUInt64Bits(detection[1]),
                23);
        }
        return sum;
    }

    // The sigmas a second by which something surely moves in its view, by its own velocities or by the tracks.
    private double Motion(ReadOnlySpan<Detection> detections, in EgoState ego, bool isNoisy, double seconds)
    {
        (double first, double second) = (Math.Sqrt(sensor.StatedVariances[0]), Math.Sqrt(sensor.StatedVariances[1]));
        double most = 0, slack = 3 * Math.Sqrt(sensor.StatedVariances[2]);
        bool hasRates = sensor.Model is { Size: > 2 } and not CustomModel && sensor.Convention is { KeepsValues: true };
        foreach (ref readonly Detection detection in hasRates ? detections : [])
            most = Math.Abs(detection[2]) - slack > most * first ? (Math.Abs(detection[2]) - slack) / first : most;
        SensorFrame frame = sensor.FrameOn(ego);
        for (int track = 0; HasNoise && sensor.Model is not CustomModel && track < bank.Count; track++)
        {
            // Without noise a point may keep its place on an object that moves, so then only what the others alone detect counts,
            // and only after a while.
            Kinematics mean = bank.MeanOf(track);
            if (!isNoisy && bank.Records[track].Contributors is var sources
                && (seconds < QuietSeconds || sources == 0 || (sources & sensor.Bit) != 0))
                continue;
            if (!bank.Records[track].Confirmed || (frame.ToLocal(mean.X, mean.Y) is var (u, w) && sensor.View.Margin(u, w) < 0))
                continue;
            (double x, double y, double doubt) = (mean.X - frame.X, mean.Y - frame.Y,
                3 * Math.Sqrt(bank.VelocityCovarianceOf(track).Trace));
            (double vx, double vy, double range) = (mean.Vx - frame.Vx + ego.YawRate * y, mean.Vy - frame.Vy - ego.YawRate * x,
                double.Hypot(x, y) + 1e-6);
            var (along, across) = sensor.Model.Change(
                range, Math.Max(Math.Abs(vx * x + vy * y) / range - doubt, 0), Math.Max(Math.Abs(vx * y - vy * x) / range - doubt, 0));
            most = Math.Max(most, Math.Max(along / first, across / second));
        }
        return most;
    }
}
