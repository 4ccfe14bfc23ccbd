using Fusim.Fusion;
using Fusim.Simulation.Sensing;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>What the rig states of lenses, roll, clocks and odometry is simulated, and is no fault.</summary>
public class StatedRigTests
{
    // The point is at (0.5, 0.2) on the plane at depth 1. A quarter roll takes it to (0.2, -0.5), and k1 shrinks that by 0.2 x 0.29.
    [TestCase(0, -0.2, 0.471, 0.1884)]
    [TestCase(90, 0, 0.2, -0.5)]
    [TestCase(90, -0.2, 0.1884, -0.471)]
    [TestCase(180, 0, -0.5, -0.2)]
    public void The_roll_comes_before_the_lens(double rollDeg, double k1, double x, double y)
    {
        var camera = With(new() { K1 = k1 }, rollDeg);
        camera.Intrinsics!.Fy = 1000;

        var seen = Watch(camera, 0.01, Parked(10, -5)).Detections().Single();
        var back = new Viewpoint(camera).GroundAt(seen[0], seen[1])!.Value;

        Assert.That(seen.Values(), Is.EqualTo(new[] { 960 + (1000 * x), 540 + (1000 * y) }).Within(1e-6));
        Assert.That(new[] { back.X, back.Y }, Is.EqualTo(new[] { 10, -5 }).Within(1e-4));
    }

    // A pinhole's edge is at atan(0.96), a fisheye's at 0.96 rad, and that of a pinhole on its side at atan(540 / 1100).
    [TestCase(false, 0, 43.83)]
    [TestCase(true, 0, 55.0)]
    [TestCase(false, 90, 26.15)]
    public void The_truth_holds_what_the_stated_lens_and_roll_show(bool fisheye, double rollDeg, double edgeDeg)
    {
        static Target Toward(double degrees, string id) => Parked(80 * double.CosPi(degrees / 180), 80 * double.SinPi(degrees / 180), id);
        var camera = With(fisheye ? new() { Fisheye = true } : null, rollDeg);

        var run = Simulator.Run(Watch(camera, 0.01, Toward(edgeDeg - 0.5, "in"), Toward(edgeDeg + 0.5, "out")), 1);

        Assert.That(run.Truth.First().Objects.Select(item => item.Id), Is.EqualTo(new[] { "in" }));
        Assert.That(run.Recording.Scans.Detections(), Has.Length.EqualTo(1));
        Assert.That(run.Faults, Is.Empty);
    }

    [Test]
    public void The_edges_of_view_follow_the_roll()
    {
        var (left, right) = new Viewpoint(With(null, 90)).Edges;

        Assert.That(new[] { left, -right }, Is.All.EqualTo(Math.Atan(540.0 / 1100)).Within(0.005));
    }

    [Test]
    public void A_stated_clock_offset_moves_the_stamps_and_not_the_scene()
    {
        var car = Parked(0, 0) with { Start = new() { X = 20, Speed = 10 } };

        var run = Simulator.Run(Watch(Lidar with { Convention = new() { ClockOffset = 0.25 } }, 0.1, car), 1);

        Assert.That(run.Recording.Scans.Select(scan => scan.Time.Seconds), Is.EqualTo(new[] { 0.25, 0.35 }).Within(1e-9));
        Assert.That(run.Recording.Scans.Detections().Values(0), Is.EqualTo(new[] { 20, 21 }).Within(1e-9));
        Assert.That(run.Faults, Is.Empty);
    }

    [Test]
    public void The_rig_states_the_sizes_of_the_odometrys_errors()
    {
        var odometry = new Odometry { PositionSigma = 0.3, YawSigma = 0.01, SpeedScale = 0.98, YawRateBias = -0.002 };
        var scenario = Watch(Lidar, 1) with { Ego = new() { Odometry = odometry } };
        var sizes = new OdometryNoise { PositionSigma = 0.3, YawSigma = 0.01, SpeedScaleSigma = 0.02, YawRateBiasSigma = 0.002 };
        static OdometryNoise? Stated(Scenario some) => Simulator.Run(some, 1).Recording.Rig.Odometry;

        Assert.That(Stated(scenario), Is.EqualTo(sizes));
        Assert.That(Stated(scenario with { StatedOdometry = new() { YawSigma = 0.5 } }), Is.EqualTo(sizes with { YawSigma = 0.5 }));
        Assert.That(Stated(Watch(Lidar, 1)), Is.Null);
        Assert.That(
            Assert.Throws<SettingException>((scenario with { StatedOdometry = new() { YawSigma = -1 } }).Validate)!.Path,
            Is.EqualTo("statedOdometry.yawSigma"));
    }

    // Rain of 17 mm/h halves a camera's detections at 73 m and a LiDAR's at 97 m. It costs a radar 1% of those at 100 m.
    [TestCase(17, false, "camera RangeLoss Blind Noisy, lidar RangeLoss Blind Noisy Ghosts")]
    [TestCase(0, true, "camera RangeLoss Blind Noisy")]
    [TestCase(0.1, false, "")]
    public void Only_the_weathers_real_effects_are_listed(double rain, bool night, string expected)
    {
        var scenario = new Scenario { Duration = 1, Sensors = [Camera, Lidar, Radar, Objects] };

        var faults = Simulator.Run(scenario with { Weather = new() { Rain = rain, Night = night } }, 1).Faults;
        var bySensor = faults.GroupBy(fault => fault.Sensor, fault => fault.Kind).Select(own => $"{own.Key} {string.Join(' ', own)}");

        Assert.That(faults.All(fault => fault.Weather));
        Assert.That(string.Join(", ", bySensor), Is.EqualTo(expected));
    }

    private static ScenarioSensor With(Distortion? lens, double rollDeg) =>
        Camera with { Mount = new() { Z = 2, RollDeg = rollDeg }, Intrinsics = Camera.Intrinsics! with { Distortion = lens } };
}
