using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Filtering;

/// <summary>The measurement step that every filter shares.</summary>
internal static class KalmanUpdate
{
    /// <summary>Fills the cross covariance P Hᵀ and H P Hᵀ from the rows of H.</summary>
    public static void Project(in Covariance p, in PerValue<Gradient> rows, int values, ref PredictedMeasurement predicted)
    {
        for (int k = 0, at = 0; k < values; k++)
        {
            p.Times(rows[k], out State cross);
            predicted.Cross[k] = cross;
            for (int j = 0; j <= k; j++)
                predicted.Covariance[at++] = rows[j].Dot(cross);
        }
    }

    /// <summary>
    /// x += K ν and P -= K S Kᵀ, one value at a time, which is the same as inverting S and lets a lane stop after any value.
    /// It uses up the predicted measurement's covariances.
    /// </summary>
    /// <returns>νᵀ S⁻¹ ν and 1 / det S; 0 and 1 in a lane that was missed.</returns>
    public static (Lanes Nis, Lanes InverseDeterminant) Apply(
        ref Gaussian estimate, ref PredictedMeasurement predicted, in Observation observation, int values, int size)
    {
        PerValue<Lanes> residuals = observation.Residuals;
        Lanes nis = Lanes.Zero, inverseDeterminant = Lanes.One;
        ref ValueTriangle<Lanes> s = ref predicted.Covariance;
        s[1] += observation.Covariance;
        for (int k = 0; k < values; k++)
        {
            Lanes measured = Less(All(k), observation.Size);
            Lanes inverse = measured & (Lanes.One / (s[Covariance.Index(k, k)] + observation.Variances[k]));
            Lanes step = residuals[k] * inverse;
            State cross = predicted.Cross[k];
            estimate.Mean.Add(cross, step);
            estimate.Covariance.AddOuter(cross, cross, -inverse, size);
            nis = Fma(step, residuals[k], nis);
            inverseDeterminant *= Select(measured, inverse, Lanes.One);

            // The later values are conditioned on this one.
            for (int i = k + 1; i < values; i++)
            {
                Lanes share = -s[Covariance.Index(i, k)] * inverse;
                residuals[i] = Fma(share, residuals[k], residuals[i]);
                predicted.Cross[i].Add(cross, share);
                for (int j = k + 1; j <= i; j++)
                    s[Covariance.Index(i, j)] = Fma(share, s[Covariance.Index(j, k)], s[Covariance.Index(i, j)]);
            }
        }

        return (nis, inverseDeterminant);
    }

    /// <summary>Writes one lane: no correlations, and the velocity's sigmas along and across the birth's axis.</summary>
    [MethodImpl(Inline)]
    public static void Start(ref Gaussian estimate, int lane, in Birth birth, (double A, double B) extraSigmas)
    {
        LaneCopy.Clear(ref estimate, lane);
        ref State mean = ref estimate.Mean;
        ref Covariance p = ref estimate.Covariance;
        (At(mean.X, lane), At(mean.Y, lane), At(mean.Vx, lane), At(mean.Vy, lane)) = (birth.X, birth.Y, birth.Vx, birth.Vy);
        At(p.XX, lane) = At(p.YY, lane) = birth.PositionVariance;
        double across = birth.AcrossSigma * birth.AcrossSigma, more = birth.AlongSigma * birth.AlongSigma - across;
        At(p.VxVx, lane) = across + more * birth.AxisX * birth.AxisX;
        At(p.VyVx, lane) = more * birth.AxisX * birth.AxisY;
        At(p.VyVy, lane) = across + more * birth.AxisY * birth.AxisY;
        (At(p.AA, lane), At(p.BB, lane)) = (extraSigmas.A * extraSigmas.A, extraSigmas.B * extraSigmas.B);
    }
}
