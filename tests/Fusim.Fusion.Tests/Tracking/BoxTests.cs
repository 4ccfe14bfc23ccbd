using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

/// <summary>Boxes, from exact detections whose answer is known by geometry. The ego stands at the origin.</summary>
public class BoxTests
{
    [Test]
    public void A_box_that_grows_moves_the_centre_and_not_the_velocity()
    {
        // A parked bus from x = 20 to 32, of which first the rear 3 m show and then all.
        var tracker = Of(Rigs.Lidar with { ReferencePoint = ReferencePoint.VisibleBox });
        double fastest = 0;
        for (int i = 0; i <= 60; i++)
        {
            double length = Math.Clamp(3 + (i - 15) * 0.3, 3, 12);
            Add(tracker, "lidar", i * 0.1, Box(20 + length / 2, 6, length, 2.5));
            fastest = Math.Max(fastest, i < 10 ? 0 : tracker.TracksAt(i * 0.1).Max(track => double.Hypot(track.Vx, track.Vy)));
        }

        Track bus = tracker.TracksAt(6).Single();
        Assert.That(fastest, Is.LessThan(0.5));
        Assert.That((bus.X, bus.Y, bus.Shape!.Length!.Value), Is.EqualTo((26, 6, 12)).Within(0.5));
    }

    [Test]
    public void A_side_that_is_never_seen_keeps_its_prior_and_its_doubt()
    {
        // The rear face of a car straight ahead, which drives away at 10 m/s.
        var tracker = Of(Rigs.Lidar with { ReferencePoint = ReferencePoint.Nearest });
        for (int i = 0; i <= 40; i++)
            Add(tracker, "lidar", i * 0.1, Detection.Lidar(20 + i, 0) with { Shape = new() { Class = "car" } });

        Track car = tracker.TracksAt(4).Single();
        Assert.That(car.X - car.Shape!.Length / 2, Is.EqualTo(60).Within(0.1));
        Assert.That(car.Shape.Length, Is.EqualTo(4.4).Within(0.3));
        Assert.That(car.LengthSigma, Is.GreaterThan(0.3));
        Assert.That(car.VarX, Is.GreaterThan(car.LengthSigma * car.LengthSigma / 4));
    }

    [Test]
    public void Many_returns_give_one_track_in_any_order_of_rows()
    {
        // A 12 m lorry at 15 m/s, 2.5 m wide, whose near side is at y = 4.
        Track Follow(Func<IEnumerable<Detection>, IEnumerable<Detection>> order)
        {
            var tracker = Of(Rigs.Radar with { ReferencePoint = ReferencePoint.Outline });
            var random = new Random(1);
            for (int i = 0; i <= 40; i++)
            {
                double rear = 5 + 15 * i * 0.05;
                var side = Enumerable.Range(0, 5).Select(_ => Return(rear + 12 * random.NextDouble(), 4, 15));
                Add(tracker, "radar", i * 0.05, [.. order([.. side, Return(rear, 4 + 2.5 * random.NextDouble(), 15)])]);
            }

            return tracker.TracksAt(2).Single();
        }

        Track lorry = Follow(rows => rows), reversed = Follow(rows => rows.Reverse());

        Assert.That((lorry.X, lorry.Y, lorry.Vx), Is.EqualTo((41, 5.25, 15)).Within(0.7));
        Assert.That(lorry.Shape!.Length, Is.EqualTo(12).Within(1.5));
        Assert.That((reversed.X, reversed.Y, reversed.Vx), Is.EqualTo((lorry.X, lorry.Y, lorry.Vx)).Within(1e-9));
    }

    [Test]
    public void A_lone_radar_reports_what_stands_in_its_way_and_not_the_post_beside_it()
    {
        var tracker = Of(Rigs.Radar with { ReferencePoint = ReferencePoint.Outline });
        for (int i = 0; i <= 40; i++)
            Add(tracker, "radar", i * 0.05, Return(30, 0.3, 0), Return(25, 8, 0));

        Assert.That(tracker.TracksAt(2).Select(track => track.Y), Is.EqualTo(new[] { 0.3 }).Within(1));
    }

    [Test]
    public void A_detectors_car_is_reported_at_once_and_followed_at_two_scans_a_second()
    {
        // 7 m between scans, past a person and a weak box of another class on the same car.
        var tracker = Of(Detector("lidar", 0.25));
        var ids = new HashSet<long>();
        for (int i = 0; i <= 6; i++)
        {
            Add(tracker, "lidar", i * 0.5,
                Scored(10 + 7 * i, 3, "car", 0.8), Scored(10.5 + 7 * i, 3, "truck", 0.35), Scored(24, 4.5, "pedestrian", 0.6));
            ids.Add(tracker.TracksAt(i * 0.5).Single(track => track.Shape!.Class == "car").Id);
        }

        List<Track> ranked = [.. tracker.TracksAt(3).OrderByDescending(track => track.Confidence)];
        Assert.That(ids, Has.Count.EqualTo(1));
        Assert.That(ranked.Select(track => track.Shape!.Class), Is.EqualTo(new[] { "car", "pedestrian", "truck" }));
        Assert.That((ranked[0].X, ranked[0].Vx, ranked[1].X), Is.EqualTo((52, 14, 24)).Within(0.3));
    }

    [Test]
    public void A_vague_detector_neither_drags_nor_doubles_a_sharp_ones_track_but_bridges_its_miss()
    {
        var tracker = Of(Detector("lidar", 0.25), Detector("camera", 1.5));
        for (int i = 0; i <= 6; i++)
        {
            Add(tracker, "lidar", i * 0.5, i < 6 ? [Scored(30, 0, "car", 0.8)] : []);
            Add(tracker, "camera", i * 0.5, Scored(31.5, 0, "car", 0.9), Scored(40, 0, "car", 0.9));
            Assert.That(tracker.TracksAt(i * 0.5).Single().X, Is.EqualTo(30).Within(i < 6 ? 0.01 : 0.5));
        }
    }

    [Test]
    public void A_vague_detector_ranks_what_it_corroborates_higher_and_brings_a_weak_box_out()
    {
        var tracker = Of(Detector("lidar", 0.25), Detector("camera", 1.5));
        Add(tracker, "lidar", 0, Scored(30, 0, "car", 0.6), Scored(30, 15, "car", 0.6), Scored(50, 0, "car", 0.2),
            Scored(50, 15, "car", 0.2));
        Add(tracker, "camera", 0, Scored(31, 0, "car", 0.9), Scored(51, 0, "car", 0.9));

        List<Track> ranked = [.. tracker.TracksAt(0).OrderByDescending(track => track.Confidence)];
        Assert.That(ranked.SelectMany(track => new[] { track.X, track.Y }), Is.EqualTo(new[] { 30, 0, 30, 15, 50, 0 }).Within(0.5));
        Assert.That(ranked[0].Confidence, Is.GreaterThan(ranked[1].Confidence));
    }

    private static Tracker Of(params Sensor[] sensors) => new(new Rig { Sensors = sensors });

    private static Sensor Detector(string id, double sigma) =>
        Rigs.Lidar with { Id = id, RateHz = 2, ReferencePoint = ReferencePoint.Centre, Sigma = new() { X = sigma, Y = sigma } };

    private static void Add(Tracker tracker, string sensor, double time, params Detection[] detections) =>
        tracker.AddScan(new Scan(sensor, Timestamp.FromSeconds(time), detections));

    private static Detection Box(double x, double y, double length, double width, string? name = null) =>
        Detection.Lidar(x, y) with { Shape = new() { Length = length, Width = width, Yaw = 0, Class = name } };

    private static Detection Scored(double x, double y, string name, double score) =>
        (name == "pedestrian" ? Box(x, y, 0.6, 0.6, name) : Box(x, y, 4.5, 1.8, name)) with { Confidence = score };

    private static Detection Return(double x, double y, double vx) =>
        Detection.Radar(double.Hypot(x, y), Math.Atan2(y, x), vx * x / double.Hypot(x, y));
}
