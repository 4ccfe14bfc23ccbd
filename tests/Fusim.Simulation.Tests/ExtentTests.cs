using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>Sensors that see only a part of an object. A car is 4.5 by 1.8 by 1.5 m, and a bus 12 by 2.5 by 3.2 m.</summary>
public class ExtentTests
{
    private static ScenarioSensor Boxes => Lidar with { Point = ReportedPoint.VisibleBox, Occlusion = true };

    private static ScenarioSensor Returns => Radar with { Point = ReportedPoint.Outline, Occlusion = true };

    private static ScenarioSensor BoxCamera => Camera with { Shape = new() { Outline = OutlineKind.ImageBox }, Occlusion = true };

    [Test]
    public void The_rig_states_the_point_unless_told_not_to()
    {
        ScenarioSensor[] sensors =
        [
            Lidar, Returns, Objects with { Shape = new() { Outline = OutlineKind.ThreePoints } }, BoxCamera,
            Boxes with { Id = "unstated", StatePoint = false },
        ];
        var rig = Simulator.Run(new() { Duration = 1, Sensors = sensors }, 1).Recording.Rig;

        Assert.That(
            rig.Sensors.Select(sensor => sensor.ReferencePoint),
            Is.EqualTo(new ReferencePoint?[] { ReferencePoint.Centre, ReferencePoint.Outline, ReferencePoint.Nearest, null, null }));
        Assert.That(Enum.GetNames<ReportedPoint>(), Is.EqualTo(Enum.GetNames<ReferencePoint>()));
    }

    // The last car's side lies 2.6 m from the sensor's axis, where beams land 1.5 m apart from 33 m on.
    [TestCase(15, 5, 15, 5, 4.5, 1.8, 0)]
    [TestCase(20, 0, 17.75, 0, 1.8, 0.1, 90)]
    [TestCase(0, 4, 0, 3.1, 4.5, 0.1, 0)]
    [TestCase(60, 3.5, 57.75, 3.5, 1.8, 0.1, 90)]
    public void A_visible_box_covers_the_sides_in_sight(
        double x, double y, double boxX, double boxY, double length, double width, double yaw)
    {
        var seen = Watch(Boxes, 0.01, Parked(x, y)).Detections().Single();

        Assert.That(
            new[] { seen[0], seen[1], seen.Shape!.Length, seen.Shape.Width, Math.Abs(double.RadiansToDegrees(seen.Shape.Yaw!.Value)) },
            Is.EqualTo(new[] { boxX, boxY, length, width, yaw }).Within(1e-9));
    }

    [Test]
    public void A_pillar_splits_a_box_in_two()
    {
        // The pillar's near face, 1 m wide at 5 m, hides x from -1 to 1 of the side at 10 m.
        var scenario = Watch(Boxes, 0.01, Bus(0, 11.25)) with { Obstacles = [new() { X = 0, Y = 5.5, Length = 1, Width = 1 }] };

        var boxes = scenario.Detections().OrderBy(seen => seen[0])
            .SelectMany(seen => new[] { seen[0], seen[1], seen.Shape!.Length!.Value });

        Assert.That(boxes, Is.EqualTo(new[] { -3.5, 10, 5, 3.5, 10, 5 }).Within(0.002));
    }

    [Test]
    public void Only_long_sides_split_at_random()
    {
        var sensor = Boxes with { SplitProbability = 0.3 };

        Assert.That(Watch(sensor, 100, Bus(0, 8)).Scans().MeanCount(), Is.EqualTo(1.3).Within(0.05));
        Assert.That(Watch(sensor, 10, Parked(0, 8)).Scans().MeanCount(), Is.EqualTo(1));
    }

    [Test]
    public void Returns_lie_on_the_near_sides_and_move_as_a_rigid_body()
    {
        var turning = Bus(15, 10) with
        {
            Start = new() { X = 15, Y = 10, Speed = 5 },
            Manoeuvres = [new() { Type = ManoeuvreType.Turn, AngleDeg = 170, Radius = 10 }],
        };
        var scenario = Watch(Returns, 5, turning);
        var truth = scenario.Truth(rateHz: 1000);
        var scans = scenario.Scans().Between(0.1, 4.9);

        Assert.That(scans.MeanCount(), Is.GreaterThan(2));
        foreach (var scan in scans)
        {
            int frame = (int)Math.Round(scan.Time.Seconds * 1000);
            var bus = truth[frame].Objects[0];
            double yawRate = (truth[frame + 1].Objects[0].Yaw!.Value - truth[frame - 1].Objects[0].Yaw!.Value) / 0.002;
            var (sin, cos) = Math.SinCos(bus.Yaw!.Value);
            (double Along, double Across) Own(double dx, double dy) => ((cos * dx) + (sin * dy), (cos * dy) - (sin * dx));
            foreach (var seen in scan.Detections.ToArray())
            {
                double dx = (seen[0] * Math.Cos(seen[1])) - bus.X, dy = (seen[0] * Math.Sin(seen[1])) - bus.Y;
                var (point, radar) = (Own(dx, dy), Own(-bus.X, -bus.Y));
                bool onEnd = Math.Abs(point.Along - Math.CopySign(6, radar.Along)) < 1e-6 && Math.Abs(point.Across) <= 1.25;
                bool onSide = Math.Abs(point.Across - Math.CopySign(1.25, radar.Across)) < 1e-6 && Math.Abs(point.Along) <= 6;
                Assert.That(onEnd || onSide);
                double rate = ((bus.Vx - (yawRate * dy)) * Math.Cos(seen[1])) + ((bus.Vy + (yawRate * dx)) * Math.Sin(seen[1]));
                Assert.That(seen[2], Is.EqualTo(rate).Within(0.01));
            }
        }
    }

    // Square on, the mean is 1 + 0.8 x length x 20 / (20 + range).
    [TestCase("car", 5, 3.88)]
    [TestCase("car", 60, 1.9)]
    [TestCase("bus", 5, 8.68)]
    public void Near_and_long_objects_give_more_returns(string objectClass, double range, double mean)
    {
        var target = Parked(0, range + (objectClass == "bus" ? 1.25 : 0.9)) with { Class = objectClass };

        Assert.That(Watch(Returns, 200, target).Scans().MeanCount(), Is.EqualTo(mean).Within(3).Percent);
    }

    [Test]
    public void A_part_in_view_is_reported_and_the_truth_ignores_its_object(
        [Values(ReportedPoint.Nearest, ReportedPoint.VisibleMiddle, ReportedPoint.VisibleBox, ReportedPoint.Outline)] ReportedPoint point)
    {
        // The bus's centre is at 65°, and the front 4.5 m of its side are within 45°.
        var sensor = Lidar with { Fov = new() { Range = 100, AzimuthDeg = 90 } };
        var scenario = Watch(sensor with { Point = point }, 1, Bus(2.5, 5.25));

        Assert.That(scenario.Scans().Select(scan => scan.Detections.Length), Is.All.Positive);
        Assert.That(scenario.Detections().Values(0), Is.All.InRange(4, 8.5));
        Assert.That(scenario.Detections().Values(1), Is.All.EqualTo(4).Within(1e-9));
        Assert.That(scenario.Truth()[0].Objects.Single().Ignore);
        Assert.That(Watch(sensor with { Point = point }, 1, Bus(-1.5, 5.25)).Detections(), Is.Empty);
    }

    [Test]
    public void A_sensor_of_centres_needs_the_centre_in_view_unless_told_otherwise()
    {
        var sensor = Lidar with { Fov = new() { Range = 100, AzimuthDeg = 90 } };

        Assert.That(Watch(sensor, 0.01, Bus(2.5, 5.25)).Detections(), Is.Empty);
        Assert.That(Watch(sensor with { LeastVisible = 0.3 }, 0.01, Bus(2.5, 5.25)).Detections().Single().Values(),
            Is.EqualTo([2.5, 5.25]));
    }

    [Test]
    public void An_image_box_is_round_the_projected_corners()
    {
        // The car spans x from 20 to 24.5 and y from 2 to 3.8. The camera, 2 m up, looks down on its roof.
        var seen = Watch(BoxCamera, 0.01, Parked(22.25, 2.9)).Detections().Single();

        AssertBox(seen, 960 - (1000 * 3.8 / 20), 540 + (1100 * 0.5 / 24.5), 960 - (1000 * 2 / 24.5), 540 + (1100 * 2.0 / 20));
        Assert.That(seen.Values(), Is.EqualTo(new[] { (seen.Shape!.Box!.Value.Left + seen.Shape.Box.Value.Right) / 2, 650 }).Within(1e-9));
    }

    [Test]
    public void An_image_box_leaves_out_what_is_hidden()
    {
        // At 10 m, a wall hides all that is right of the axis, and a low one hides the bus's rear, at 20 m, up to 1 m.
        var scenario = Watch(BoxCamera, 0.01, Bus(26, 0)) with
        {
            Obstacles =
                [new() { X = 10, Y = -5, Length = 0.01, Width = 10 }, new() { X = 9.5, Y = 0, Length = 1, Width = 9, Height = 1.5 }],
        };

        AssertBox(scenario.Detections().Single(), 960 - (1000 * 1.25 / 20), 540 - (1100 * 1.2 / 20), 960, 540 + (1100 * 1.0 / 20));
    }

    [Test]
    public void An_image_box_is_cut_at_the_edge() =>
        AssertBox(Watch(BoxCamera, 0.01, Bus(2, -3.25)).Detections().Single(), 960 + (1000 * 2.0 / 8), 0, 1919, 1079);

    [Test]
    public void A_camera_reports_no_pixel_outside_its_image([Values] ReportedPoint point)
    {
        var camera = Camera with { Point = point, Sigma = new() { U = 30, V = 30 }, ClutterPerScan = 2, RepeatProbability = 0.5 };
        var passing = Bus(0, 0) with { Start = new() { X = -15, Y = 3, Speed = 2 } };

        var seen = Watch(camera, 20, passing).Detections();

        ImageBox[] boxes = [.. seen.Select(one => one.Shape?.Box ?? new(one[0], one[1], one[0], one[1]))];
        Assert.That(boxes, Has.Length.GreaterThan(450));
        Assert.That(boxes.All(box => box is { Left: >= 0, Top: >= 0, Right: < 1920, Bottom: < 1080 }));
    }

    [Test]
    public void Each_class_may_have_its_own_detection_probability()
    {
        var sensor = Lidar with { DetectionProbability = 0.9, DetectionByClass = new Dictionary<string, double> { ["Bus"] = 0.4 } };

        Assert.That(Watch(sensor, 300, Bus(20, 0)).Scans().MeanCount(), Is.EqualTo(0.4).Within(0.03));
        Assert.That(Watch(sensor, 300, Parked(20, 0)).Scans().MeanCount(), Is.EqualTo(0.9).Within(0.03));
        var misspelt = sensor with { DetectionByClass = new Dictionary<string, double> { ["buss"] = 0.4 } };
        Assert.That(Assert.Throws<SettingException>(Watch(misspelt, 1).Validate)!.Path, Is.EqualTo("sensors[0].detectionByClass.buss"));
    }

    [Test]
    public void A_wrong_class_lasts_a_second()
    {
        var sensor = Lidar with { Shape = new() { Class = true, WrongClassProbability = 0.2 } };

        string?[] classes = [.. Watch(sensor, 999.95, Bus(20, 0)).Detections().Select(seen => seen.Shape!.Class)];

        Assert.That(classes.Share(name => name == "truck"), Is.EqualTo(0.2).Within(0.04));
        Assert.That(classes.Chunk(10).All(second => second.Distinct().Count() == 1));
    }

    [Test]
    public void A_swaying_camera_pitches_by_its_sigma()
    {
        double[] rows = Watch(Camera with { PitchSwayDeg = 0.2 }, 100, Parked(80, 0)).Detections().Values(1);

        Assert.That(rows.Spread(), Is.EqualTo(1100 * double.DegreesToRadians(0.2)).Within(3).Percent);
    }

    [Test]
    public void The_truth_ignores_hidden_objects_if_told_to([Values] bool ignoreHidden)
    {
        var scenario = Watch(Returns, 0.01, Bus(20, 0), Parked(40, 0)) with { IgnoreHidden = ignoreHidden };

        Assert.That(
            scenario.Truth()[0].Objects.Select(item => (item.Occluded, item.Ignore)), Is.EqualTo([(false, false), (true, ignoreHidden)]));
    }

    private static Target Bus(double x, double y) => Parked(x, y) with { Class = "bus" };

    private static void AssertBox(Detection seen, params double[] expected)
    {
        var (left, top, right, bottom) = seen.Shape!.Box!.Value;
        Assert.That(new[] { left, top, right, bottom }, Is.EqualTo(expected).Within(0.05));
    }
}
