using System.Numerics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Lifecycle;

/// <summary>
/// A track is confirmed by a number of hits, and dropped when it has gone unseen for a time. Sooner than that, a run of misses by every
/// sensor that fed it drops a tentative track and hides a confirmed one, so that clutter cannot keep a track alive.
/// </summary>
internal sealed class HitLifecycle(LifecycleOptions options, SensorState[] sensors) : TrackLifecycle(options)
{
    // A run of misses is too long when a real object would have it less often than this.
    private const double RareRun = 0.03;

    private readonly int confirmHits = options.ConfirmHits;
    private readonly bool dropAtOnce = options.CoastSeconds == 0;
    private readonly int[] longRuns =
        [.. sensors.Select(sensor =>
            (int)Math.Ceiling(Math.Log(RareRun) / Math.Log(1 - Math.Clamp(sensor.DetectionProbability, 0.05, 0.9))))];

    protected override void Begin(ScanWork work, ref TrackRecord record, in Measurement measurement) => Count(work, ref record);

    protected override void Hit(ScanWork work, ref TrackRecord record, in Pair pair) => Count(work, ref record);

    protected override void Miss(ScanWork work, ref TrackRecord record, int track)
    {
        record.Dead |= dropAtOnce;
        if ((record.Fed >> work.Sensor.Index & 1) == 0 || work.Visibility[track] <= 0.5)
            return;
        for (ulong left = record.Fed; left != 0; left &= left - 1)
        {
            int sensor = BitOperations.TrailingZeroCount(left);
            if (record.Misses[sensor] + (sensor == work.Sensor.Index ? 1 : 0) < longRuns[sensor] * (record.Confirmed ? 2 : 1))
                return;
        }

        (record.Hidden, record.Dead) = (true, record.Dead || !record.Confirmed);
    }

    private void Count(ScanWork work, ref TrackRecord record)
    {
        // Each hit halves the doubt. It is only reported, and weighs the likelihood cost.
        (record.Existence, record.Hidden) = (0.4995 + record.Existence / 2, false);
        if (record.Hits >= confirmHits - 1)
            Confirm(work, ref record);
    }
}
