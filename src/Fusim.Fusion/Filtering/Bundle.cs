using System.Runtime.CompilerServices;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Filtering;

/// <summary>The numbers of as many tracks as a vector has lanes. It may hold only lane fields: lanes are moved as raw doubles.</summary>
internal struct Bundle
{
    public Gaussian Estimate;

    /// <summary>Multiplies the process noise's variance.</summary>
    public Lanes NoiseScale;

    /// <summary>Points where the object faces; zero until it has been seen to move.</summary>
    public Lanes HeadingX, HeadingY;
}

/// <summary>One motion mode's estimate of a bundle's tracks, and the probability that the mode holds.</summary>
internal struct Mode
{
    public Gaussian Estimate;
    public Lanes Probability;
}

/// <summary>What a sensor is predicted to report of a bundle's tracks.</summary>
internal struct PredictedMeasurement
{
    public PerValue<Lanes> Values;

    /// <summary>H P Hᵀ: the innovation covariance without the sensor's noise.</summary>
    public ValueTriangle<Lanes> Covariance;

    /// <summary>Each value's covariance with the state: the columns of P Hᵀ.</summary>
    public PerValue<State> Cross;

    /// <summary>H. The unscented filter sets it only for linear sensors.</summary>
    public PerValue<Gradient> Rows;
}

/// <summary>What was measured of a bundle's tracks. All zero in a lane is a miss.</summary>
internal struct Observation
{
    /// <summary>The innovation ν: measured less predicted.</summary>
    public PerValue<Lanes> Residuals;

    /// <summary>The diagonal of R.</summary>
    public PerValue<Lanes> Variances;

    /// <summary>R's element for the first two values.</summary>
    public Lanes Covariance;

    /// <summary>How many of the values were measured.</summary>
    public Lanes Size;

    [MethodImpl(Inline)]
    public void Set(int lane, in Innovation innovation, double noiseFactor = 1)
    {
        for (int k = 0; k < innovation.Size; k++)
            (At(Residuals[k], lane), At(Variances[k], lane)) = (innovation.Residuals[k], noiseFactor * innovation.Noise[k]);
        (At(Size, lane), At(Covariance, lane)) = (innovation.Size, noiseFactor * innovation.NoiseCovariance);
    }
}

/// <summary>One measurement against one track.</summary>
internal struct Innovation
{
    /// <summary>ν, and the diagonal of R.</summary>
    public PerValue<double> Residuals, Noise;

    /// <summary>R's element for the first two values.</summary>
    public double NoiseCovariance;

    public int Size;

    [MethodImpl(Inline)]
    public void Set(in Measurement measurement, MeasurementModel model, in PredictedMeasurement predicted, int lane)
    {
        (Noise, NoiseCovariance, Size) = (measurement.Variances, measurement.Covariance, measurement.Size);
        Residuals[0] = model.Residual(0, measurement.Values[0], At(predicted.Values[0], lane));
        Residuals[1] = model.Residual(1, measurement.Values[1], At(predicted.Values[1], lane));
        for (int k = 2; k < measurement.Size; k++)
            Residuals[k] = model.Residual(k, measurement.Values[k], At(predicted.Values[k], lane));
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

    /// <summary>If its class has narrowed those: the standard deviation in any direction, should the class be wrong.</summary>
    public double MislabelledSigma;
}
