using Fusim.Fusion.Filtering;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Track-to-track fusion within the bank.</summary>
internal static class TrackFusion
{
    /// <summary>Fuses one track's estimate into another's, if their squared statistical distance is within a gate.</summary>
    public static bool TryFuse(TrackBank bank, int into, int from, double correlation, double gate)
    {
        var ((bundle, lane), source) = (TrackBank.Place(into), TrackBank.Place(from));
        (Gaussian other, Gaussian fused) = (bank.Bundles[bundle].Estimate, bank.Bundles[bundle].Estimate);
        LaneCopy.Copy(bank.Bundles[source.Bundle].Estimate, source.Lane, ref other, lane);
        if (!(CrossCovarianceFusion.Fuse(ref fused, other, correlation)[lane] < gate))
            return false;
        LaneCopy.Copy(fused, lane, ref bank.Bundles[bundle].Estimate, lane);
        foreach (ref Mode mode in bank.ModesOf(bundle))
        {
            fused = mode.Estimate;
            CrossCovarianceFusion.Fuse(ref fused, other, correlation);
            LaneCopy.Copy(fused, lane, ref mode.Estimate, lane);
        }

        return true;
    }
}
