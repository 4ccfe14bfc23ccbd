using Fusim.Fusion.Measuring;

namespace Fusim.Fusion.Sensing;

/// <summary>A detection as the filter takes it: its values and their noise R.</summary>
internal struct Measurement
{
    public PerValue<double> Values;

    /// <summary>The diagonal of R.</summary>
    public PerValue<double> Variances;

    /// <summary>The covariance of the first two values. R has no other element off its diagonal.</summary>
    public double Covariance;

    /// <summary>The variance that the first two values and the place gain from a reference-point error with a sigma of one metre.</summary>
    public (double First, double Second, double Place) PerReferenceError;

    /// <summary>How many of the values were measured.</summary>
    public int Size;

    /// <summary>The detection's index in the scan.</summary>
    public int Detection;

    /// <summary>Where it lies in the world; NaN if it does not fix a place, and then it starts no track.</summary>
    public double X, Y;

    /// <summary>The standard deviation of that place in its worst direction, in metres.</summary>
    public double PlaceSigma;

    /// <summary>Turns a density over the ground into one over the measured values.</summary>
    public double AreaScale;

    /// <summary>How much likelier its confidence is for a real object than for clutter; 1 says nothing.</summary>
    public double Evidence;

    public readonly bool IsLocated => !double.IsNaN(X);

    /// <summary>Whether the sensor itself thinks it more likely false than real.</summary>
    public readonly bool IsHedged => Evidence < 0.99;
}
