using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Tests.Imaging;

/// <summary>A LiDAR and a camera at the origin, with boxes worked out here for a car that heads along x.</summary>
public class ImagingTests
{
    private static readonly CameraIntrinsics Lens = new() { Fx = 700, Fy = 700, Cx = 600, Cy = 200, Width = 1200, Height = 400 };
    private static readonly ObjectShape Solid = new() { Class = "car", Length = 4, Width = 2, Height = 1.5, Yaw = 0 };

    private static readonly Rig Rig = new()
    {
        Sensors =
        [
            new() { Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Fov = new() { Range = 80 }, Sigma = new() { X = 0.2, Y = 0.2 } },
            new()
            {
                Id = "camera",
                Type = SensorType.Camera,
                RateHz = 10,
                Mount = new() { Z = 1.5 },
                Fov = new() { Range = 100 },
                Intrinsics = Lens,
            },
        ],
    };

    private static IReadOnlyList<string> Names => TrackerOptions.Names;

    [Test]
    public void A_cuboid_projects_to_the_box_worked_out_by_hand()
    {
        var camera = new Pinhole(Lens, new Mount { Z = 1.5 });

        // From 10 to 14 m ahead and from 1 to 3 m to the left.
        Assert.That(camera.Outline(new Cuboid(12, 2, 0, 0, 4, 2, 1.5)), Is.EqualTo(new ImageBox(390, 200, 550, 305)));
        Assert.That(camera.Outline(new Cuboid(0, -3, 0, 0, 14, 2, 1.5)), Is.EqualTo(new ImageBox(800, 200, 1199, 399)));
        Assert.That(camera.Outline(new Cuboid(-12, 0, 0, 0, 4, 2, 1.5)), Is.Null);
    }

    [Test]
    public void A_pitched_camera_sees_its_axis_at_the_principal_point_and_locates_what_it_projects()
    {
        var camera = new Pinhole(Lens, new Mount { Z = 2, PitchDeg = 45 });
        var (u, v, depth) = camera.Project(3, 1, 0.5);

        Assert.That(camera.Project(2, 0, 0), Is.EqualTo((600.0, 200.0, Math.Sqrt(8))).Within(1e-9));
        Assert.That(camera.Locate(u, v, depth), Is.EqualTo((3.0, 1.0, 0.5)).Within(1e-9));
    }

    [TestCaseSource(nameof(Names))]
    public void A_car_on_a_hill_above_the_horizon_is_one_track_with_the_cameras_box(string name)
    {
        var frames = Drive(30, frame => ([Lidar(40 + 0.5 * frame, z: 2)], [Camera(40 + 0.5 * frame, z: 2)]), name);

        var track = frames[^1].Single();
        Assert.That(frames.SelectMany(tracks => tracks).Select(item => item.Id), Is.All.EqualTo(track.Id));
        Assert.That((track.X, track.Y, track.Vx), Is.EqualTo((54.5, 0.0, 5.0)).Within(0.3));
        Assert.That(track.Sensors, Is.EqualTo(0b11));
        Assert.That(track.Shape! with { Box = null }, Is.EqualTo(Solid with { Z = 2 }));
        Assert.That(track.Shape!.Box!.Value.Overlap(BoxAt(54.5, 2)), Is.GreaterThan(0.99));
    }

    [Test]
    public void A_car_that_only_the_camera_sees_is_placed_by_its_height_and_keeps_its_id_when_the_lidar_finds_it()
    {
        var frames = Drive(45, frame => (frame < 30 ? [] : [Lidar(70 - frame, z: -1)], [Camera(70 - frame, z: -1)]));

        Assert.That(frames[14].Single().X, Is.EqualTo(56).Within(3));
        Assert.That(frames[29].Single().X, Is.EqualTo(41).Within(2));
        Assert.That(frames[29].Single().Vx, Is.EqualTo(-10).Within(2));
        Assert.That(frames[^1].Single().X, Is.EqualTo(26).Within(0.3));
        Assert.That(frames[^1].Single().Id, Is.EqualTo(frames[0].Single().Id));
    }

    [Test]
    public void A_tall_vehicle_that_the_camera_took_for_a_near_one_keeps_its_id_when_the_lidar_finds_it()
    {
        // Twice a car's size at 62 m looks like a car at 32 m.
        var tall = Solid with { Width = 4, Height = 3, Z = -1.5 };
        var frames = Drive(30, frame => (frame < 15 ? [] : [Lidar(62) with { Shape = tall }], [Camera(32)]));

        Assert.That((frames[14].Single().X, Math.Sqrt(frames[14].Single().VarX)), Is.EqualTo((32.0, 0.15 * 32)).Within(0.5));
        Assert.That(frames[^1].Single().X, Is.EqualTo(62).Within(0.5));
        Assert.That(frames.Select(tracks => tracks.Single().Id), Is.All.EqualTo(1));
    }

    [Test]
    public void A_sensor_with_no_scores_keeps_a_track_that_the_scoring_one_has_lost()
    {
        var frames = Drive(40, frame => (frame < 10 ? [Lidar(20)] : [], [Detection.Camera(600, 200 + 700 * 1.5 / 20)]));

        Assert.That(frames.Select(tracks => tracks.Count), Is.All.EqualTo(1));
    }

    [Test]
    public void A_coasting_track_has_no_box_and_keeps_its_id()
    {
        var frames = Drive(20, frame => frame is >= 10 and < 15 ? ([], []) : ([Lidar(20)], [Camera(20)]));

        Assert.That(frames[10].Single().Shape, Is.EqualTo(Solid));
        Assert.That(frames[15].Single().Shape!.Box, Is.Not.Null);
        Assert.That(frames[15].Single().Id, Is.EqualTo(frames[9].Single().Id));
    }

    [TestCase(0.98, 0.5, 20)]
    [TestCase(0.2, 0.5, 0)]
    [TestCase(0.2, 0.01, 20)]
    public void A_sure_detection_is_reported_at_once_and_a_doubtful_one_never(double confidence, double even, int reported)
    {
        var options = new TrackerOptions { Lifecycle = new() { EvenConfidence = even } };
        var frames = Drive(20, _ => ([Lidar(20) with { Confidence = confidence }], null), options);

        Assert.That(frames.Sum(tracks => tracks.Count), Is.EqualTo(reported));
    }

    [TestCase(0, 1)]
    [TestCase(10, 99)]
    public void Backwards_headings_are_outvoted_or_overruled_by_the_motion(double speed, int backwardsUntil)
    {
        var frames = Drive(20, frame =>
            ([Lidar(20 + speed * frame / 10) with { Shape = Solid with { Yaw = frame < backwardsUntil || frame % 5 == 4 ? Math.PI : 0 } }],
                null));

        Assert.That(frames[8..].Select(tracks => tracks.Single().Yaw), Is.All.EqualTo(0).Within(1e-5));
    }

    [Test]
    public void Sizes_are_averaged_and_a_stray_class_is_outvoted()
    {
        var frames = Drive(4, frame =>
            ([Lidar(20) with { Shape = new() { Class = frame == 3 ? "truck" : "van", Length = 4 + frame } }], null));

        Assert.That(frames[^1].Single().Shape, Is.EqualTo(new ObjectShape { Class = "van", Length = 5.5 }));
    }

    [Test]
    public void Scans_with_shapes_allocate_nothing_once_warm()
    {
        var tracker = new Tracker(Rig);
        Detection[] solids = [Lidar(20)], boxes = [Camera(20)];
        long before = 0;
        for (int frame = 0; frame < 200; frame++)
        {
            before = frame == 100 ? GC.GetAllocatedBytesForCurrentThread() : before;
            tracker.AddScan(new Scan("lidar", Timestamp.FromSeconds(frame / 10.0), solids));
            tracker.AddScan(new Scan("camera", Timestamp.FromSeconds(frame / 10.0), boxes));
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    private static Detection Lidar(double x, double z = 0) =>
        Detection.Lidar(x, 0) with { Confidence = 0.95, Shape = Solid with { Z = z } };

    private static Detection Camera(double x, double z = 0) =>
        Detection.Camera(600, BoxAt(x, z).Bottom) with { Confidence = 0.95, Shape = new() { Box = BoxAt(x, z) } };

    // The near face is 2 m before the centre. The far one shows above it on a lower road, and below it on a high one.
    private static ImageBox BoxAt(double x, double z)
    {
        double near = 700 / (x - 2), far = 700 / (x + 2), drop = 1.5 - z;
        return new ImageBox(600 - near, 200 - Math.Max(z * near, z * far), 600 + near, 200 + Math.Max(drop * near, drop * far));
    }

    private static List<Track>[] Drive(int frames, Func<int, (Detection[] Lidar, Detection[]? Camera)> scans, string name = "default") =>
        Drive(frames, scans, TrackerOptions.Named(name));

    private static List<Track>[] Drive(int frames, Func<int, (Detection[] Lidar, Detection[]? Camera)> scans, TrackerOptions options)
    {
        var tracker = new Tracker(Rig, options);
        var result = new List<Track>[frames];
        for (int frame = 0; frame < frames; frame++)
        {
            var (time, (solids, boxes)) = (Timestamp.FromSeconds(frame / 10.0), scans(frame));
            tracker.AddScan(new Scan("lidar", time, solids));
            if (boxes is not null)
                tracker.AddScan(new Scan("camera", time, boxes));
            tracker.GetTracks(time, result[frame] = []);
        }

        return result;
    }
}
