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

    // The points are moved first and summed afterwards, so that no call comes between the terms and the sums stay in registers.
    public override void Predict(ref Bundle bundle, Span<Mode> modes, double dt)
    {
        ref Gaussian estimate = ref bundle.Estimate;
        Unsafe.SkipInit(out StateMatrix ahead);
        Unsafe.SkipInit(out StateMatrix behind);
        estimate.Covariance.Factor(Size, ref ahead);
        for (int j = 0; j < Size; j++)
        {
            behind[j].SetSum(estimate.Mean, ahead[j], All(-Reach));
            ahead[j].SetSum(estimate.Mean, ahead[j], All(Reach));
            Motion.Advance(behind[j], dt, out behind[j]);
            Motion.Advance(ahead[j], dt, out ahead[j]);
        }
        (Lanes vx, Lanes vy) = (estimate.Mean.Vx, estimate.Mean.Vy);
        Motion.Advance(estimate.Mean, dt, out estimate.Mean);
        Sum(ahead, behind, Size, ref estimate);

        // The augmented state's noise points lie at f(x) ± √3 G(x) σ. They cancel in the mean and add exactly G Q Gᵀ.
        Motion.AddNoise(ref estimate.Covariance, vx, vy, Math.Abs(dt), bundle.NoiseScale);
    }

    public override void PredictMeasurement(in Bundle bundle, MeasurementModel sensor, ref PredictedMeasurement predicted)
    {
        if (sensor.IsLinear)
            PredictMeasurementLinearised(bundle, sensor, ref predicted);
        else
            Transform(bundle.Estimate, sensor, ref predicted);
    }

    // The estimate's mean is the centre point.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Sum(in StateMatrix ahead, in StateMatrix behind, int size, ref Gaussian estimate)
    {
        (State shift, Covariance sum) = (default, default);
        for (int i = 0; i < 2 * size; i++)
        {
            State offset = default;
            offset.SetDifference((i & 1) == 0 ? ref ahead[i >> 1] : ref behind[i >> 1], estimate.Mean);
            shift.Add(offset, All(Weight));
            sum.AddOuter(offset, offset, All(Weight), size);
        }
        estimate.Mean.Add(shift, Lanes.One);
        estimate.Covariance = sum;
    }

    // Sensors see only position and velocity, and only the factor's first four columns move those.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Transform(in Gaussian estimate, MeasurementModel sensor, ref PredictedMeasurement predicted)
    {
        Unsafe.SkipInit(out StateMatrix root);
        Unsafe.SkipInit(out State point);
        Unsafe.SkipInit(out PerValue<PerValue<Lanes>> ahead);
        Unsafe.SkipInit(out PerValue<PerValue<Lanes>> behind);
        estimate.Covariance.Factor(4, ref root);
        sensor.Measure(estimate.Mean, ref predicted.Values);
        for (int j = 0; j < 4; j++)
        {
            point.SetSum(estimate.Mean, root[j], All(Reach));
            sensor.Measure(point, ref ahead[j]);
            point.SetSum(estimate.Mean, root[j], All(-Reach));
            sensor.Measure(point, ref behind[j]);
        }

        for (int k = 0, at = 0; k < sensor.Size; k++)
        {
            (Lanes centre, Lanes shift, State cross, bool isAngle) = (predicted.Values[k], Lanes.Zero, default, sensor.IsAngle(k));
            for (int j = 0; j < 4; j++)
            {
                (Lanes up, Lanes down) = (ahead[j][k] - centre, behind[j][k] - centre);
                (ahead[j][k], behind[j][k]) = (up, down) = isAngle ? (Wrap(up), Wrap(down)) : (up, down);
                shift += up + down;
                cross.Add(root[j], (up - down) * (Weight * Reach));
            }
            (predicted.Values[k], predicted.Cross[k]) = (Fma(shift, All(Weight), centre), cross);
            for (int other = 0; other <= k; other++)
            {
                Lanes sum = Lanes.Zero;
                for (int j = 0; j < 4; j++)
                    sum += Fma(ahead[j][k], ahead[j][other], behind[j][k] * behind[j][other]);
                predicted.Covariance[at++] = sum * Weight;
            }
        }
    }
}
