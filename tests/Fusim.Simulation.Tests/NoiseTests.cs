using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>Each takes 20,000 scans, which measure a spread to 0.5% and a share to 0.004.</summary>
public class NoiseTests
{
    private const double Long = 2000;

    private static readonly SensorSigma Sigma =
        new() { X = 0.1, Y = 0.2, Vx = 0.3, Vy = 0.4, Range = 0.5, Bearing = 0.01, RangeRate = 0.6, U = 2, V = 3 };

    [Test]
    public void Noise_has_the_stated_spread_and_bounds(
        [Values(SensorType.Lidar, SensorType.Radar, SensorType.Camera, SensorType.Objects)] SensorType type, [Values] NoiseKind noise)
    {
        double[] sigmas = type switch
        {
            SensorType.Lidar => [0.1, 0.2],
            SensorType.Radar => [0.5, 0.01, 0.6],
            SensorType.Camera => [2, 3],
            _ => [0.1, 0.2, 0.3, 0.4],
        };
        var sensor = Camera with { Type = type, Noise = noise, CorrelationTime = 0 };
        var exact = Watch(sensor, 0.01, Parked(20, 5)).Detections().Single();
        var detections = Watch(sensor with { Sigma = Sigma }, Long, Parked(20, 5)).Detections();

        for (int i = 0; i < sigmas.Length; i++)
        {
            double[] errors = [.. detections.Values(i).Select(value => (value - exact[i]) / sigmas[i])];
            Assert.That(errors.Average(), Is.Zero.Within(0.03));
            Assert.That(errors.Spread(), Is.EqualTo(1).Within(0.02));
            Assert.That(errors.Share(error => Math.Abs(error) < 1), Is.EqualTo(noise == NoiseKind.Uniform ? 0.5774 : 0.6827).Within(0.015));
            Assert.That(errors.Max(Math.Abs), noise == NoiseKind.Uniform ? Is.InRange(1.73, Math.Sqrt(3)) : Is.InRange(3.3, 6));
            Assert.That(Correlation(errors[1..], errors[..^1]), Is.Zero.Within(0.03));
            Assert.That(Correlation(errors, detections.Values((i + 1) % sigmas.Length)), Is.Zero.Within(0.03));
        }
    }

    [Test]
    public void An_objects_sensors_errors_are_correlated_over_time([Values] NoiseKind noise)
    {
        double[] x = Watch(Objects with { Sigma = Sigma, Noise = noise }, 2 * Long, Parked(20, 5)).Detections().Values(0);
        Assert.That(x.Spread(), Is.EqualTo(0.1).Within(3).Percent);
        Assert.That(Correlation(x[5..], x[..^5]), Is.EqualTo(1 / Math.E).Within(0.04));
    }

    // (1 + 2 x 0.5) (1 + 3 x (30/60)²) = 3.5, and the scale doubles that.
    [Test]
    public void Noise_grows_with_range_and_towards_the_edge()
    {
        var lidar =
            Lidar with { Sigma = Sigma, Fov = new() { AzimuthDeg = 120 }, NoiseGrowth = new() { Range = 2, Edge = 3 }, NoiseScale = 2 };
        Assert.That(Watch(lidar, Long, Parked(43.301, -25)).Detections().Values(0).Spread(), Is.EqualTo(0.7).Within(2).Percent);
    }

    [Test]
    public void Point_error_fills_its_bounds()
    {
        var detections = Watch(Lidar with { PointError = new() { Longitudinal = [0, 0.2], Lateral = [-0.5, 0.5] } }, Long, Parked(20, 5))
            .Detections();
        double[] x = detections.Values(0), y = detections.Values(1);
        Assert.That(new[] { x.Min(), x.Max(), y.Min(), y.Max() }, Is.EqualTo(new[] { 20, 20.2, 4.5, 5.5 }).Within(1e-3));
        Assert.That(y.Spread(), Is.EqualTo(1 / Math.Sqrt(12)).Within(2).Percent);
    }

    [Test]
    public void Bearings_wrap_behind_and_ranges_stay_positive()
    {
        var detections = Watch(Radar with { Sigma = Sigma }, 50, Parked(-0.2, 0)).Detections();
        Assert.That(detections.Values(0), Has.All.GreaterThanOrEqualTo(0));
        Assert.That(detections.Values(1).Select(Math.Abs), Has.All.InRange(3, Math.PI));
        Assert.That(detections.Values(1).Share(bearing => bearing > 0), Is.EqualTo(0.5).Within(0.1));
    }

    [Test]
    public void Boxes_are_noisy_and_sometimes_backwards()
    {
        var lidar = Lidar with { Shape = new() { Outline = OutlineKind.Box, SizeSigma = 0.1, YawSigma = 0.05, FlipProbability = 0.2 } };
        var shapes = Watch(lidar, Long, Parked(20, 5)).Detections().Select(detection => detection.Shape!).ToList();
        Assert.That(shapes.Select(shape => shape.Length!.Value).ToArray().Spread(), Is.EqualTo(0.45).Within(2).Percent);
        Assert.That(
            shapes.Select(shape => Math.IEEERemainder(shape.Yaw!.Value, Math.PI)).ToArray().Spread(), Is.EqualTo(0.05).Within(2).Percent);
        Assert.That(shapes.Share(shape => Math.Abs(shape.Yaw!.Value) > 2), Is.EqualTo(0.2).Within(0.01));
    }

    [Test]
    public void Odometry_has_its_noise_and_bias()
    {
        var odometry = new Odometry
        {
            SpeedSigma = 0.1,
            SpeedBias = 0.2,
            SpeedScale = 1.05,
            YawRateSigma = 0.01,
            YawRateBias = 0.003,
            PositionSigma = 0.3,
            YawSigma = 0.02,
        };
        var run = Simulator.Run(Watch(Lidar, 400) with { Ego = new() { Start = new() { Speed = 10 }, Odometry = odometry } }, 1);
        double[] Column(Func<EgoState, double> value) => [.. run.Recording.Ego.Select(value)];

        Assert.That(Column(state => state.Speed).Average(), Is.EqualTo(10.7).Within(0.003));
        Assert.That(Column(state => state.YawRate).Average(), Is.EqualTo(0.003).Within(0.0003));
        double[] spreads =
            [Column(s => s.Speed).Spread(), Column(s => s.YawRate).Spread(), Column(s => s.Y).Spread(), Column(s => s.Yaw).Spread()];
        Assert.That(spreads, Is.EqualTo(new[] { 0.1, 0.01, 0.3, 0.02 }).Within(2).Percent);
        Assert.That(run.TrueEgo.Select(state => (state.Speed, state.Y)).Distinct(), Is.EqualTo(new[] { (10.0, 0.0) }));
    }
}
