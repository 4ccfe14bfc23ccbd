namespace Fusim.Fusion.Numerics;

/// <summary>The standard normal distribution.</summary>
internal static class Normal
{
    public static double Density(double z) => 0.3989422804014327 * Math.Exp(-z * z / 2);

    /// <summary>The mean of a standard normal variable that is above -z: φ(z) / Φ(z). Also Φ(z), to about 1e-7.</summary>
    public static (double Mean, double Probability) Truncated(double z)
    {
        if (z > 5)
            return (0, 1);

        // The tail is φ times a polynomial in t (Abramowitz and Stegun 26.2.17), so far out their ratio needs no exponential.
        double t = 1 / (1 + 0.2316419 * Math.Abs(z)), density = Density(z);
        double ratio = t * (0.319381530 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
        return z >= 0 ? (density / (1 - density * ratio), 1 - density * ratio) : (z < -5 ? -z - 1 / z : 1 / ratio, density * ratio);
    }
}
