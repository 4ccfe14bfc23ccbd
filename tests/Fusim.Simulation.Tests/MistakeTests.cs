using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class MistakeTests
{
    // The ego is at (0, 10), heads along +y at 10 m/s and turns left at 0.5 rad/s. The sensor is 2 m ahead of it and looks left, so it
    // is at (0, 12) and moves at (-1, 10). An object at (-12, 17) that moves at (3, 4) is at (12, -5) to it, moving at (-4, 6).
    private static IEnumerable<TestCaseData> Cases()
    {
        static TestCaseData Case(string name, ScenarioSensor sensor, SensorMistakes mistakes, params double[] values) =>
            new TestCaseData(sensor with { Mistakes = mistakes }, values).SetArgDisplayNames(name);

        double bearing = Math.Atan2(-5, 12);
        yield return Case("none", Objects, new(), 12, -5, -4, 6);
        yield return Case("sign", Radar, new() { Scale = Of("rangeRate", -1) }, 13, bearing, 6);
        yield return Case("unit", Radar, new() { Scale = Of("rangeRate", 3.6), Offset = Of("range", 2) }, 15, bearing, -21.6);
        yield return Case("axes", Objects, new() { SwapAxes = true }, -5, 12, 6, -4);
        yield return Case("radar axes", Radar, new() { SwapAxes = true }, 13, (Math.PI / 2) - bearing, -6);
        yield return Case("ego frame", Lidar, new() { Frame = DetectionFrame.Ego }, 7, 12);
        yield return Case("world", Objects, new() { Frame = DetectionFrame.World, Velocity = VelocityMeaning.Ground }, -12, 17, 3, 4);
        yield return Case("ground velocity", Objects, new() { Velocity = VelocityMeaning.Ground }, 12, -5, -3, -4);
        yield return Case("world velocity", Objects, new() { Velocity = VelocityMeaning.World }, 12, -5, 3, 4);
        yield return Case("ground rate", Radar, new() { Velocity = VelocityMeaning.Ground }, 13, bearing, ((-12 * 3) + (5 * 4)) / 13.0);
        yield return Case("turning", Objects, new() { Velocity = VelocityMeaning.Turning }, 12, -5, -6.5, 0);
        yield return Case("folded", Radar, new() { FoldAt = 4 }, 13, bearing, 2);
        yield return Case("missing", Radar, new() { Missing = Of("bearing", 1) }, 13, -6);
        yield return Case("later", Lidar, new() { Start = 1, SwapAxes = true }, 12, -5);
    }

    [TestCaseSource(nameof(Cases))]
    public void A_mistake_gives_the_values_worked_out_by_hand(ScenarioSensor sensor, double[] values) =>
        Assert.That(Turning(sensor).Scans()[0].Detections.Span[0].Values(), Is.EqualTo(values).Within(1e-3));

    [TestCaseSource(nameof(Cases))]
    public void A_stated_convention_gives_the_same_values_and_is_no_fault(ScenarioSensor sensor, double[] values)
    {
        var made = sensor.Mistakes is { Start: 0, Missing: null };
        var stated = made ? sensor with { Mistakes = null, Convention = sensor.Mistakes!.AsConvention() } : sensor;

        var run = Simulator.Run(Turning(stated), 1);

        Assert.That(run.Recording.Scans.First().Detections.Span[0].Values(), Is.EqualTo(values).Within(1e-3));
        Assert.That(run.Recording.Rig.Sensors[0].Convention, Is.EqualTo(stated.Convention));
        Assert.That(run.Faults, Is.Empty);
    }

    [Test]
    public void A_turning_frames_velocity_is_the_rate_of_change_of_the_position()
    {
        var seen = Turning(Objects with { RateHz = 1000, Mistakes = new() { Velocity = VelocityMeaning.Turning } }).Detections();

        Assert.That(
            new[] { seen[2][0] - seen[0][0], seen[2][1] - seen[0][1] },
            Is.EqualTo(new[] { seen[1][2] * 0.002, seen[1][3] * 0.002 }).Within(1e-6));
    }

    [Test]
    public void A_heading_is_mirrored_with_its_position()
    {
        var sensor = Lidar with { Shape = new() { Outline = OutlineKind.Box }, Mistakes = new() { Scale = Of("y", -1) } };

        var seen = Watch(sensor, 0.01, Parked(20, 5, yawDeg: 30)).Detections().Single();

        Assert.That(new[] { seen[1], seen.Shape!.Yaw }, Is.EqualTo(new[] { -5, -Math.PI / 6 }).Within(1e-9));
    }

    [Test]
    public void A_frozen_sensor_repeats_its_last_list_under_new_stamps()
    {
        var car = Parked(0, 0) with { Start = new() { X = 20, Speed = 10 } };

        var scans = Watch(Lidar with { Mistakes = new() { Frozen = true, Start = 0.25, End = 0.55 } }, 0.6, car).Scans();

        Assert.That(scans.Detections().Values(0), Is.EqualTo(new[] { 20, 21, 22, 22, 22, 22, 26 }).Within(1e-9));
        Assert.That(scans.Select(scan => scan.Time), Is.Unique);
    }

    // The point is at (0.5, 0.2) on the plane at depth 1, so r² = 0.29 and the angle from the axis is 0.49398.
    [TestCase(false, -0.2, 0, 0, 0.471, 0.1884)]
    [TestCase(false, 0, 0.1, 0, 0.52, 0.237)]
    [TestCase(false, 0, 0, 0.1, 0.579, 0.22)]
    [TestCase(true, 0, 0, 0, 0.45865, 0.18346)]
    [TestCase(true, 0.1, 0, 0, 0.46984, 0.18794)]
    public void A_lens_follows_OpenCVs_equations(bool fisheye, double k1, double p1, double p2, double x, double y)
    {
        var camera = Camera with { Mistakes = new() { Lens = new() { Fisheye = fisheye, K1 = k1, P1 = p1, P2 = p2 } } };

        var seen = Watch(camera, 0.01, Parked(10, -5)).Detections().Single();

        Assert.That(seen.Values(), Is.EqualTo(new[] { 960 + (1000 * x), 540 + (1100 * y) }).Within(0.02));
    }

    [Test]
    public void A_barrel_lens_folds_nothing_back_into_the_image() =>
        Assert.That(Watch(Camera with { Mistakes = new() { Lens = new() { K1 = -0.25 } } }, 0.01, Parked(10, -19)).Detections(), Is.Empty);

    [Test]
    public void A_camera_on_its_right_side_sees_the_ground_to_the_right()
    {
        var seen = Watch(Camera with { MountError = new() { RollDeg = 90 } }, 0.01, Parked(10, -1)).Detections().Single();

        Assert.That(seen.Values(), Is.EqualTo(new[] { 960 + 200, 540 - 110 }).Within(1e-9));
    }

    [Test]
    public void A_fix_is_held_while_the_speed_goes_on()
    {
        var states = Drive(new() { FixRateHz = 5 }, speed: 20);

        Assert.That(states.Take(9).Select(state => state.Y), Is.EqualTo(new[] { 0, 0, 0, 0, 4, 4, 4, 4, 8 }).Within(1e-9));
        Assert.That(states.Select(state => state.Speed), Is.All.EqualTo(20));
    }

    [Test]
    public void The_pose_jumps_sideways_and_back()
    {
        var states = Drive(new() { Start = 0.1, End = 0.2, Jump = new() { Y = 1.5 } }, speed: 20);

        Assert.That(states.Take(5).Select(state => state.X), Is.EqualTo(new[] { 0, 0, -1.5, -1.5, 0 }).Within(1e-9));
    }

    // At the jump the ego is at (0, 10) and heads along +y. It steps 1.5 m to its left and turns a quarter, so that it heads along -x.
    [Test]
    public void The_truth_and_a_worlds_detections_jump_with_the_pose()
    {
        var mistakes = new EgoMistakes { Start = 0.5, End = 0.9, Jump = new() { Y = 1.5, YawDeg = 90 } };
        var car = new Target { Id = "car", Start = new() { X = 2, Y = 30, YawDeg = 90, Speed = 10 } };
        var scenario = Watch(Lidar with { Convention = new() { Frame = DetectionFrame.World } }, 1, car) with
        {
            Ego = new() { Start = new() { YawDeg = 90, Speed = 20 }, Odometry = new() { RateHz = 10, Mistakes = mistakes } },
        };

        var run = Simulator.Run(scenario, 1);
        var (ego, truth) = (run.Recording.Ego.ElementAt(7), run.Truth.Select(frame => frame.Objects[0]).ToArray());

        Assert.That(new[] { ego.X, ego.Y, Math.Cos(ego.Yaw), ego.Speed }, Is.EqualTo(new[] { -5.5, 10, -1, 20 }).Within(1e-9));
        Assert.That(run.TrueEgo, Is.EqualTo(run.Recording.Ego));
        Assert.That(new[] { truth[7].X, truth[7].Y, truth[7].Vx, truth[7].Vy }, Is.EqualTo(new[] { -28.5, 12, -10, 0 }).Within(1e-9));
        Assert.That(new[] { truth[4].X, truth[4].Y, truth[9].X, truth[9].Y }, Is.EqualTo(new[] { 2, 34, 2, 39 }).Within(1e-9));
        Assert.That(run.Recording.Scans.Detections()[7].Values(), Is.EqualTo(new[] { -28.5, 12 }).Within(1e-9));
    }

    [Test]
    public void The_speed_loses_its_sign_or_its_unit()
    {
        Assert.That(Drive(new() { UnsignedSpeed = true }, speed: -2)[10], Has.Property("Speed").EqualTo(2).And.Property("Y").EqualTo(-1));
        Assert.That(Drive(new() { Scale = Of("speed", 3.6) }, speed: 10)[10].Speed, Is.EqualTo(36).Within(1e-9));
    }

    [Test]
    public void Only_mistakes_that_say_something_false_are_listed_as_injected()
    {
        var scenario = new Scenario
        {
            Duration = 5,
            Ego = new() { Odometry = new() { Mistakes = new() { Start = 2, Jump = new() { Y = 1 } } } },
            Sensors =
            [
                Radar with { Mistakes = new() { Start = 1, Scale = Of("bearing", -1), FoldAt = 10 } },
                Camera with { Mistakes = new() { Scale = Of("u", 1), Missing = Of("v", 1), Lens = new() } },
                Lidar with { ClockOffset = 0.27 },
            ],
        };

        Assert.That(
            Simulator.Run(scenario, 1).Faults.Select(fault => (fault.Sensor, fault.Mistake)),
            Is.EqualTo([("lidar", "clockOffset"), ("radar", "scale.bearing, foldAt"), ("ego", "jump")]));
    }

    [Test]
    public void A_mistake_that_the_sensor_cannot_make_is_refused()
    {
        string PathOf(ScenarioSensor sensor) => Assert.Throws<SettingException>(Watch(sensor, 1).Validate)!.Path;

        Assert.That(PathOf(Lidar with { Mistakes = new() { FoldAt = 10 } }), Is.EqualTo("sensors[0].mistakes.foldAt"));
        Assert.That(PathOf(Radar with { Mistakes = new() { Scale = Of("y", -1) } }), Is.EqualTo("sensors[0].mistakes.scale.y"));
    }

    private static Dictionary<string, double> Of(string name, double value) => new() { [name] = value };

    private static Scenario Turning(ScenarioSensor sensor)
    {
        // Waypoints on the circle round (-20, 10), from before the first scan.
        static Waypoint OnCircle(double time) => At(time, -20 + (20 * Math.Cos(time / 2)), 10 + (20 * Math.Sin(time / 2)));

        var target = new Target { Id = "car", Waypoints = [At(0, -12, 17) with { Vx = 3, Vy = 4 }] };
        return Watch(sensor with { Mount = new() { X = 2, YawDeg = 90 } }, 0.002, target) with
        {
            Ego = new() { Waypoints = [.. Enumerable.Range(-20, 41).Select(step => OnCircle(step / 100.0))] },
        };
    }

    private static EgoState[] Drive(EgoMistakes mistakes, double speed)
    {
        var ego = new Ego { Start = new() { YawDeg = 90, Speed = speed }, Odometry = new() { RateHz = 20, Mistakes = mistakes } };
        return [.. Simulator.Run(Watch(Lidar, 1) with { Ego = ego }, 1).Recording.Ego];
    }
}
