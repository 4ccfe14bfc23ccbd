using Fusim.Fusion.Motion;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tests.Filtering;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Motion;

public class JacobianTests
{
    [Test]
    public void A_motion_Jacobian_equals_finite_differences(
        [Values("cv", "ctrv", "turning", "standing")] string name, [Values(0.02, 0.25, 2)] double dt)
    {
        MotionModel model = name switch
        {
            "cv" => new ConstantVelocity(new()),
            "ctrv" => new ConstantTurn(new()),
            _ => new Manoeuvre(new() { Standing = name == "standing" }),
        };
        var random = new Random(2);
        for (int trial = 0; trial < 20; trial++)
        {
            Vec x = Dense.Random(random, model.Size).X;
            StateMatrix columns = default;
            model.Linearise(Dense.Spread(x), dt, ref columns);

            Matrix analytic = Matrix.Build.Dense(model.Size, model.Size, (i, j) => columns[j][i][0]);
            Assert.That((analytic - Dense.Jacobian(at => Advance(model, at, dt), x)).InfinityNorm(), Is.LessThan(1e-8));
        }
    }

    [Test]
    public void A_manoeuvres_sparse_product_equals_the_general_one([Values] bool standing)
    {
        (var model, var random) = (new Manoeuvre(new() { Standing = standing }), new Random(3));
        var sparse = new Gaussian { Mean = Dense.Spread(Dense.Random(random, 6).X) };
        for (int n = 0; n < 8 && Dense.Spread(Dense.Random(random, 6).X) is var column; n++)
            sparse.Covariance.AddOuter(column, column, Lanes.One, 6);
        (Covariance general, StateMatrix jacobian) = (sparse.Covariance, default);

        model.Linearise(sparse.Mean, 0.2, ref jacobian);
        general.Transform(jacobian, 6);
        model.Propagate(ref sparse, 0.2);

        for (int row = 0; row < 6; row++)
        {
            for (int k = 0; k <= row; k++)
                Assert.That(sparse.Covariance[row, k][0], Is.EqualTo(general[row, k][0]).Within(1e-9), $"row {row}, column {k}");
        }
    }

    [Test]
    public void A_sensor_Jacobian_equals_finite_differences(
        [Values(SensorType.Lidar, SensorType.Radar, SensorType.Camera, SensorType.Objects)] SensorType type)
    {
        (MeasurementModel model, var random) = (new SensorState(Rigs.OfType(type), 0).Model, new Random(4));
        model.Frame = SensorFrame.On(new EgoState(default, 1, 2, 0.3, 12, 0.4), 3, -1, -0.2);
        Vec Measure(Vec x)
        {
            PerValue<Lanes> values = default;
            model.Measure(Dense.Spread(x), ref values);
            return Vec.Build.Dense(model.Size, k => values[k][0]);
        }

        for (int trial = 0; trial < 20; trial++)
        {
            // Every other object is behind the sensor, where a camera's pixels, and their rounding, are far larger.
            Vec x = Dense.Random(random, 4).X - Dense.Of(trial % 2 * 60, 0, 0, 0);
            PerValue<Gradient> rows = default;
            model.Linearise(Dense.Spread(x), ref rows);

            Matrix analytic = Matrix.Build.DenseOfRowArrays(
                Enumerable.Range(0, model.Size).Select(k => new[] { rows[k].X[0], rows[k].Y[0], rows[k].Vx[0], rows[k].Vy[0] }));
            Assert.That((analytic - Dense.Jacobian(Measure, x)).InfinityNorm(), Is.LessThan(trial % 2 == 0 ? 1e-8 : 1e-6));
        }
    }

    [Test]
    public void Constant_turn_equals_the_speed_and_heading_form([Values(0, 0.01, -0.39, 0.41, 3)] double yawRate)
    {
        Vec x = Dense.Of(3, 4, -20, 7, yawRate);
        Assert.That((Advance(new ConstantTurn(new()), x, 0.5) - Textbook.Ctrv(x, 0.5)).InfinityNorm(), Is.LessThan(1e-11));
    }

    private static Vec Advance(MotionModel model, Vec x, double dt)
    {
        model.Advance(Dense.Spread(x), dt, out State next);
        return Dense.Read(next, 0, model.Size);
    }
}
