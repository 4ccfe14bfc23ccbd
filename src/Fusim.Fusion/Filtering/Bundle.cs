using System.Runtime.CompilerServices;
using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Filtering;

/// <summary>The numbers of as many tracks as a vector has lanes. It may hold only lane fields: lanes are moved as raw doubles.</summary>
internal struct Bundle
{
    public Gaussian Estimate;

    /// <summary>Multiplies the process noise's variance.</summary>
    public Lanes Agility;

    /// <summary>Metres from the ego's ground plane up to the object's bottom.</summary>
    public Lanes Elevation;

    /// <summary>Points where the object faces; zero until it has been seen to move.</summary>
    public Lanes HeadingX, HeadingY;
}

/// <summary>One motion mode's estimate of a bundle's tracks, and the probability that the mode holds.</summary>
internal struct Mode
{
    public Gaussian Estimate;
    public Lanes Probability;
}

/// <summary>What a sensor is expected to report of a bundle's tracks.</summary>
internal struct Expectation
{
    public PerValue<Lanes> Values;

    /// <summary>The values' covariance without the sensor's noise: H P Hᵀ.</summary>
    public ValueTriangle<Lanes> Spread;

    /// <summary>Each value's covariance with the state: the columns of P Hᵀ.</summary>
    public PerValue<State> Cross;

    /// <summary>H. The unscented filter sets it only for linear sensors.</summary>
    public PerValue<Gradient> Rows;
}

/// <summary>What was measured of a bundle's tracks. All zero in a lane is a miss.</summary>
internal struct Observation
{
    /// <summary>Measured less expected.</summary>
    public PerValue<Lanes> Residuals;

    /// <summary>The sensor's noise.</summary>
    public PerValue<Lanes> Variances;

    /// <summary>How many of the values were measured.</summary>
    public Lanes Size;

    [MethodImpl(LaneMath.Inline)]
    public void Set(int lane, in PerValue<double> residuals, in PerValue<double> variances, int size)
    {
        for (int k = 0; k < size; k++)
            (LaneMath.At(Residuals[k], lane), LaneMath.At(Variances[k], lane)) = (residuals[k], variances[k]);
        LaneMath.At(Size, lane) = size;
    }
}

/// <summary>What is assumed of a new track before its first detection is applied.</summary>
internal struct Birth
{
    public double X, Y, PositionVariance, Vx, Vy;

    /// <summary>The unit direction in which traffic most likely moves, forward or back.</summary>
    public double AxisX, AxisY;

    /// <summary>The velocity's standard deviations along and across that axis, in m/s.</summary>
    public double AlongSigma, AcrossSigma;

    /// <summary>The same across the axis for an object that keeps to it.</summary>
    public double KeepingSigma;

    /// <summary>The first values of <see cref="Bundle.Agility"/> and <see cref="Bundle.Elevation"/>.</summary>
    public double Agility, Elevation;
}
