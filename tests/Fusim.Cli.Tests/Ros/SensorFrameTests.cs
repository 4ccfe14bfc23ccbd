using Fusim.Fusion;
using static Fusim.Cli.Tests.Ros.Writing.RosMessages;

namespace Fusim.Cli.Tests.Ros;

/// <summary>Each message type in a frame that makes a wrong sign show, against values worked out by hand.</summary>
public class SensorFrameTests
{
    private static readonly double[] Optical = Turn(-90, 0, -90);

    [Test]
    public void A_mount_is_the_chain_of_transforms_and_its_height_is_above_the_footprint()
    {
        using var bag = new TestBag().Mount("base_link", [0, 0, 0.3], parent: "base_footprint").Mount("roof", [1, 0, 1.5], Turn(90))
            .Mount("lidar", [0.5, 0, 0.2], Turn(45), parent: "/roof")
                .Add("/boxes", 1, Boxes(1, "/lidar", Box([10, 2, -1], [4, 2, 1.5], Turn(30))));
        bag.Import("--ego", "none");

        var (sensor, found) = bag.Only();
        Assert.That(sensor.Mount, Is.EqualTo(new Mount { X = 1, Y = 0.5, Z = 2, YawDeg = 135 }));
        Assert.That(Values(found), Is.EqualTo(new[] { 10, 2 }));
        Assert.That(found.Shape, Is.EqualTo(new ObjectShape { Yaw = 0.523599, Length = 4, Width = 2, Height = 1.5, Z = 0.25 }));
    }

    [Test]
    public void An_upside_down_lidar_has_its_left_and_its_headings_turned_over()
    {
        using var bag = new TestBag().Mount("lidar", [-1, 0, 1], Turn(180, 0, 180))
            .Add("/boxes", 1, Boxes(1, "lidar", Box([10, 2, 0], [4, 2, 2], Turn(30))));
        bag.Import();
        var (sensor, found) = bag.Only();
        Assert.That(new[] { Math.Abs(sensor.Mount.YawDeg), found[0], found[1], found.Shape!.Yaw, found.Shape.Z },
            Is.EqualTo(new[] { 180, 10, -2, -0.523599, 0 }));
    }

    [Test]
    public void Boxes_in_an_optical_frame_are_laid_on_the_ground()
    {
        using var bag = new TestBag().Mount("stereo_optical", [2, 0, 1.5], Optical)
            .Add("/boxes", 1, Boxes(1, "stereo_optical", Box([3, 0.7, 20], [1.8, 1.6, 4.5])));
        bag.Import();
        var (sensor, found) = bag.Only();
        Assert.That(new[] { sensor.Mount.YawDeg, found[0], found[1] }, Is.EqualTo(new[] { 0, 20, -3 }));
        Assert.That(found.Shape, Is.EqualTo(new ObjectShape { Yaw = -1.570796, Length = 1.8, Width = 4.5, Height = 1.6, Z = 0 }));
    }

    [TestCase(0, 0.6, 40, 0.5, -5)]
    [TestCase(180, 0.6, 40, -0.5, -5)]
    [TestCase(0, 0, 50, 0.5, -4)]
    public void A_radar_return_is_on_the_ground_plane(double roll, double sine, double range, double bearing, double rate)
    {
        using var bag = new TestBag().Mount("radar", [3, 0, 0.5], Turn(20, 0, roll))
            .Add("/scan", 1, Returns(1, "radar", Return(0, 0, 0), Return(double.NaN, 0, 0), Return(50, 0.5, -4, Math.Asin(sine))));
        Assert.That(bag.Import().Error, Does.Contain("2 objects of /scan have no position"));
        Assert.That(Values(bag.Only().Detection), Is.EqualTo(new[] { range, bearing, rate }).Within(1e-5));
    }

    [TestCase(1, "", null)]
    [TestCase(-1, "--flip-doppler", "Its Doppler has the other sign")]
    [TestCase(0, "--over-ground", "If its Doppler is compensated")]
    public void Posts_show_a_radars_convention_and_an_option_cures_it(int sign, string cure, string? warning)
    {
        using var bag = new TestBag().Mount("radar", [3, 0, 0.5]);
        for (int step = 0; step < 30; step++)
        {
            double time = 1 + (step / 10.0), rate = -10 * Math.Cos(0.5) * sign;
            bag.Add("/odom", time, Odometry(time, step, 0, 0, 10, 0))
                .Add("/scan", time, Returns(time, "radar", Return(9, 0, 1), Return(20, -0.5, rate), Return(30, 0.5, rate)));
        }

        Assert.That(bag.Import().Error, warning is null ? Is.Empty : Does.Contain(warning).And.Contain(cure));
        Assert.That(bag.Import(warning is null ? [] : [cure, "/scan"]).Error, Is.Empty);
        Assert.That(bag.Only().Detection[2], Is.EqualTo(-8.7758).Within(1e-4));
    }

    [Test]
    public void A_radar_track_keeps_its_relative_velocity_and_its_covariance()
    {
        using var bag = new TestBag().Mount("radar", [3, 0, 0.5], Turn(0, 0, 180)).Add("/odom", 1, Odometry(1, 0, 0, 0, 10, 0))
            .Add("/radar/tracks", 1, RadarTrack(1, "radar", [30, 4, 0], [-2, 1, 0], [0.5f, 0.125f, 0, 0.25f, 0, 9]));
        bag.Import();
        var (sensor, found) = bag.Only();
        Assert.That((sensor.Type, found.SensorTrack.HasValue), Is.EqualTo((SensorType.Objects, true)));
        Assert.That(Values(found), Is.EqualTo(new[] { 30, -4, -2, -1 }));
        Assert.That(found.Covariance, Is.EqualTo(new PositionCovariance(0.5, -0.125, 0.25)));
    }

    [Test]
    public void An_Autoware_track_in_the_map_is_seen_from_the_ego_with_its_twist_along_its_own_heading()
    {
        // The map lies 100 m west of odom. At 1.5 s the ego is at (100, 5) in the map, and heads north at 10 m/s.
        using var bag = new TestBag().Add("/tf", 1, Tf(1, "map", "odom", [100, 0, 0]));
        bag.Add("/odom", 1, Odometry(1, 0, 0, 90, 10, 0)).Add("/odom", 2, Odometry(2, 0, 10, 90, 10, 0))
            .Add("/tracking/objects", 1.5, AutowareTrack(1.5, "map", [97, 25, 1.5], 180, 6));
        bag.Import();
        var found = bag.Only().Detection;
        Assert.That(Values(found), Is.EqualTo(new[] { 20, 3, -10, 6 }));
        Assert.That(found.Shape, Is.EqualTo(new ObjectShape { Class = "truck", Yaw = 1.570796, Length = 8, Width = 2.5, Height = 3 }));
    }

    [Test]
    public void An_Autoware_polygon_becomes_its_smallest_box()
    {
        // A 10 x 5 rectangle along (4, 3), with a corner at the object's position.
        using var bag = new TestBag().Add("/objects", 1, AutowareCluster(1, "base_link", [20, 0, 0.5], (0, 0), (8, 6), (5, 10), (-3, 4)));
        bag.Import();
        var found = bag.Only().Detection;
        Assert.That(new[] { found[0], found[1], found.Shape!.Length, found.Shape.Width, Math.Tan(found.Shape.Yaw!.Value) },
            Is.EqualTo(new[] { 22.5, 5, 10, 5, 0.75 }).Within(1e-5));
        Assert.That(found.Confidence, Is.Null);
    }

    [TestCase("camera_optical", true, 0, 520, 600, 350, 700, 450)]
    [TestCase("camera_link", false, 0, 520, 600, 350, 700, 450)]
    [TestCase("camera", true, 0, 520, 600, 350, 700, 450)]
    [TestCase("camera_optical", true, 180, 480, 300, 150, 400, 250)]
    [TestCase("camera_optical", true, 90, 300, 150, 600, 250, 700)]
    public void A_camera_is_made_level_whichever_frame_it_names(
        string frame, bool optical, double roll, double cx, double left, double top, double right, double bottom)
    {
        using var bag = new TestBag().Mount("body", [2, 0, 1.4], Turn(30, 10, roll))
            .Mount(frame, [0, 0, 0], optical ? Optical : null, "body")
            .Add("/front/camera_info", 1, CameraInfo(1, frame)).Add("/rear/camera_info", 1, CameraInfo(1, "rear", "plumb_bob", 0.3))
            .Add("/yolo/boxes", 1, Boxes2D(1, frame, 650, 400, 100, 100));
        bag.Import();
        var (sensor, found) = bag.Only();
        Assert.That(sensor.Mount, Is.EqualTo(new Mount { X = 2, Z = 1.4, YawDeg = 30, PitchDeg = 10 }));
        Assert.That((sensor.Intrinsics!.Cx, sensor.Intrinsics.Width), Is.EqualTo((cx, roll == 90 ? 600.0 : 1000.0)));
        Assert.That(found.Shape!.Box, Is.EqualTo(new ImageBox(left, top, right, bottom)));
    }

    // A ray 0.4 to the right is drawn at 0.4 (1 - 0.25 x 0.16) = 0.384, or by the fisheye at θ (1 + 0.1 θ²) with θ = atan 0.4.
    [TestCase("plumb_bob", -0.25, 904)]
    [TestCase("equidistant", 0.1, 906.01554)]
    public void A_box_in_a_raw_image_is_undistorted(string model, double k1, double u)
    {
        using var bag = new TestBag().Mount("optical", [2, 0, 1.4], Optical)
            .Add("/camera_info", 1, CameraInfo(1, "optical", model, k1, 0, 0, 0))
            .Add("/boxes", 1, Boxes2D(1, "optical", u, 300, 0, 0));
        Assert.That(bag.Import().Error, Does.Contain("--rectified /boxes"));
        var (sensor, found) = bag.Only();
        Assert.That((found[0] - sensor.Intrinsics!.Cx) / sensor.Intrinsics.Fx, Is.EqualTo(0.4).Within(1e-5));

        bag.Import("--rectified", "/boxes");
        Assert.That((bag.Only().Sensor.Intrinsics!.Fx, bag.Only().Detection[0]), Is.EqualTo((800.0, u)));
    }

    [Test]
    public void What_no_transform_gives_is_marked_as_a_guess()
    {
        using var bag = new TestBag().Add("/odom", 1, Odometry(1, 0, 0, 0, 0, 0)).Add("/boxes", 1, Boxes2D(1, "camera", 500, 400, 10, 10));
        Assert.That(bag.Refusal(), Does.Contain("no one CameraInfo fits it"));

        bag.Add("/camera_info", 1, CameraInfo(1, "camera"));
        Assert.That(bag.Import().Error, Does.Contain("no transform joins 'camera', the frame of /boxes, to base_link"));
        Assert.That(bag.Only().Sensor.Mount, Is.EqualTo(new Mount { Z = 1.5 }));
        Assert.That(bag.Only().Sensor.Guessed, Does.Contain("mount"));
    }

    [Test]
    public void Two_radars_on_one_topic_are_two_sensors()
    {
        using var bag = new TestBag().Mount("left", [0, 1, 0], Turn(90)).Mount("right", [0, -1, 0], Turn(-90))
            .Add("/scan", 1, Returns(1, "left", Return(5, 0, 1))).Add("/scan", 1, Returns(1, "right", Return(6, 0, 1)));
        bag.Import();
        Assert.That(bag.Recording.Rig.Sensors.Select(sensor => (sensor.Id, sensor.Mount.YawDeg)),
            Is.EqualTo(new[] { ("scan_left", 90.0), ("scan_right", -90.0) }));
        Assert.That(bag.Recording.Scans.Select(scan => scan.Detections.Span[0][0]), Is.EqualTo(new[] { 5, 6 }));
    }

    [TestCase("7", "9", 0.6, 9L, 0.6)]
    [TestCase("0", "1", 0.9, null, null)]
    [TestCase("car", "car", 60, null, null)]
    public void Ids_and_scores_that_are_placeholders_are_left_out(string first, string second, double score, long? id, double? confidence)
    {
        using var bag = new TestBag().Add("/boxes", 1, Boxes(
            1, "base_link", Box([5, 0, 0], id: first, kind: "car", score: 0.9), Box([9, 0, 0], id: second, kind: "car", score: score)));
        bag.Import();
        Assert.That((bag.Only().Detection.SensorTrack, bag.Only().Detection.Confidence), Is.EqualTo((id, confidence)));
    }

    private static double[] Values(Detection detection) => [.. Enumerable.Range(0, 4).Select(i => detection[i]).Where(double.IsFinite)];
}
