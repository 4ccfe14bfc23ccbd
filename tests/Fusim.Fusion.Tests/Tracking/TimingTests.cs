using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

/// <summary>Scans and ego states that come together, twice, early, late or not at all.</summary>
[EveryTracker]
public class TimingTests(string tracker)
{
    private static readonly World Road = new(Rigs.Lidar, Rigs.Radar)
    {
        Ego = World.Line(0, 0, 20, 0),
        Objects = [World.Line(30, 0, 21, 0), World.Line(-10, 3.5, 24, 0)],
    };

    [Test]
    public void Two_sensors_share_a_timestamp()
    {
        Drive drive = (Road with { Stagger = 0 }).Track(tracker);

        drive.AssertFollows(0.15, 0.7);
        Assert.That(drive.Tracker.DroppedScans, Is.Zero);
        Assert.That(drive.Frames[^1].Tracks.Select(track => track.Sensors), Is.All.EqualTo(0b11));
    }

    [Test]
    public void A_scan_that_comes_twice_is_used_once()
    {
        List<Scan> scans = Road.Scans();

        Drive drive = Road.Track(tracker, [.. scans, scans[40], scans[90] with { Arrival = scans[90].Time.AddSeconds(0.15) }]);

        drive.AssertSameAs(Road.Track(tracker), 0);
        Assert.That(drive.Tracker.DroppedScans, Is.EqualTo(2));
    }

    [Test]
    public void A_scan_before_the_first_ego_row_uses_the_pose_carried_back() =>
        Road.Track(tracker, ego: Road.EgoStates().Skip(50)).AssertSameAs(Road.Track(tracker), 1e-6);

    [Test]
    public void A_scan_later_than_the_history_reaches_is_dropped_and_counted()
    {
        List<Scan> scans = Road.Scans();
        Scan late = scans[60] with { Arrival = scans[60].Time.AddSeconds(5) };
        scans.RemoveAt(60);

        Drive drive = Road.Track(tracker, [.. scans, late]);

        drive.AssertSameAs(Road.Track(tracker, scans), 0);
        Assert.That(drive.Tracker.DroppedScans, Is.EqualTo(1));
    }

    [Test]
    public void After_a_gap_of_a_minute_tracking_starts_afresh()
    {
        World world = Road with { Duration = 72, Objects = [World.Line(30, 0, 20.2, 0)] };

        Drive drive = world.Track(tracker, world.Scans().Where(scan => scan.Time.Seconds is < 5 or > 65));

        Assert.That(drive.Frames.Where(frame => frame.Time.Seconds is > 8 and < 65).SelectMany(frame => frame.Tracks), Is.Empty);
        drive.AssertFollows(0.15, 0.7, from: 66.5);
    }

    [Test]
    public void No_detections_give_no_tracks([Values] bool emptyScans) =>
        Assert.That((Road with { Objects = [] }).Track(tracker, emptyScans ? null : []).TracksAfter(0), Is.Empty);

    [Test]
    public void The_egos_yaw_wraps_between_two_rows()
    {
        // The ego weaves about due west, so its yaw jumps between +π and -π.
        var world = new World(
            Rigs.Lidar, Rigs.Radar)
        { Noise = 0, Ego = time => new(-5 * time, 0.2 * Math.Sin(3 * time)), Objects = [_ => new(-30, 15)] };
        Assert.That(world.EgoStates().Select(state => Math.Sign(state.Yaw)).Distinct(), Has.Exactly(2).Items);

        world.Track(tracker).AssertFollows(0.05, 0.1);
    }

    [Test]
    public void Odometry_alone_gives_the_tracks_that_the_pose_gives()
    {
        // A left bend that starts at the origin heading along x, as dead reckoning does.
        World world =
            Road with { Ego = time => new(60 * Math.Sin(time / 6), 60 - 60 * Math.Cos(time / 6)), Objects = [World.Line(20, 5, 6, 3)] };
        var odometry = world.EgoStates().Select(state => EgoState.FromOdometry(state.Time, state.Speed, state.YawRate));

        world.Track(tracker, ego: odometry).AssertSameAs(world.Track(tracker), 1e-4);
    }

    [Test]
    public void Dead_reckoning_does_not_drift_at_a_standstill_but_follows_a_creep([Values(0, 0.2)] double speed)
    {
        // Integrated for a minute, the gyro's bias alone would move a post 30 m ahead by 1.8 m.
        var (fusion, random) = (new Tracker(new Rig { Sensors = [Rigs.Lidar with { Mount = new() }] }, TrackerOptions.Named(tracker)),
            new Random(1));
        for (int i = 0; i <= 600; i++)
        {
            (Timestamp time, double bias) = (Timestamp.FromSeconds(i * 0.1), speed == 0 ? 0.001 : 0);
            fusion.AddEgo(EgoState.FromOdometry(time, speed + 0.1 * (random.NextDouble() - 0.5),
                bias + 0.001 * (random.NextDouble() - 0.5)));
            fusion.AddScan(new Scan("lidar", time, new[] { Detection.Lidar(30 - speed * i * 0.1, 0) }));
        }

        Track post = fusion.TracksAt(60).Single();
        Assert.That((post.X, post.Y), Is.EqualTo((30, 0)).Within(0.2));
    }

    [Test]
    public void Late_scans_end_in_the_state_of_scans_in_order_and_change_no_id()
    {
        // What is learnt about sensors is not rewound, so it is switched off for an exact comparison.
        TrackerOptions options = TrackerOptions.Named(tracker) with { LearnSensors = false, Calibration = CalibrationKind.None };
        (World world, var random) = (Road with { ClutterPerScan = 2 }, new Random(5));
        Scan[] scans = [.. world.Scans().Where(scan => scan.Time.Seconds < 9.8)];

        Drive late = world.Track(options, scans.Select(scan => scan with { Arrival = scan.Time.AddSeconds(0.19 * random.NextDouble()) }));

        static double[] State(Drive drive) =>
            [.. drive.Frames[^1].Tracks.OrderBy(track => track.X).SelectMany(t => new[] { t.X, t.Y, t.Vx, t.Vy, t.VarX, t.CovXY, t.VarY })];
        Assert.That(State(late), Is.EqualTo(State(world.Track(options, scans))).Within(1e-9));
        Assert.That(late.Tracker.DroppedScans, Is.Zero);
        late.AssertFollows(0.3, 0.9, from: 0.8);
    }
}
