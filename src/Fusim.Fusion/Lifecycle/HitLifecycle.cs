using Fusim.Fusion.Association;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Lifecycle;

/// <summary>A track is confirmed by a number of hits, and dropped when it has gone unseen for a time.</summary>
internal sealed class HitLifecycle(LifecycleOptions options) : TrackLifecycle(options)
{
    private readonly int confirmHits = options.ConfirmHits;
    private readonly bool dropAtOnce = options.CoastSeconds == 0;

    protected override void Begin(ScanWork work, ref TrackRecord record, in Measurement measurement) => Count(work, ref record);

    protected override void Hit(ScanWork work, ref TrackRecord record, in Pair pair) => Count(work, ref record);

    protected override void Miss(ScanWork work, ref TrackRecord record, int track) => record.Dead |= dropAtOnce;

    private void Count(ScanWork work, ref TrackRecord record)
    {
        // Each hit halves the doubt. It is only reported, and weighs the likelihood cost.
        record.Existence = 0.4995 + record.Existence / 2;
        if (record.Hits >= confirmHits - 1)
            Confirm(work, ref record);
    }
}
