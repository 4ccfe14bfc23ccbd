using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

public class RefusalTests
{
    private static IEnumerable<TestCaseData> BadRigs =>
    [
        new(Array.Empty<Sensor>(), "sensors", "at least one"),
        new(new[] { Rigs.Lidar, Rigs.Lidar }, "sensors[1].id", "'lidar' is repeated"),
        new(new[] { Rigs.Lidar with { RateHz = 0 } }, "sensors[0].rateHz", "above 0"),
        new(new[] { Rigs.Radar with { Sigma = new() { Bearing = -1 } } }, "sensors[0].sigma.bearing", "sensor 'radar'"),
        new(new[] { Rigs.Camera with { Intrinsics = null } }, "sensors[0].intrinsics", "give fx"),
        new(new[] { Rigs.Camera with { Mount = new() } }, "sensors[0].mount.z", "height"),
        new(new[] { Rigs.Lidar with { Type = SensorType.Custom } }, "sensors[0].type", "Model"),
    ];

    [TestCaseSource(nameof(BadRigs))]
    public void A_bad_rig_is_refused_by_path(Sensor[] sensors, string path, string words)
    {
        var error = Assert.Throws<SettingException>(() => _ = new Tracker(new Rig { Sensors = sensors }));
        Assert.That(error!.Path, Is.EqualTo(path));
        Assert.That(error.Problem, Does.Contain(words));
    }

    [Test]
    public void A_bad_option_is_refused_by_path()
    {
        var options = new TrackerOptions { ProcessNoise = new() { Scale = double.NaN } };
        Assert.That(Assert.Throws<SettingException>(() =>
            _ = new Tracker(new Rig { Sensors = [Rigs.Lidar] }, options))!.Path, Is.EqualTo("processNoise.scale"));
        Assert.That(Assert.Throws<SettingException>(() => TrackerOptions.Named("ukf"))!.Problem, Does.Contain("ukf-ctrv"));
    }

    [Test]
    public void A_bad_scan_is_refused_and_leaves_the_tracks_as_they_were()
    {
        Tracker tracker = new World(Rigs.Lidar) { Duration = 2, Objects = [World.Line(10, 0, 1, 0)] }.Track("default").Tracker;
        (List<Track> before, var now) = (tracker.TracksAt(2), Timestamp.FromSeconds(2));

        Assert.That(() =>
            tracker.AddScan(new Scan("lidr", now, default)), Throws.ArgumentException.With.Message.Contains("use one of: lidar"));
        Assert.That(() => tracker.AddScan(new Scan("lidar", now, new[] { Detection.Lidar(12, double.NaN) })), Throws.ArgumentException);
        Assert.That(tracker.TracksAt(2), Has.Count.EqualTo(1).And.EqualTo(before));
    }

    [Test]
    public void Ego_states_out_of_order_are_refused()
    {
        var tracker = new Tracker(new Rig { Sensors = [Rigs.Lidar] });
        tracker.AddEgo(EgoState.FromOdometry(Timestamp.FromSeconds(2), 1, 0));
        Assert.That(() =>
            tracker.AddEgo(EgoState.FromOdometry(Timestamp.FromSeconds(1), 1, 0)), Throws.ArgumentException.With.Message.Contains("order"));
    }
}
