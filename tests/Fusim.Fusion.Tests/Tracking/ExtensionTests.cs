using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

/// <summary>Sensor types and motion models from outside the library.</summary>
public class ExtensionTests
{
    [Test]
    public void A_users_motion_model_equals_the_built_in_one_that_it_copies([Values(FilterKind.Ekf, FilterKind.Ukf)] FilterKind filter)
    {
        var world = new World(Rigs.Lidar, Rigs.Radar) { Objects = [World.Circle(40, 8), World.Line(5, 5, 3, 1)] };
        TrackerOptions builtIn = TrackerOptions.Named("gnn-kalman") with { Filter = filter };

        world.Track(builtIn with { MotionModel = new Straight() }).AssertSameAs(world.Track(builtIn), 1e-6);
    }

    [Test]
    public void A_users_polar_sensor_equals_a_radar_without_range_rate([Values("gnn-kalman", "ukf-ctrv")] string tracker)
    {
        var world = new World(Rigs.Radar) { Objects = [World.Circle(40, 14)] };
        Scan[] scans = [.. world.Scans().Select(scan =>
            scan with { Detections = new[] { new Detection(scan.Detections.Span[0][0], scan.Detections.Span[0][1]) } })];

        Drive custom = (world with { Sensors = [Rigs.Radar with { Type = SensorType.Custom, Model = new Polar() }] }).Track(tracker, scans);

        custom.AssertSameAs(world.Track(tracker, scans), 1e-5);
    }

    [Test]
    public void A_range_only_sensor_sharpens_a_track_along_its_line_of_sight(
        [ValueSource(typeof(TrackerOptions), nameof(TrackerOptions.Names))] string tracker)
    {
        var world = new World(Rigs.Lidar) { Objects = [World.Line(20, 0, 3, 0)] };
        var ranges = Enumerable.Range(0, 200).Select(i =>
            new Scan("beacon", Timestamp.FromSeconds(i / 20.0), new[] { new Detection(20 + 3 * i / 20.0) }));
        var beacon = new Sensor { Id = "beacon", Type = SensorType.Custom, RateHz = 20, Model = new RangeOnly() };

        Drive both = (world with { Sensors = [Rigs.Lidar, beacon] }).Track(tracker, [.. world.Scans(), .. ranges]);

        both.AssertFollows(0.15, 0.7);
        Assert.That(both.Frames[^1].Tracks[0].VarX, Is.LessThan(world.Track(tracker).Frames[^1].Tracks[0].VarX / 4));
    }

    private sealed class Straight : IMotionModel
    {
        public void Advance(Span<double> state, double seconds) =>
            (state[0], state[1]) = (state[0] + seconds * state[2], state[1] + seconds * state[3]);
    }

    private sealed class RangeOnly : ISensorModel
    {
        public IReadOnlyList<double> Sigmas => [0.02];

        public void Measure(Kinematics relative, Span<double> values) => values[0] = double.Hypot(relative.X, relative.Y);
    }

    private sealed class Polar : ISensorModel
    {
        public IReadOnlyList<double> Sigmas => [0.2, 0.01];

        public void Measure(Kinematics relative, Span<double> values) =>
            (values[0], values[1]) = (double.Hypot(relative.X, relative.Y), Math.Atan2(relative.Y, relative.X));

        public bool IsAngle(int index) => index == 1;

        public (double X, double Y, double Sigma)? Locate(Detection detection) =>
            (detection[0] * Math.Cos(detection[1]), detection[0] * Math.Sin(detection[1]), 0.01 * detection[0]);
    }
}
