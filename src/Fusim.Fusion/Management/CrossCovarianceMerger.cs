using Fusim.Fusion.Tracks;
using Fusim.Fusion.Updating;

namespace Fusim.Fusion.Management;

/// <summary>
/// Fuses two confirmed tracks that agree in position and velocity into the older one, allowing for the error that they share.
/// </summary>
/// <param name="correlation">The correlation of the errors of two equally good tracks of one object; at most 0.5.</param>
internal sealed class CrossCovarianceMerger(double correlation) : TrackMerger(period: 100_000_000)
{
    // The 99% point of chi-square with four degrees of freedom.
    private const double Gate = 13.28;

    protected override double Reach(TrackBank bank, int track) => Math.Sqrt(Gate * bank.PositionCovarianceOf(track).Trace);

    protected override void TryMerge(TrackBank bank, int older, int younger)
    {
        ref TrackRecord kept = ref bank.Records[older], gone = ref bank.Records[younger];
        if (SeeingBoth(kept, gone) != 0 || !TrackFusion.TryFuse(bank, older, younger, correlation, Gate))
            return;
        ((kept.Id, kept.Announced), kept.Dormant, gone.Dead) = (IdOf(kept, gone), kept.Dormant && gone.Dormant, true);
        kept.ContributorsNow |= gone.ContributorsNow;
        kept.ContributorsBefore |= gone.ContributorsBefore;
        (kept.Existence, kept.Counter) = (Math.Max(kept.Existence, gone.Existence), Math.Max(kept.Counter, gone.Counter));
        if (gone.LastHit > kept.LastHit)
            (kept.LastHit, kept.ReportUntil, kept.KeepUntil) = (gone.LastHit, gone.ReportUntil, gone.KeepUntil);
    }
}
