using System.Numerics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// A track is confirmed by a number of hits, and dropped when it has gone unseen for a time. Sooner than that, a run of misses by every
/// sensor that saw it drops a tentative track and hides a confirmed one, so that clutter cannot keep a track alive.
/// </summary>
internal sealed class HitLifecycle(LifecycleOptions options, SensorState[] sensors, Visibility visibility)
    : TrackLifecycle(options, visibility)
{
    // A run of misses is too long when a real object would have it less often than this.
    private const double RareRun = 0.03;

    // A hit that clutter would give more often than this does not count towards confirmation.
    private const double ChanceHit = 0.02;

    private readonly int confirmHits = options.ConfirmHits;
    private readonly bool dropAtOnce = options.CoastSeconds == 0;
    private readonly int[] longRuns =
        [.. sensors.Select(sensor =>
            (int)Math.Ceiling(Math.Log(RareRun) / Math.Log(1 - Math.Clamp(sensor.Estimate.DetectionProbability, 0.05, 0.9))))];

    protected override void Begin(in SensorScan scan, ref TrackRecord record, in Measurement measurement) => Count(ref record);

    protected override void Hit(in SensorScan scan, ref TrackRecord record, in Pair pair, in Measurement measurement)
    {
        if (record.Confirmed || ClutterNear(scan, pair, measurement) < ChanceHit)
            Count(ref record);
    }

    protected override void Miss(in SensorScan scan, ref TrackRecord record, int track)
    {
        record.Dead |= dropAtOnce;
        if ((record.Contributors >> scan.Sensor.Index & 1) == 0 || Visibility.InView(track) <= 0.5)
            return;
        for (ulong left = record.Contributors; left != 0; left &= left - 1)
        {
            int sensor = BitOperations.TrailingZeroCount(left);
            if (record.Misses[sensor] + (sensor == scan.Sensor.Index ? 1 : 0) < longRuns[sensor] * (record.Confirmed ? 2 : 1))
                return;
        }

        (record.Dormant, record.Dead) = (true, record.Dead || !record.Confirmed);
    }

    // The mean number of false detections within three sigmas of where the track was expected.
    private static double ClutterNear(in SensorScan scan, in Pair pair, in Measurement measurement)
    {
        double volume = measurement.Size switch { 1 => 2 * 3, 2 => Math.PI * 9, 3 => Math.PI * 36, _ => Math.PI * Math.PI * 40.5 };
        return scan.Sensor.ClutterDensity * measurement.AreaScale * volume / Math.Sqrt(pair.InverseDeterminant);
    }

    private void Count(ref TrackRecord record)
    {
        // Each hit halves the doubt. It is only reported, and weighs the likelihood cost.
        (record.Existence, record.Dormant) = (0.4995 + record.Existence / 2, false);
        if (!record.Confirmed && ++record.Counter >= confirmHits)
            Confirm(ref record);
    }
}
