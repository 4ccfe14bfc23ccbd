using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Lifecycle;

/// <summary>
/// Fuses two confirmed tracks that agree in position and velocity into the older one, allowing for the error that they share.
/// </summary>
/// <param name="correlation">The correlation of the errors of two equally good tracks of one object; at most 0.5.</param>
internal sealed class CrossCovarianceMerger(double correlation) : TrackMerger(period: 100_000_000)
{
    // The 99% point of chi-square with four degrees of freedom.
    private const double Gate = 13.28;

    /// <summary>
    /// x = x₁ + (P₁ - C) U⁻¹ (x₂ - x₁) and P = P₁ - (P₁ - C) U⁻¹ (P₁ - C)ᵀ, with U = P₁ + P₂ - 2C. The cross covariance C is the
    /// correlation times the harmonic mean of P₁ and P₂, which turns with the world and keeps the joint covariance positive.
    /// </summary>
    /// <returns>(x₂ - x₁)ᵀ U⁻¹ (x₂ - x₁)</returns>
    public static Lanes Fuse(ref Gaussian first, in Gaussian second, double correlation)
    {
        // Fused as if independent, the covariance is (P₁⁻¹ + P₂⁻¹)⁻¹: half the harmonic mean.
        Gaussian independent = first;
        Fuse(ref independent, second, default, 0);
        return Fuse(ref first, second, independent.Covariance, 2 * correlation);
    }

    protected override double Reach(TrackBank bank, int track) => Math.Sqrt(Gate * bank.PositionCovarianceOf(track).Trace);

    // It is a Kalman update with the cross covariance P₁ - C and the innovation covariance U, for C = share · common.
    private static Lanes Fuse(ref Gaussian first, in Gaussian second, in Covariance common, double share)
    {
        Covariance own = first.Covariance;
        own.Add(common, All(-share));
        (Expectation expectation, Observation observation) = (default, new Observation { Size = All(4) });
        for (int k = 0; k < 4; k++)
        {
            observation.Residuals[k] = second.Mean[k] - first.Mean[k];
            for (int i = 0; i < State.MaxSize; i++)
                expectation.Cross[k][i] = own[Math.Max(i, k), Math.Min(i, k)];
            for (int j = 0; j <= k; j++)
                expectation.Spread[Covariance.Index(k, j)] = own[k, j] + second.Covariance[k, j] - common[k, j] * share;
        }

        return KalmanUpdate.Apply(ref first, ref expectation, observation, 4, State.MaxSize).Distance;
    }

    protected override void TryMerge(TrackBank bank, int older, int younger)
    {
        if (SeeingBoth(bank.Records[older], bank.Records[younger]) != 0)
            return;
        var ((bundle, lane), from) = (TrackBank.Place(older), TrackBank.Place(younger));
        (Gaussian other, Gaussian fused) = (bank.Bundles[bundle].Estimate, bank.Bundles[bundle].Estimate);
        LaneCopy.Copy(bank.Bundles[from.Bundle].Estimate, from.Lane, ref other, lane);
        if (!(Fuse(ref fused, other, correlation)[lane] < Gate))
            return;
        LaneCopy.Copy(fused, lane, ref bank.Bundles[bundle].Estimate, lane);
        foreach (ref Mode mode in bank.ModesOf(bundle))
        {
            fused = mode.Estimate;
            Fuse(ref fused, other, correlation);
            LaneCopy.Copy(fused, lane, ref mode.Estimate, lane);
        }

        ref TrackRecord kept = ref bank.Records[older], gone = ref bank.Records[younger];
        (kept.Id, kept.Hidden, gone.Dead) = (kept.Id != 0 ? kept.Id : gone.Id, kept.Hidden && gone.Hidden, true);
        (kept.FedNow, kept.FedBefore) = (kept.FedNow | gone.FedNow, kept.FedBefore | gone.FedBefore);
        (kept.Existence, kept.Counter) = (Math.Max(kept.Existence, gone.Existence), Math.Max(kept.Counter, gone.Counter));
        if (gone.LastHit > kept.LastHit)
            (kept.LastHit, kept.ReportUntil, kept.KeepUntil) = (gone.LastHit, gone.ReportUntil, gone.KeepUntil);
    }
}
