using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Sensing;

/// <summary>The tracker's working copy of a detection. Parts may edit it before gating.</summary>
internal struct Measurement
{
    public PerValue<double> Values, Variances;

    /// <summary>How many of the values were measured.</summary>
    public int Size;

    /// <summary>The detection's index in the scan.</summary>
    public int Detection;

    /// <summary>Where it lies in the world; NaN if it does not fix a place, and then it starts no track.</summary>
    public double X, Y;

    /// <summary>The standard deviation of that place in its worst direction, in metres.</summary>
    public double Spread;

    /// <summary>Turns a density over the ground into one over the measured values.</summary>
    public double AreaScale;

    /// <summary>How much likelier its confidence is for a real object than for clutter; 1 says nothing.</summary>
    public double Evidence;

    public readonly bool IsLocated => !double.IsNaN(X);
}
