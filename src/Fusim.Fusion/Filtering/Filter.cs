using Fusim.Fusion.Motion;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Filtering;

/// <summary>The estimator of a bundle of tracks. Unless overridden, its measurement step is the extended Kalman filter's.</summary>
/// <param name="size">How many of the state's values it uses.</param>
/// <param name="modeCount">How many <see cref="Mode"/>s it keeps beside each bundle.</param>
internal abstract class Filter(int size, int modeCount = 0)
{
    public int Size { get; } = size;

    public int ModeCount { get; } = modeCount;

    public static Filter Of(TrackerOptions options) => options.Filter switch
    {
        FilterKind.Imm => new ImmFilter([.. options.Modes.Select(mode => mode.Scaled(options.ProcessNoise.Scale))]),
        FilterKind.Ukf => new UnscentedFilter(MotionModel.Of(options)),
        FilterKind.Information => new InformationFilter(MotionModel.Of(options)),
        _ => new ExtendedFilter(MotionModel.Of(options)),
    };

    /// <summary>ẑ = h(x), with H taken at the mean.</summary>
    public static void PredictMeasurementLinearised(in Bundle bundle, MeasurementModel sensor, ref PredictedMeasurement predicted)
    {
        sensor.Measure(bundle.Estimate.Mean, ref predicted.Values);
        sensor.Linearise(bundle.Estimate.Mean, ref predicted.Rows);
        KalmanUpdate.Project(bundle.Estimate.Covariance, predicted.Rows, sensor.Size, ref predicted);
    }

    public abstract void Start(ref Bundle bundle, Span<Mode> modes, int lane, in Birth birth);

    /// <summary>Along the world's axes.</summary>
    public abstract (Lanes X, Lanes Y) Acceleration(in State state);

    /// <summary>
    /// Lets the modes, if there are any, turn into one another as they do in so many seconds. Call it before a prediction.
    /// </summary>
    public virtual void Mix(in Bundle bundle, Span<Mode> modes, double seconds)
    {
    }

    public abstract void Predict(ref Bundle bundle, Span<Mode> modes, double dt);

    public virtual void PredictMeasurement(in Bundle bundle, MeasurementModel sensor, ref PredictedMeasurement predicted) =>
        PredictMeasurementLinearised(bundle, sensor, ref predicted);

    /// <summary>Applies an observation of up to <paramref name="values"/> values. It uses up the prediction.</summary>
    public virtual void Update(
        ref Bundle bundle, Span<Mode> modes, ref PredictedMeasurement predicted, in Observation observation, int values) =>
        KalmanUpdate.Apply(ref bundle.Estimate, ref predicted, observation, values, Size);
}
