using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// A status counter: a match adds its sensor's weight, up to a limit, a miss in view takes one off, and at zero the track ends.
/// </summary>
internal sealed class CounterLifecycle(TrackerOptions options, SensorState[] sensors, Visibility visibility)
    : TrackLifecycle(options.Lifecycle, visibility)
{
    private readonly int confirmHits = options.Lifecycle.ConfirmHits, limit = options.Lifecycle.CounterLimit;
    private readonly int start = options.Lifecycle.CounterStart;
    private readonly int[] gains =
        [.. sensors.Select(sensor => options.SettingsOf(sensor.Stated).CounterGain ?? options.Lifecycle.CounterGain)];

    protected override void Begin(in SensorScan scan, ref TrackRecord record, in Measurement measurement) => Add(ref record, start);

    protected override void Hit(in SensorScan scan, ref TrackRecord record, in Pair pair, in Measurement measurement) =>
        Add(ref record, gains[scan.Sensor.Index]);

    protected override void Miss(in SensorScan scan, ref TrackRecord record, int track)
    {
        if (Visibility.InView(track) > 0.5)
            Set(ref record, record.Counter - 1);
    }

    private void Add(ref TrackRecord record, int gain)
    {
        Set(ref record, record.Counter + gain);
        if (record.Hits >= confirmHits - 1)
            Confirm(ref record);
    }

    private void Set(ref TrackRecord record, int counter)
    {
        record.Counter = (short)Math.Min(counter, limit);
        record.Existence = record.Counter / (limit + 1.0);
        record.Dead |= counter <= 0;
    }
}
