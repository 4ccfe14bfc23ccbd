namespace Fusim.Fusion.Filtering;

/// <summary>Fuses two estimates of one object, allowing for the error that they share.</summary>
internal static class CrossCovarianceFusion
{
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

    // It is a Kalman update with the cross covariance P₁ - C and the innovation covariance U, for C = share · common.
    private static Lanes Fuse(ref Gaussian first, in Gaussian second, in Covariance common, double share)
    {
        Covariance own = first.Covariance;
        own.Add(common, All(-share));
        (PredictedMeasurement predicted, Observation observation) = (default, new Observation { Size = All(4) });
        for (int k = 0; k < 4; k++)
        {
            observation.Residuals[k] = second.Mean[k] - first.Mean[k];
            for (int i = 0; i < State.MaxSize; i++)
                predicted.Cross[k][i] = own[Math.Max(i, k), Math.Min(i, k)];
            for (int j = 0; j <= k; j++)
                predicted.Covariance[Covariance.Index(k, j)] = own[k, j] + second.Covariance[k, j] - common[k, j] * share;
        }

        return KalmanUpdate.Apply(ref first, ref predicted, observation, 4, State.MaxSize).Nis;
    }
}
