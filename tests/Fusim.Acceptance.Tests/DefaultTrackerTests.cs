using Fusim.Experiments;
using Fusim.Fusion;
using Fusim.Studies;

namespace Fusim.Acceptance.Tests;

/// <summary>What the default tracker promises, on our own scenarios.</summary>
public class DefaultTrackerTests
{
    private static readonly Sensor Lidar = new() { Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Fov = new() { Range = 90 } };

    [TestCase("camera", "v")]
    [TestCase("radar", "bearing")]
    public void A_sensor_that_lacks_a_value_does_no_harm_and_is_not_blamed(string sensor, string value)
    {
        Scene scene = Scene.Simulate("highway", 1, $"sensors.{sensor}.mistakes.missing.{value}=1");
        string[] others = [.. scene.Recording.Rig.Sensors.Select(each => each.Id).Where(id => id != sensor)];

        var run = Runner.Run(scene.Recording, scene.Truth);

        Assert.That(run.Scores.Gospa, Is.LessThan(1.2 * Runner.Run(scene.Recording, scene.Truth, new() { Sensors = others }).Scores.Gospa));
        Assert.That(run.Health.Faults, Is.Empty);
    }

    [Test]
    public void Cutting_the_recording_leaves_the_earlier_tracks_as_they_were(
        [ValueSource(typeof(TrackerOptions), nameof(TrackerOptions.Names))] string tracker, [Values(1.33, 4.0, 9.27)] double seconds)
    {
        var whole = Scene.Simulate("racing", 3, "duration=12").Recording;
        var (cut, options) = (Timestamp.FromSeconds(seconds), new RunOptions { Tracker = TrackerOptions.Named(tracker) });
        Scan[] arrived = [.. whole.Scans.Where(scan => scan.Arrival <= cut)];
        (Timestamp, Track)[] Rows(Simulation.Recording recording) => [.. Runner.Track(recording, options)
            .Where(frame => frame.Time <= arrived[^1].Arrival).SelectMany(frame => frame.Tracks.Select(track => (frame.Time, track)))];

        Assert.That(Rows(whole with { Scans = arrived }), Is.Not.Empty.And.EqualTo(Rows(whole)));
    }

    [Test]
    public void It_is_consistent_and_beats_the_UKF_on_other_seeds([Values("turn", "highway", "junction", "racing")] string scenario)
    {
        Scene[] scenes = [.. Enumerable.Range(201, 4).Select(seed => Scene.Simulate(scenario, seed))];
        var scores = scenes.Select(scene => scene.Score()).ToArray();

        Assert.That(scores.Select(score => score.Nees), Is.All.InRange(1.4, 2.8));
        Assert.That(scores.Select(score => score.IdSwitches), Is.All.LessThanOrEqualTo(2));
        Assert.That(scores.Average(score =>
            score.Gospa), Is.LessThan(scenes.Average(scene => scene.Score(TrackerOptions.Named("ukf-ctrv")).Gospa)));
    }

    [Test]
    public void A_rough_rig_costs_at_most_a_quarter([Values("turn", "highway", "junction", "racing")] string scenario)
    {
        var scene = Scene.Simulate(scenario, 201);
        Assert.That(
            Scene.RoughRigs.Select(rig => scene.WithRig(rig.Change).Score().Gospa), Is.All.LessThanOrEqualTo(1.25 * scene.Score().Gospa));
    }

    [Test]
    public void A_car_that_brakes_hard_keeps_its_track([ValueSource(typeof(TrackerOptions), nameof(TrackerOptions.Names))] string tracker)
    {
        var scores = Enumerable.Range(1, 4).Select(seed => Scene.Simulate("hard-braking", seed).Score(TrackerOptions.Named(tracker)));
        Assert.That(scores.Select(score => score.IdSwitches), Is.All.Zero);
    }

    [Test]
    public void A_radar_track_with_few_hits_is_held_back_and_a_steady_one_is_not()
    {
        Sensor radar = new() { Id = "radar", Type = SensorType.Radar, RateHz = 20, DetectionProbability = 0.9 };
        IEnumerable<int> Counts(bool hide)
        {
            var (tracker, tracks) = (new Tracker(new Rig { Sensors = [radar] }, new() { HideReflections = hide }), new List<Track>());
            for (int i = 0; i <= 200; i++)
            {
                Detection[] both = [Detection.Radar(30 + i / 20.0, 0, 1), Detection.Radar(40 + i / 20.0, 0.4, 1)];
                tracker.AddScan(new Scan("radar", Timestamp.FromSeconds(i / 20.0), both.AsMemory(0, i % 4 == 0 ? 2 : 1)));
                tracker.GetTracks(Timestamp.FromSeconds(i / 20.0), tracks);
                if (i > 40 && i % 4 == 0)
                    yield return tracks.Count;
            }
        }

        Assert.That(Counts(hide: false), Is.All.EqualTo(2));
        Assert.That(Counts(hide: true), Is.All.EqualTo(1));
    }

    [Test]
    public void A_roadside_LiDAR_picks_up_a_fast_car([Values(20, 45, 70)] double speed)
    {
        var tracker = new Tracker(new Rig { Sensors = [Lidar with { ClutterPerScan = 3 }] });
        var tracks = new List<Track>();
        for (int i = 0; i <= 45; i++)
            tracker.AddScan(new Scan(
                "lidar", Timestamp.FromSeconds(i / 10.0), i < 40 ? [] : new[] { Detection.Lidar(-88 + speed * (i - 40) / 10, 5) }));

        tracker.GetTracks(Timestamp.FromSeconds(4.5), tracks);

        Assert.That(tracks.Select(track => track.Vx), Is.EqualTo(new[] { speed }).Within(0.5));
    }

    [Test]
    public void It_coasts_through_an_occlusion_that_it_can_predict()
    {
        // A car passes behind one that stands 8 m from the LiDAR, and is hidden for 2.5 s.
        List<long>[] Ids(double occludedSeconds)
        {
            var options = new TrackerOptions { Lifecycle = new() { OccludedSeconds = occludedSeconds } };
            var tracker = new Tracker(new Rig { Sensors = [Lidar] }, options);
            var tracks = new List<Track>();
            return [.. Enumerable.Range(0, 100).Select(i =>
            {
                (var now, double y) = (Timestamp.FromSeconds(i / 10.0), 4 * (i / 10.0 - 5));
                tracker.AddScan(new Scan(
                    "lidar", now, Math.Abs(y) < 5 ? [Detection.Lidar(8, 0)] : new[] { Detection.Lidar(8, 0), Detection.Lidar(30, y) }));
                tracker.GetTracks(now, tracks);
                return tracks.Select(track => track.Id).ToList();
            }).ToArray()[10..]];
        }

        Assert.That(Ids(3), Is.All.EqualTo(new[] { 1, 2 }));
        Assert.That(Ids(0)[^1], Is.EqualTo(new[] { 1, 3 }), "without it the car is lost and found under a new id");
    }
}
