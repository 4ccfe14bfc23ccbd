using Fusim.Fusion.Association;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Lifecycle;

/// <summary>
/// A status counter: a match adds its sensor's weight, up to a limit, a miss in view takes one off, and at zero the track ends.
/// </summary>
internal sealed class CounterLifecycle(TrackerOptions options, SensorState[] sensors) : TrackLifecycle(options.Lifecycle)
{
    private readonly int confirmHits = options.Lifecycle.ConfirmHits, limit = options.Lifecycle.CounterLimit;
    private readonly int start = options.Lifecycle.CounterStart;
    private readonly int[] gains =
        [.. sensors.Select(sensor => options.SettingsOf(sensor.Stated).CounterGain ?? options.Lifecycle.CounterGain)];

    protected override void Begin(ScanWork work, ref TrackRecord record, in Measurement measurement) => Add(work, ref record, start);

    protected override void Hit(ScanWork work, ref TrackRecord record, in Pair pair) => Add(work, ref record, gains[work.Sensor.Index]);

    protected override void Miss(ScanWork work, ref TrackRecord record, int track)
    {
        if (work.Visibility[track] > 0.5)
            Set(ref record, record.Counter - 1);
    }

    private void Add(ScanWork work, ref TrackRecord record, int gain)
    {
        Set(ref record, record.Counter + gain);
        if (record.Hits >= confirmHits - 1)
            Confirm(work, ref record);
    }

    private void Set(ref TrackRecord record, int counter)
    {
        record.Counter = (short)Math.Min(counter, limit);
        record.Existence = record.Counter / (limit + 1.0);
        record.Dead |= counter <= 0;
    }
}
