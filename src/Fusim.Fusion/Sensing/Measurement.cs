using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Sensing;

/// <summary>The tracker's working copy of a detection. Parts may edit it before gating.</summary>
internal struct Measurement
{
    public PerValue<double> Values, Variances;

    /// <summary>
    /// The variance that the first two values and the place gain if the reported point strays over the object by a sigma of one metre.
    /// </summary>
    public (double First, double Second, double Place) PerStray;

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

    /// <summary>Allows for a point that strays over the object, by these variances in m² as each value sees it.</summary>
    public void AddStray(double first, double second)
    {
        Variances[0] += first * PerStray.First;
        Variances[1] += second * PerStray.Second;
        Spread = Math.Sqrt(Spread * Spread + double.MaxNative(first, second * PerStray.Place));
    }
}
