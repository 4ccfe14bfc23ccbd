using System.Runtime.CompilerServices;
using Fusim.Fusion.Motion;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Filtering;

/// <summary>
/// The unscented Kalman filter with λ = 3 - n: sigma points at ±√3 along each column of the Cholesky factor, of weight 1/6.
/// Covariances are taken about the centre point, whose weight is negative, so they stay positive definite.
/// </summary>
internal sealed class UnscentedFilter(MotionModel motion) : ExtendedFilter(motion)
{
    private const double Reach = 1.7320508075688772, Weight = 1 / 6.0;

    public override void Predict(ref Bundle bundle, Span<Mode> modes, double dt)
    {
        ref Gaussian estimate = ref bundle.Estimate;
        Unsafe.SkipInit(out StateMatrix root);
        estimate.Covariance.Factor(Size, Size, ref root);
        State mean = estimate.Mean;
        Motion.Advance(mean, dt, out State centre);
        (estimate.Mean, estimate.Covariance) = (centre, default);
        for (int i = 0; i < 2 * Size; i++)
        {
            State point = mean;
            point.Add(root[i >> 1], All((i & 1) == 0 ? Reach : -Reach));
            Motion.Advance(point, dt, out point);
            point.SetDifference(point, centre);
            estimate.Mean.Add(point, All(Weight));
            estimate.Covariance.AddOuter(point, point, All(Weight), Size);
        }

        // The augmented state's noise points lie at f(x) ± √3 G(x) σ. They cancel in the mean and add exactly G Q Gᵀ.
        Motion.AddNoise(ref estimate.Covariance, mean.Vx, mean.Vy, Math.Abs(dt), bundle.NoiseScale);
    }

    public override void PredictMeasurement(in Bundle bundle, MeasurementModel sensor, ref PredictedMeasurement predicted)
    {
        if (sensor.IsLinear)
        {
            PredictMeasurementLinearised(bundle, sensor, ref predicted);
            return;
        }

        // Sensors see only position and velocity, and only the factor's first four columns move those.
        Unsafe.SkipInit(out StateMatrix root);
        Unsafe.SkipInit(out PerValue<Lanes> centre);
        Unsafe.SkipInit(out PerValue<Lanes> offset);
        bundle.Estimate.Covariance.Factor(Size, 4, ref root);
        sensor.Measure(bundle.Estimate.Mean, ref centre);
        (predicted.Values, predicted.Covariance, predicted.Cross) = (centre, default, default);
        for (int i = 0; i < 8; i++)
        {
            Lanes reach = All((i & 1) == 0 ? Reach : -Reach);
            State point = bundle.Estimate.Mean;
            point.Add(root[i >> 1], reach);
            sensor.Measure(point, ref offset);
            for (int k = 0, at = 0; k < sensor.Size; k++)
            {
                offset[k] = sensor.IsAngle(k) ? Wrap(offset[k] - centre[k]) : offset[k] - centre[k];
                Lanes weighted = offset[k] * Weight;
                predicted.Values[k] += weighted;
                predicted.Cross[k].Add(root[i >> 1], weighted * reach);
                for (int j = 0; j <= k; j++, at++)
                    predicted.Covariance[at] = Fma(weighted, offset[j], predicted.Covariance[at]);
            }
        }
    }
}
