using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Filtering;

/// <summary>The estimator of a bundle of tracks. Unless overridden, its measurement step is the extended Kalman filter's.</summary>
/// <param name="size">How many of the state's values it uses.</param>
/// <param name="modeCount">How many <see cref="Mode"/>s it keeps beside each bundle.</param>
internal abstract class Filter(int size, int modeCount = 0)
{
    public int Size { get; } = size;

    public int ModeCount { get; } = modeCount;

    /// <summary>ẑ = h(x), with H taken at the mean.</summary>
    public static void ExpectLinearised(in Bundle bundle, MeasurementModel sensor, ref Expectation expectation)
    {
        sensor.Measure(bundle.Estimate.Mean, bundle.Elevation, ref expectation.Values);
        sensor.Linearise(bundle.Estimate.Mean, bundle.Elevation, ref expectation.Rows);
        KalmanUpdate.Project(bundle.Estimate.Covariance, expectation.Rows, sensor.Size, ref expectation);
    }

    public abstract void Start(ref Bundle bundle, Span<Mode> modes, int lane, in Birth birth);

    public abstract void Predict(ref Bundle bundle, Span<Mode> modes, double dt);

    public virtual void Expect(in Bundle bundle, MeasurementModel sensor, ref Expectation expectation) =>
        ExpectLinearised(bundle, sensor, ref expectation);

    /// <summary>Applies an observation of up to <paramref name="values"/> values. It uses up the expectation.</summary>
    public virtual void Update(ref Bundle bundle, Span<Mode> modes, ref Expectation expectation, in Observation observation, int values) =>
        KalmanUpdate.Apply(ref bundle.Estimate, ref expectation, observation, values, Size);
}
