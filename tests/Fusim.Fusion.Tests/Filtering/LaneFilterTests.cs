using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Filtering;

/// <summary>Each lane holds another track. After every step, each must equal the plain filter run on that track alone.</summary>
public class LaneFilterTests
{
    private const double Dt = 0.07;

    private static readonly ProcessNoise Noise = new() { Acceleration = 1.3, LateralAcceleration = 0.4, YawAcceleration = 0.3 };
    private static readonly (double X, double Y, double Yaw, double Vx, double Vy) Pose = (2, -1, 0.2, 6, 1);

    [Test]
    public void Equals_the_plain_filter(
        [Values(FilterKind.Ekf, FilterKind.Ukf)] FilterKind kind,
        [Values(MotionKind.Cv, MotionKind.Ctrv)] MotionKind motion,
        [Values(SensorType.Lidar, SensorType.Radar, SensorType.Camera, SensorType.Objects)] SensorType type) =>
            Compare(kind, kind, motion, type);

    // On linear models the plain EKF is the Kalman filter.
    [Test]
    public void Unscented_equals_the_Kalman_filter_on_a_linear_model([Values(SensorType.Lidar, SensorType.Objects)] SensorType type) =>
        Compare(FilterKind.Ukf, FilterKind.Ekf, MotionKind.Cv, type);

    [Test]
    public void Interacting_filter_equals_the_plain_one([Values(SensorType.Lidar, SensorType.Objects)] SensorType type)
    {
        // Two linear modes: no acceleration, and noise that is the same in all directions.
        MotionMode[] settings =
        [
            new() { Share = 3, Seconds = 2, Acceleration = 0.2, LateralAcceleration = 0.2 },
            new() { Share = 1, Seconds = 1, Acceleration = 4, LateralAcceleration = 4 },
        ];
        double[] leave = [Dt / (Dt + 2) * 0.25, Dt / (Dt + 1) * 0.75], odds = [0.6, 0.4];
        var (random, filter, sensor) = (new Random(3), new ImmFilter(settings), Rigs.OfType(type));
        Dense[] plain = [Dense.Random(random, 4), Dense.Random(random, 4)];
        plain[1] = plain[1] with { X = plain[0].X + 0.3 };
        (var bundle, var modes) = (new Bundle { NoiseScale = Lanes.One }, new Mode[2]);
        for (int i = 0; i < 2 * Lanes.Count; i++)
        {
            plain[i % 2].Write(ref modes[i % 2].Estimate, i / 2);
            modes[i % 2].Probability = new Lanes(odds[i % 2]);
        }

        for (int step = 0; step < 10; step++)
        {
            double[][] flows = [[odds[0] * (1 - leave[0]), odds[1] * leave[1]], [odds[0] * leave[0], odds[1] * (1 - leave[1])]];
            plain = [.. flows.Select((flow, m) => PredictMode(Textbook.Mixture(plain, flow), settings[m].Acceleration))];
            Vec z = Textbook.Measure(sensor, Pose, plain[0].X) + 0.1 * step, variances = Vec.Build.Dense(z.Count, 0.2);
            var updated = plain.Select(track =>
                Textbook.Update(track, Textbook.Linearised(track, x => Textbook.Measure(sensor, Pose, x)), z, variances));
            (plain, odds) = ([.. updated.Select(u => u.Track)], [.. updated.Select((u, m) => u.Density * flows[m].Sum())]);
            odds = [.. odds.Select(weight => weight / odds.Sum())];

            filter.Mix(bundle, modes, Dt);
            filter.Predict(ref bundle, modes, Dt);
            Update(filter, ref bundle, modes, sensor, _ => z, variances);

            Dense.Read(bundle.Estimate, Lanes.Count - 1, 4).AssertEquals(Textbook.Mixture(plain, odds), 1e-8);
            Assert.That(modes[1].Probability[0], Is.EqualTo(odds[1]).Within(1e-8));
        }

        static Dense PredictMode(Dense track, double sigma)
        {
            Matrix gain = Textbook.NoiseGain(track.X, Dt, new() { Acceleration = sigma, LateralAcceleration = sigma });
            return Textbook.PredictExtended(track, x => Textbook.Straight(x, Dt), gain * gain.Transpose());
        }
    }

    [Test]
    public void A_result_does_not_depend_on_its_lane_or_its_neighbours([Values(FilterKind.Ekf, FilterKind.Ukf)] FilterKind kind)
    {
        Filter filter = Filter.Of(new() { Filter = kind });
        Dense track = Dense.Random(new Random(0), filter.Size);
        Dense[] results = [.. Enumerable.Range(0, Lanes.Count).Select(lane =>
        {
            var (random, bundle) = (new Random(lane + 1), new Bundle { NoiseScale = Lanes.One });
            for (int other = 0; other < Lanes.Count; other++)
                (other == lane ? track : Dense.Random(random, filter.Size) with { X = Dense.Of(9, 9, 9, 9, 5 * lane) })
                    .Write(ref bundle.Estimate, other);
            filter.Predict(ref bundle, [], Dt);
            Update(filter, ref bundle, [], Rigs.Radar, other => other == lane ? Dense.Of(30, 0, 1) : null, Dense.Of(1, 1, 1));
            return Dense.Read(bundle.Estimate, lane, filter.Size);
        })];

        foreach (Dense result in results)
            result.AssertEquals(results[0], 0);
    }

    private static void Compare(FilterKind kind, FilterKind oracle, MotionKind motion, SensorType type)
    {
        var (random, sensor) = (new Random(7), Rigs.OfType(type));
        Filter filter = Filter.Of(new() { Filter = kind, Motion = motion, ProcessNoise = Noise });
        Func<Vec, Vec> f = motion == MotionKind.Cv ? x => Textbook.Straight(x, Dt) : x => Textbook.Ctrv(x, Dt);
        Dense[] plain = [.. Enumerable.Range(0, Lanes.Count).Select(_ => Dense.Random(random, filter.Size))];
        var bundle = new Bundle { NoiseScale = Lanes.One };
        for (int lane = 0; lane < Lanes.Count; lane++)
            plain[lane].Write(ref bundle.Estimate, lane);
        Vec variances = type switch
        {
            SensorType.Radar => Dense.Of(0.09, 1e-4, 0.04),
            SensorType.Camera => Dense.Of(9, 9),
            _ => Dense.Of(0.1, 0.2, 0.3, 0.4),
        };

        for (int step = 0; step < 12; step++)
        {
            var measured = new Vec?[Lanes.Count];
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Matrix gain = Textbook.NoiseGain(plain[lane].X, Dt, Noise);
                plain[lane] = oracle == FilterKind.Ukf
                    ? Textbook.PredictUnscented(plain[lane], f, x => Textbook.NoiseGain(x, Dt, Noise))
                    : Textbook.PredictExtended(plain[lane], f, gain * gain.Transpose());

                // Some lanes are missed, and some lack their last value.
                int values = (step + lane) % 4 switch { 0 => 0, 1 => 2, _ => Textbook.Measure(sensor, Pose, plain[lane].X).Count };
                if (values == 0)
                    continue;
                Vec H(Vec x) => Textbook.Measure(sensor, Pose, x).SubVector(0, values);
                Vec z = measured[lane] = H(plain[lane].X).MapIndexed((k, value) =>
                    value + Math.Sqrt(variances[k]) * (random.NextDouble() - 0.5));
                var expected = oracle == FilterKind.Ukf ? Textbook.Unscented(plain[lane], H) : Textbook.Linearised(plain[lane], H);
                plain[lane] = Textbook.Update(plain[lane], expected, z, variances.SubVector(0, values)).Track;
            }

            filter.Predict(ref bundle, [], Dt);
            Update(filter, ref bundle, [], sensor, lane => measured[lane], variances);
            for (int lane = 0; lane < Lanes.Count; lane++)
                Dense.Read(bundle.Estimate, lane, filter.Size).AssertEquals(plain[lane], 1e-8);
        }
    }

    private static void Update(Filter filter, ref Bundle bundle, Mode[] modes, Sensor sensor, Func<int, Vec?> measured, Vec variances)
    {
        MeasurementModel model = new SensorState(sensor, 0).Model;
        model.Frame = new SensorFrame(Pose.X, Pose.Y, Pose.Yaw, Math.Cos(Pose.Yaw), Math.Sin(Pose.Yaw), Pose.Vx, Pose.Vy);
        (PredictedMeasurement predicted, Observation observation) = (default, default);
        filter.PredictMeasurement(bundle, model, ref predicted);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Vec? z = measured(lane);
            (var measurement, Innovation innovation) = (new Measurement { Size = z?.Count ?? 0 }, default);
            for (int k = 0; k < measurement.Size; k++)
                (measurement.Values[k], measurement.Variances[k]) = (z![k], variances[k]);
            innovation.Set(measurement, model, predicted, lane);
            observation.Set(lane, innovation);
        }

        filter.Update(ref bundle, modes, ref predicted, observation, model.Size);
    }
}
