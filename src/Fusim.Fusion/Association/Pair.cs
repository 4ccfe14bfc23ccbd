using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Association;

/// <summary>A measurement inside a track's gate.</summary>
internal struct Pair
{
    public int Track, Measurement;

    /// <summary>Whether it is in the gate only once the point is allowed to stray over the object.</summary>
    public bool Strays;

    /// <summary>ν: measured less expected.</summary>
    public PerValue<double> Residuals;

    /// <summary>The diagonal of R that the update uses. Parts may reweigh it after gating.</summary>
    public PerValue<double> Noise;

    /// <summary>The diagonal of S, the residuals' covariance.</summary>
    public PerValue<double> Variances;

    /// <summary>νᵀ S⁻¹ ν</summary>
    public double Distance;

    /// <summary>1 / det S</summary>
    public double Sharpness;

    /// <summary>With the likelihood cost: how much likelier the measurement is from this track than from clutter.</summary>
    public double Likelihood;

    /// <summary>Negative if the pair is better than leaving both unmatched.</summary>
    public double Cost;
}
