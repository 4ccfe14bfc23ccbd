using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Pipeline;

/// <summary>Decides at what time a scan is fused, if at all.</summary>
internal sealed class ScanClock(TrackerOptions options, SensorState[] sensors)
{
    private readonly LateScanPolicy lateScans = options.LateScans;
    private readonly ScanTiming timing = options.ScanTiming;
    private readonly long tick = (long)Math.Round(1e9 / (options.FilterRateHz ?? 1));
    private readonly long[] longestDelays =
        [.. sensors.Select(
            s => options.SettingsOf(s.Stated).LongestDelay is { } delay ? Timestamp.FromSeconds(delay).Nanoseconds : long.MaxValue)];

    public bool IsOverdue(SensorState sensor, in Scan scan) =>
        scan.Arrival.Nanoseconds - scan.Time.Nanoseconds > longestDelays[sensor.Index];

    /// <summary>The scan with the time at which it is fused.</summary>
    public Scan Retime(SensorState sensor, in Scan given)
    {
        double ahead = sensor.Convention.ClockOffset + sensor.Estimate.ClockCorrection;
        Scan scan = lateScans == LateScanPolicy.AsFresh ? given with { Time = given.Arrival }
            : ahead != 0 ? given with { Time = given.Time.AddSeconds(-ahead) }
            : given;
        if (timing == ScanTiming.Exact || (timing == ScanTiming.Align && !HasVelocities(sensor, scan)))
            return scan;

        // Without replay, sensor tracks are carried on to when they arrived, so that none is late.
        long measured = scan.Time.Nanoseconds;
        long from = lateScans == LateScanPolicy.Drop ? Math.Max(measured, scan.Arrival.Nanoseconds) : measured;
        long bound = timing == ScanTiming.Snap ? measured + tick / 2 : from + tick - 1, fused = bound - (bound % tick + tick) % tick;
        return scan with { Time = new Timestamp(fused), Shift = fused - measured };
    }

    private static bool HasVelocities(SensorState sensor, in Scan scan)
    {
        if (!sensor.Model.IsSmoothed)
            return false;
        foreach (ref readonly Detection detection in scan.Detections.Span)
        {
            if (double.IsNaN(detection[2] + detection[3]))
                return false;
        }

        return true;
    }
}
