using System.Numerics;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Methods;

public class RacingTests
{
    private static readonly Rig LidarAndRadar =
        new() { Sensors = [Rigs.Lidar, Rigs.Radar with { Fov = new() { Range = 150, AzimuthDeg = 90 } }] };

    /// <summary>Every detection shows at once, and only the counter ends a track.</summary>
    private static TrackerOptions Options => TrackerOptions.Named("racing-ekf") with
    {
        MergeTracks = false,
        Lifecycle = new() { Kind = LifecycleKind.Counter, ConfirmHits = 1, CoastSeconds = 60 },
    };

    private static DrivableArea North => new() { CentreLine = [[20, -100], [20, 100]], Width = 10 };

    [TestCase(0.104, 0.10)]
    [TestCase(0.106, 0.11)]
    [TestCase(-0.104, -0.10)]
    public void A_scan_snaps_to_the_nearest_tick_but_keeps_its_own_ego_pose(double measured, double tick)
    {
        var tracker = new Tracker(LidarAndRadar, Options with { ScanTiming = ScanTiming.Snap });
        tracker.AddEgo(new EgoState(default, 0, 0, 0, 70, 0));
        tracker.AddScan(Lidar(measured, (30, 0)));

        Assert.That(tracker.TracksAt(tick).Single().X, Is.EqualTo(70 * measured + 30).Within(1e-9));
    }

    [Test]
    public void Each_sensor_has_its_own_longest_delay()
    {
        SensorSettings[] settings = [new() { LongestDelay = 0.2 }, new() { Id = "lidar", LongestDelay = 0.4 }];
        var tracker = new Tracker(LidarAndRadar, Options with { Sensors = settings });
        tracker.AddScan(Lidar(0, (30, 0)) with { Arrival = Timestamp.FromSeconds(0.4) });
        tracker.AddScan(new Scan("radar", Timestamp.FromSeconds(0.2), Timestamp.FromSeconds(0.41), new[] { Detection.Radar(60, 0) }));
        tracker.AddScan(Lidar(0.1, (90, 0)) with { Arrival = Timestamp.FromSeconds(0.51) });

        Assert.That(tracker.TracksAt(0.6).Select(track => track.X), Is.EqualTo([30.0]).Within(0.01));
        Assert.That(tracker.DroppedScans, Is.EqualTo(2));
    }

    [TestCase(2.9, 0)]
    [TestCase(3.1, 1)]
    public void The_history_reaches_three_seconds(double late, int dropped)
    {
        var tracker = new Tracker(LidarAndRadar, TrackerOptions.Named("racing-ekf"));
        for (int i = 0; i <= 100; i++)
            tracker.AddScan(Lidar(i / 10.0, (30, 0)));
        tracker.AddScan(new Scan("radar", Timestamp.FromSeconds(10 - late), Timestamp.FromSeconds(10), new[] { Detection.Radar(30, 0) }));

        Assert.That(tracker.DroppedScans, Is.EqualTo(dropped));
    }

    [Test]
    public void The_ego_low_pass_smooths_noise_and_does_not_trail()
    {
        var (world, random, filter) = (new World { Ego = World.Circle(100, 70) }, new Random(1), new EgoLowPass(0.1));
        var errors = Enumerable.Range(0, 3000).Select(i => world.EgoAt(i / 100.0)).Select(truth =>
        {
            EgoState smooth =
                filter.Smooth(truth with { X = truth.X + random.NextDouble() - 0.5, Yaw = truth.Yaw + 0.01 * (random.NextDouble() - 0.5) });
            return (X: smooth.X - truth.X, Yaw: Math.IEEERemainder(smooth.Yaw - truth.Yaw, Math.Tau));
        }).ToArray()[100..];

        // A first-order filter that keeps a share k passes √((1 - k) / (1 + k)) of white noise.
        double passed = Math.Sqrt(Math.Tanh(0.05) / 12);
        Assert.That(Math.Sqrt(errors.Average(error => error.X * error.X)), Is.EqualTo(passed).Within(20).Percent);
        Assert.That(Math.Sqrt(errors.Average(error => error.Yaw * error.Yaw)), Is.EqualTo(0.01 * passed).Within(20).Percent);
    }

    [Test]
    public void The_buffers_come_off_the_inside_and_the_outside_either_way_round([Values(1, -1)] int way)
    {
        Complex centre = new(500_000, 5_000_000);
        Complex At(double radius, double degrees) => centre + Complex.FromPolarCoordinates(radius, way * double.DegreesToRadians(degrees));
        var line = new CentreLine(new DrivableArea
        {
            CentreLine = [.. Enumerable.Range(0, 360).Select(degrees => new[] { At(200, degrees).Real, At(200, degrees).Imaginary })],
            Closed = true,
            Width = 16,
            InnerBuffer = 0.5,
            OuterBuffer = 1.5,
        });
        foreach (double degrees in new[] { 0, 77.3, 180, 359.5 })
        {
            bool Inside(double radius) => line.Near(At(radius, degrees).Real, At(radius, degrees).Imaginary) is { Inside: true };
            Assert.That(new[] { 0, 192.4, 192.6, 206.4, 206.6, 400 }.Select(Inside), Is.EqualTo([false, false, true, true, false, false]));
        }
    }

    [TestCase(50, 3.9, true)]
    [TestCase(50, 4.1, false)]
    [TestCase(50, -1.1, false)]
    [TestCase(-0.1, 0, false)]
    [TestCase(100.1, 0, false)]
    public void An_open_road_has_its_points_own_edges_and_ends(double x, double y, bool inside) =>
        Assert.That(
            new CentreLine(new() { CentreLine = [[0, 0, 2, 1], [0, 0, 2, 1], [100, 0, 6, 1]] }).Near(x, y)?.Inside, Is.EqualTo(inside));

    [Test]
    public void A_track_starts_only_on_the_road_along_it_at_a_share_of_the_egos_speed()
    {
        var tracker = new Tracker(LidarAndRadar, Options with { DrivableArea = North });
        tracker.AddEgo(new EgoState(default, 0, 0, 0, 50, 0));
        tracker.AddScan(Lidar(0, (14, 0), (22, 0), (26, 30)));

        Track track = tracker.TracksAt(0).Single();
        Assert.That(new[] { track.X, track.Vx, track.Vy, track.Yaw }, Is.EqualTo([22, 0, 40, Math.PI / 2]).Within(1e-9));
    }

    [Test]
    public void The_centre_lines_heading_steadies_the_velocity_across_it([Values] FilterKind filter)
    {
        var world = new World(Rigs.Lidar) { Objects = [World.Line(21, -50, 0, 10)] };
        double Across(double? sigma) => world.Track(Options with { Filter = filter, DrivableArea = North with { HeadingSigma = sigma } })
            .TracksAfter(1).Average(track => Math.Abs(track.Vx));

        Assert.That(Across(0.005), Is.LessThan(0.5 * Across(null)));
    }

    [Test]
    public void Overlapping_detections_merge_into_their_mean_along_a_chain()
    {
        var tracker = new Tracker(LidarAndRadar, Options with { MergeDistance = 5.1 });
        tracker.AddScan(Lidar(0, (30, 3), (60, 0), (38, 0), (65.2, 0), (34, 0)));

        Assert.That(tracker.TracksAt(0).SelectMany(track => new[] { track.X, track.Y }), Is.EqualTo([34, 1, 60, 0, 65.2, 0]).Within(1e-9));
    }

    [Test]
    public void Bearings_merge_the_short_way_round()
    {
        var tracker = new Tracker(new Rig { Sensors = [Rigs.Radar] }, Options with { MergeDistance = 2 });
        tracker.AddScan(new Scan("radar", default, new[] { Detection.Radar(30, 3.13, 1), Detection.Radar(30, -3.13) }));

        Assert.That(tracker.TracksAt(0).Single().X, Is.EqualTo(-30).Within(1e-6));
    }

    [TestCase(1, null, 5)]
    [TestCase(4, null, 11)]
    [TestCase(4, 5, 20)]
    [TestCase(30, null, 25)]
    public void The_counter_says_at_which_miss_in_view_a_track_ends(int hits, int? gain, int misses)
    {
        var tracker = new Tracker(LidarAndRadar, Options with { Sensors = [new() { Type = SensorType.Lidar, CounterGain = gain }] });
        int scan = 0;
        for (; scan == 0 || tracker.TracksAt((scan - 1) / 1000.0).Count == 1; scan++)
        {
            // The object is behind the radar, whose scans count for nothing.
            tracker.AddScan(new Scan("radar", Timestamp.FromSeconds(scan / 1000.0), default));
            tracker.AddScan(Lidar(scan / 1000.0, scan < hits ? [(-30, 0)] : []));
        }

        Assert.That(scan - hits, Is.EqualTo(misses));
    }

    private static Scan Lidar(double time, params (double X, double Y)[] places) =>
        new("lidar", Timestamp.FromSeconds(time), Array.ConvertAll(places, place => Detection.Lidar(place.X, place.Y)));
}
