using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>
/// Noise-free measurements against values worked out by hand. At time 1 the ego is at (0, 10), heads north at 10 m/s and turns left at
/// 0.5 rad/s. The mount is 2 m forward, 1 m left, and turned by the angle with cosine 0.8 and sine 0.6. So the sensor is at (-1, 12),
/// faces (-0.6, 0.8), and moves at (0, 10) + 0.5 (-2, -1) = (-1, 9.5). The target is at (-4.2, 24.6) and moves at (3, 4), which is
/// (-3.2, 12.6) and (4, -5.5) from the sensor: (12, -5) and (-6.8, 0.1) along its axes.
/// </summary>
public class GeometryTests
{
    private static readonly Mount Corner = new() { X = 2, Y = 1, Z = 2, YawDeg = double.RadiansToDegrees(Math.Atan2(0.6, 0.8)) };

    [Test]
    public void Lidar_gives_the_place_along_its_own_axes() =>
        Assert.That(OnTurningEgo(Lidar with { Mount = Corner }).Values(), Is.EqualTo(new[] { 12.0, -5 }).Within(1e-9));

    // rate = (12 x -6.8 - 5 x 0.1) / 13
    [Test]
    public void Radar_counts_the_velocity_of_its_lever_arm() =>
        Assert.That(OnTurningEgo(Radar with { Mount = Corner }).Values(), Is.EqualTo(new[] { 13, -0.39479112, -6.31538462 }).Within(1e-8));

    [Test]
    public void Objects_gives_the_velocity_relative_to_itself() =>
        Assert.That(OnTurningEgo(Objects with { Mount = Corner }).Values(), Is.EqualTo(new[] { 12, -5, -6.8, 0.1 }).Within(1e-9));

    // u = 960 + 1000 x 5 / 12, v = 540 + 1100 x 2 / 12
    [Test]
    public void A_level_camera_gives_the_pixel_on_the_ground() =>
        Assert.That(OnTurningEgo(Camera with { Mount = Corner }).Values(), Is.EqualTo(new[] { 1376.66667, 723.33333 }).Within(1e-5));

    // With cosine 0.96 and sine 0.28: depth = 12 x 0.96 + 2 x 0.28 = 12.08, and down = 2 x 0.96 - 12 x 0.28 = -1.44.
    [Test]
    public void A_camera_that_looks_down_sees_it_higher_in_the_image()
    {
        var camera = Camera with { Mount = Corner with { PitchDeg = double.RadiansToDegrees(Math.Asin(0.28)) } };
        Assert.That(OnTurningEgo(camera).Values(), Is.EqualTo(new[] { 1373.90728, 408.87417 }).Within(1e-5));
    }

    [Test]
    public void A_mount_error_moves_the_sensor_but_not_the_rig()
    {
        var sensor = Radar with { Mount = new() { X = 1.5 }, MountError = new() { X = 0.5, Y = 1, YawDeg = Corner.YawDeg } };
        Assert.That(OnTurningEgo(sensor).Values(), Is.EqualTo(new[] { 13, -0.39479112, -6.31538462 }).Within(1e-8));

        var stated = Simulator.Run(Watch(sensor, 1), 1).Recording.Rig.Sensors.Single();
        Assert.That(stated, Is.TypeOf<Sensor>());
        Assert.That(stated.Mount, Is.EqualTo(new Mount { X = 1.5 }));
    }

    [Test]
    public void A_sensor_of_your_own_is_simulated_by_its_model() => Assert.That(
        OnTurningEgo(Lidar with { Type = SensorType.Custom, Model = new RangeOnly(), Mount = Corner }).Values(),
        Is.EqualTo(new[] { 13.0 }).Within(1e-6));

    [Test]
    public void Only_what_is_in_view_is_reported_and_is_in_the_truth()
    {
        var radar = Radar with { Fov = new() { Range = 50, AzimuthDeg = 90 } };
        var scenario = Watch(radar, 0.01, Parked(30, 29, "in"), Parked(30, 31), Parked(51, 0), Parked(-20, 0));
        Assert.That(scenario.Detections().Values(0), Is.EqualTo(new[] { double.Hypot(30, 29) }).Within(1e-9));
        Assert.That(scenario.Truth()[0].Objects.Select(item => item.Id), Is.EqualTo(new[] { "in" }));
    }

    // The bottom row looks at 1100 x 2 / 540 = 4.07 m, and the side at 0.96 m across for each metre ahead.
    [TestCase(4.1, 0, 1)]
    [TestCase(4.0, 0, 0)]
    [TestCase(20, 19.1, 1)]
    [TestCase(20, -19.3, 0)]
    [TestCase(-20, 0, 0)]
    public void A_camera_sees_what_is_in_its_image(double x, double y, int count) =>
        Assert.That(Watch(Camera, 0.01, Parked(x, y)).Detections(), Has.Length.EqualTo(count));

    // The car spans x from 17.75 to 22.25 and y from 9.1 to 10.9. The line to its centre enters the side at x = 20 x 0.91.
    [TestCase(ReportedPoint.Nearest, 17.75, 9.1)]
    [TestCase(ReportedPoint.VisibleMiddle, 18.2, 9.1)]
    public void The_reported_point_depends_on_the_view(ReportedPoint point, double x, double y) => Assert.That(
        Watch(Lidar with { Point = point }, 0.01, Parked(20, 10)).Detections().Single().Values(), Is.EqualTo(new[] { x, y }).Within(1e-9));

    [Test]
    public void Three_points_are_the_nearest_and_the_outermost_corners()
    {
        var seen = Watch(Objects with { Shape = new() { Outline = OutlineKind.ThreePoints } }, 0.01, Parked(20, 10)).Detections().Single();
        var (leftX, leftY, rightX, rightY) = seen.Shape!.Outline!.Value;
        Assert.That(new[] { seen[0], seen[1], leftX, leftY, rightX, rightY },
            Is.EqualTo(new[] { 17.75, 9.1, 17.75, 10.9, 22.25, 9.1 }).Within(1e-9));
    }

    [Test]
    public void A_box_has_its_heading_in_the_sensors_frame()
    {
        var lidar = Lidar with { Mount = new() { YawDeg = 30 }, Shape = new() { Class = true, Outline = OutlineKind.Box } };
        var shape = Watch(lidar, 0.01, Parked(20, 10, yawDeg: 75) with { Class = "truck", Length = 8 }).Detections().Single().Shape!;
        Assert.That(shape.Class, Is.EqualTo("truck"));
        Assert.That(
            new[] { shape.Yaw, shape.Length, shape.Width, shape.Height }, Is.EqualTo(new[] { Math.PI / 4, 8, 2.5, 3.5 }).Within(1e-9));
    }

    // Braking from 20 m/s in 4.3 s with ramps of 0.3 s holds 5 m/s², so the camera dips by 1 degree.
    [Test]
    public void Braking_pitches_the_camera_down()
    {
        var scenario = Watch(Camera with { BrakePitchDeg = 0.2, Phase = 2 }, 2, Parked(80, 0)) with
        {
            Ego = new() { Start = new() { Speed = 20 }, Manoeuvres = [new() { Type = ManoeuvreType.Brake, Duration = 4.3 }] },
        };
        double ahead = 80 - Simulator.Run(scenario, 1).TrueEgo.Single(state => state.Time.Seconds == 2).X;
        Assert.That(
            scenario.Detections().Single()[1], Is.EqualTo(540 + (1100 * Math.Tan(Math.Atan(2 / ahead) - (Math.PI / 180)))).Within(1e-6));
    }

    private static Detection OnTurningEgo(ScenarioSensor sensor)
    {
        double turn = double.RadiansToDegrees(0.5);
        var target = new Target { Id = "a", Waypoints = [At(0, -7.2, 20.6), At(2, -1.2, 28.6)] };
        var ego = new Ego { Waypoints = [At(0, 0, 0, 90 - turn), At(2, 0, 20, 90 + turn)] };
        return (Watch(sensor with { Phase = 1 }, 1, target) with { Ego = ego }).Detections().Single();
    }

    private sealed class RangeOnly : ISensorModel
    {
        public IReadOnlyList<double> Sigmas => [1e-8];

        public void Measure(Kinematics relative, Span<double> values) => values[0] = double.Hypot(relative.X, relative.Y);
    }
}
