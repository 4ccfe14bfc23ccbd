using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Health;

/// <summary>What must not be blamed on a sensor, and what the report says besides faults.</summary>
public class BlameTests
{
    private static readonly World Scene = Street.ThreeSensors;

    [Test]
    public void Two_sensors_in_disagreement_are_both_named()
    {
        World pair = Street.With(Rigs.Lidar, Rigs.Radar);
        Fault fault = pair.Health(pair.ScansWithMount("radar", mount => mount with { YawDeg = 2 })).Only("radar", FaultKind.Misaligned);
        Assert.That(fault.AmbiguousWith, Is.EqualTo("lidar"));
        Assert.That(fault.Action, Does.Contain("ambiguous"));
    }

    [Test]
    public void One_lost_object_is_a_region_to_search_and_no_fault()
    {
        // The car 32 m ahead and 1 m to the right is 30.5 m from the lens: u = 950 + 1200 / 30.5 = 989.
        HealthReport health = Scene.Health(Scene.Scans().Spoil("camera", 5, 20, scan => scan.Keep(d => Math.Abs(d[0] - 989) > 30)));
        Assert.That(health.Faults, Is.Empty);
        MissedRegion region = health.Sensors["camera"].Missed.Single();
        Assert.That((region.X, region.Y), Is.EqualTo((30.5, -1.0)).Within(0.2));
        Assert.That(region.Since.Seconds, Is.EqualTo(5).Within(0.6));
        Assert.That((region.FromDeg, region.ToDeg), Is.EqualTo((-1.88 - 4.7, -1.88 + 4.7)).Within(0.4));

        // Its foot is 1.6 / 30.5 rad below the horizon, less 2° of pitch: v = 530 + 1100 × 0.0175 = 549.
        ImageBox box = region.Box!.Value;
        Assert.That(989.0, Is.InRange(box.Left, box.Right));
        Assert.That(549.0, Is.InRange(box.Top, box.Bottom));
    }

    [Test]
    public void Objects_behind_one_that_is_seen_are_occluded()
    {
        World queue =
            Scene with { Objects = [.. Enumerable.Range(1, 4).Select(i => World.Line(12 * i, 0, 20, 0)), World.Line(20, 8, 20, 0)] };
        HealthReport health = queue.Health(queue.Scans().Spoil("radar", 0, 20, scan => scan.Keep(d => d[0] < 15 || d[1] > 0.2)));
        Assert.That(health.Faults, Is.Empty);
        Assert.That(health.Sensors["radar"].Missed.Select(region => region.Occluded), Is.EqualTo(new[] { true, true, true }));
    }

    [Test]
    public void Ghosts_are_blamed_on_their_source_and_held_back()
    {
        // Six at a time, each at a new place every second.
        var random = new Random(1);
        Detection[] places =
            [.. Enumerable.Range(0, 6 * 22).Select(_ => Detection.Radar(40 + 100 * random.NextDouble(), 0.6 + 2 * random.NextDouble(), 0))];
        Detection Ghost(int index, double time) => places[6 * (int)(time + index / 6.0) + index];

        World standing = Scene with { Ego = null, Objects = [World.Line(20, 7, 0, 0), World.Line(32, -1, 0, 0)] };
        List<Scan> scans = standing.Scans().Spoil("radar", 4, 20, scan =>
            scan with
            {
                Detections =
                (Detection[])[.. scan.Detections.Span, .. Enumerable.Range(0, 6).Select(i => Ghost(i, scan.Time.Seconds))]
            });
        Drive drive = standing.Track("gnn-kalman", scans);
        Fault fault = drive.Tracker.GetHealth().Only("radar", FaultKind.Ghosts);
        var counts =
            drive.Frames.Where(frame => frame.Time.Seconds > 4.5).ToLookup(frame => frame.Time > fault.Time, frame => frame.Tracks.Count);
        Assert.That(counts[false].Average(), Is.GreaterThan(7), "before the fault");
        Assert.That(counts[true].Average(), Is.InRange(2, 2.2), "after it");
    }

    [Test]
    public void A_range_rate_of_the_wrong_sign_is_named_and_turned_round([Values("default", "ukf-ctrv")] string tracker)
    {
        World passing = Scene with { Duration = 10, Objects = [World.Line(15, 4, 24, 0), World.Line(55, -4, 17, 0)] };
        Drive drive = passing.Track(tracker, passing.Scans().Spoil("radar", 0, 10, scan => scan.Change(d => new(d[0], d[1], -d[2]))));
        Fault fault = drive.Tracker.GetHealth().Only("radar", FaultKind.Inconsistent);
        Assert.That(fault.Action, Does.Contain("\"rangeRate\": -1"));
        Assert.That(fault.Time.Seconds, Is.LessThan(5));

        // A track that the wrong rates started may coast on behind a true one, as if hidden, so only those still fed are judged.
        Drive fed = drive with { Frames = [.. drive.Frames.Select(f => new TrackFrame(f.Time, [.. f.Tracks.Where(t => t.Sensors != 0)]))] };
        fed.AssertFollows(0.2, 0.5, from: 6);
    }

    [Test]
    public void Rough_sigmas_are_measured_and_no_fault()
    {
        HealthReport health = Scene.Health((Scene with { Noise = 2 }).Scans());
        Assert.That(health.Faults, Is.Empty);
        Assert.That(health.Sensors["lidar"].Sigma!.X, Is.EqualTo(0.2).Within(20).Percent);
        Assert.That(health.Sensors["radar"].Sigma!.Bearing, Is.EqualTo(0.02).Within(20).Percent);
        Assert.That(health.Sensors["camera"].Sigma!.V, Is.EqualTo(4).Within(20).Percent);
    }

    [Test]
    public void Steady_latency_dropouts_and_clutter_are_measured_and_no_fault()
    {
        var random = new Random(3);
        World cluttered = Street.With(Rigs.Lidar, Rigs.Radar) with { ClutterPerScan = 5 };
        List<Scan> scans = cluttered.Scans()
            .Spoil("lidar", 0, 20, scan => scan.Keep(_ => random.NextDouble() < 0.6) with { Arrival = scan.Time.AddSeconds(0.28) });
        HealthReport health = cluttered.Health(scans);
        Assert.That(health.Faults, Is.Empty);
        SensorHealth lidar = health.Sensors["lidar"];
        Assert.That(lidar.Latency, Is.EqualTo(0.28).Within(1e-6));
        Assert.That(lidar.DetectionProbability, Is.EqualTo(0.6).Within(0.08));
        Assert.That(lidar.ClutterPerScan, Is.EqualTo(3).Within(0.7));
    }

    [Test]
    public void A_short_pause_of_the_whole_rig_is_no_fault() =>
        Assert.That(Scene.Health(Scene.Scans().Where(scan => scan.Time.Seconds is < 8 or > 9.5)).Faults, Is.Empty);

    [Test]
    public void A_sensor_that_sends_a_fifth_of_its_scans_is_silent() =>
        Scene.Health(Scene.Scans().Spoil("radar", 5, 20, scan => (int)(scan.Time.Seconds * 20) % 5 == 0 ? scan : null))
            .Only("radar", FaultKind.Silent);

    [Test]
    public void Switched_off_it_raises_nothing()
    {
        var options = new TrackerOptions { Health = new() { Enabled = false } };
        Assert.That(Scene.Track(options, Scene.Scans().Spoil("radar", 5, 20, _ => null)).Tracker.GetHealth().Faults, Is.Empty);
    }

    [Test]
    public void A_bad_threshold_is_refused_by_name()
    {
        var options = new TrackerOptions { Health = new() { LateSeconds = 0 } };
        Assert.That(() => Scene.Track(options), Throws.TypeOf<SettingException>().With.Message.Contains("health.lateSeconds"));
    }
}
