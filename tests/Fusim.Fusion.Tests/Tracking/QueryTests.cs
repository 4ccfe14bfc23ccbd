using Fusim.Fusion.Tests.Health;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

/// <summary>What a program can ask of a tracker, and that asking changes nothing.</summary>
public class QueryTests
{
    private static readonly World Lone = Street.With(Rigs.Radar);

    [Test]
    public void Queries_change_nothing([ValueSource(typeof(TrackerOptions), nameof(TrackerOptions.Names))] string name)
    {
        World world = Street.ThreeSensors with { Duration = 6 };
        (List<Track> Tracks, HealthReport Health) Run(bool asks)
        {
            Tracker tracker = Start(world, TrackerOptions.Named(name));
            foreach (Scan scan in world.Scans())
            {
                tracker.AddScan(scan);
                if (!asks)
                    continue;
                tracker.GetTracks(scan.Time.AddSeconds(3), []);
                tracker.GetHealth(scan.Time.AddSeconds(30));
                tracker.GetMatches([]);
            }

            return (tracker.TracksAt(6), tracker.GetHealth());
        }

        var (quiet, asked) = (Run(asks: false), Run(asks: true));

        Assert.That(asked.Tracks, Has.Count.EqualTo(8).And.EqualTo(quiet.Tracks));
        Assert.That(asked.Health.Faults, Is.Empty);
        Assert.That(asked.Health.Sensors["radar"].Sigma, Is.EqualTo(quiet.Health.Sensors["radar"].Sigma));
    }

    [Test]
    public void A_rig_that_has_stopped_is_silent_as_of_a_later_time()
    {
        Tracker tracker = Lone.Track("default", Lone.Scans().Spoil("radar", 8, 20, _ => null)).Tracker;

        // The last scan is at 7.95 s, and a rig that stops as a whole gets three times 0.8 s.
        Assert.That(tracker.GetHealth(Timestamp.FromSeconds(20)).Only("radar", FaultKind.Silent).Time.Seconds, Is.EqualTo(10.35));
        Assert.That(tracker.GetHealth(Timestamp.FromSeconds(10)).Faults, Is.Empty);
    }

    [Test]
    public void A_rig_that_has_stopped_is_silent_while_the_ego_goes_on()
    {
        var tracker = new Tracker(new Rig { Sensors = Lone.Sensors });
        foreach (Scan scan in Lone.Scans())
        {
            tracker.AddEgo(Lone.EgoAt(scan.Time.Seconds));
            if (scan.Time.Seconds < 8)
                tracker.AddScan(scan);
        }

        Assert.That(tracker.GetHealth().Only("radar", FaultKind.Silent).Time.Seconds, Is.EqualTo(10.35));
    }

    [Test]
    public void A_long_pause_of_the_whole_rig_is_dated_when_it_ends()
    {
        Fault fault = Lone.Health(Lone.Scans().Spoil("radar", 8, 14, _ => null)).Only("radar", FaultKind.Silent);

        Assert.That(fault.Time.Seconds, Is.EqualTo(10.35));
        Assert.That(fault.Cleared?.Seconds, Is.InRange(14, 15));
    }

    [Test]
    public void Health_reports_the_estimates_that_the_filter_uses()
    {
        Tracker tracker = (Street.ThreeSensors with { Noise = 2, ClutterPerScan = 3 }).Track("default").Tracker;
        var (used, reported) = (tracker.Sensors[0].Estimate, tracker.GetHealth().Sensors["lidar"]);

        Assert.That(reported.Sigma!.X, Is.EqualTo(2 * Rigs.Lidar.Sigma.X).Within(15).Percent);
        Assert.That(reported.Sigma.X, Is.EqualTo(Math.Sqrt(used.Variances[0])).Within(1e-12));
        Assert.That((reported.DetectionProbability, reported.ClutterPerScan), Is.EqualTo((used.DetectionProbability, used.ClutterPerScan)));
    }

    [Test]
    public void A_track_on_a_circle_has_its_acceleration_and_yaw_rate([Values("default", "ukf-ctrv")] string name)
    {
        // At 10 m/s on a radius of 40 m it turns by 0.25 rad/s, and accelerates at 2.5 m/s² towards the centre.
        Track track = new World(Rigs.Lidar) { Noise = 0, Objects = [World.Circle(40, 10)] }.Track(name).Frames[^1].Tracks.Single();

        Assert.That(track.YawRate, Is.EqualTo(0.25).Within(0.02));
        Assert.That((track.Ax, track.Ay), Is.EqualTo((-2.5 * track.X / 40, -2.5 * track.Y / 40)).Within(0.25));
        Assert.That(track.Age, Is.EqualTo(10));
        Assert.That(track.VarVx * track.VarVy, Is.GreaterThan(track.CovVxVy * track.CovVxVy));
    }

    [Test]
    public void A_tentative_track_keeps_its_id_when_it_is_confirmed()
    {
        var world = new World(Rigs.Lidar) { Objects = [World.Line(20, 0, 5, 0)] };
        TrackerOptions options = TrackerOptions.Named("gnn-kalman");

        Track[] all = [.. world.Track(options with { ReportTentative = true }).TracksAfter(0)];

        // The fourth hit confirms it.
        Assert.That(all.Select(track => track.IsTentative).Take(5), Is.EqualTo(new[] { true, true, true, false, false }));
        Assert.That(all.Where(track => !track.IsTentative), Is.EqualTo(world.Track(options).TracksAfter(0)));
        Assert.That(all.Select(track => track.Id), Is.All.EqualTo(1));
    }

    [Test]
    public void Matches_name_the_track_of_each_detection([Values(2, 1.75)] double time)
    {
        var (tracker, matches) = (new Tracker(new Rig { Sensors = [Rigs.Lidar] }), new List<DetectionMatch>());
        for (int i = 0; i < 20; i++)
            tracker.AddScan(new Scan("lidar", Timestamp.FromSeconds(i * 0.1), new[] { Detection.Lidar(10, 0), Detection.Lidar(30, 5) }));

        Detection[] last = [Detection.Lidar(30.1, 5), Detection.Lidar(-40, 9), Detection.Lidar(10, 0)];
        tracker.AddScan(new Scan("lidar", Timestamp.FromSeconds(time), Timestamp.FromSeconds(2), last));
        tracker.GetMatches(matches);

        Assert.That(matches.Select(match => (match.Detection, match.TrackId)), Is.EqualTo(new[] { (0, 2L), (2, 1L) }));
        Assert.That(matches[0].Residual[0], Is.EqualTo(0.1).Within(0.01));
    }

    private static Tracker Start(World world, TrackerOptions options)
    {
        var tracker = new Tracker(new Rig { Sensors = world.Sensors }, options);
        foreach (EgoState state in world.EgoStates())
            tracker.AddEgo(state);
        return tracker;
    }
}
