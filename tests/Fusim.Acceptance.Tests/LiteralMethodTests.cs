using System.Text.Json.Nodes;
using Fusim.Experiments;
using Fusim.Experiments.Methods;
using Fusim.Formats;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Acceptance.Tests;

/// <summary>
/// A paper's literal method has fusim's additions off. A test of behaviour also switches its addition back on, to show that its scene
/// would have revealed it.
/// </summary>
[TestFixtureSource(typeof(TrackerLibrary), nameof(TrackerLibrary.Methods))]
public class LiteralMethodTests(string method)
{
    private const double Period = 0.04, Sigma = 0.05;

    private static readonly Folders Files = new(Repository.Root);

    private readonly string paper = TrackerLibrary.PaperOf(method);

    [Test]
    public void Its_name_gives_what_its_file_gives()
    {
        var byName = TrackerFile.ToDocument(TrackerFile.Load(paper));
        Assert.That(byName.ToJsonString(), Is.EqualTo(TrackerFile.ToDocument(Files.Tracker(paper + ".json")).ToJsonString()));
        Assert.That((string?)byName["base"], Is.EqualTo(method));
    }

    [Test]
    public void Its_settings_switch_off_every_addition()
    {
        TrackerOptions literal = TrackerFile.Load(paper);
        bool[] parts = [literal.MergeTracks, literal.Health.Discount, literal.LearnSensors, literal.ClassMotion, literal.HideReflections];
        Assert.That(parts, Is.All.False);
        Assert.That(new[] { literal.StraySigma, literal.ObjectErrorSeconds, literal.Lifecycle.MemorySeconds }, Is.All.Zero);
        Assert.That(literal.Calibration, Is.EqualTo(method == "convergence" ? CalibrationKind.Projection : CalibrationKind.None));
        Assert.That(literal.LateScans, Is.EqualTo(method == "racing-ekf" ? LateScanPolicy.Replay : LateScanPolicy.Drop));
    }

    [Test]
    public void Its_page_names_every_setting_that_differs_from_the_named_method()
    {
        string page = File.ReadAllText(Repository.PathTo("docs", "methods", method + ".md"));
        var differences = TrackerFile.ToDocument(TrackerFile.Load(paper)).Where(member => member.Key is not ("version" or "base"));
        var paths = differences.SelectMany(member => member.Value is JsonObject nested
            ? nested.Select(inner => $"{member.Key}.{inner.Key}")
            : [member.Key]);
        Assert.That(paths.Where(path => !page.Contains($"`{path}", StringComparison.Ordinal)), Is.Empty);
    }

    // A linear Kalman filter's covariance does not depend on the measured values, unless something adapts the noise to them.
    [TestCase("straySigma=0.35")]
    [TestCase("health.discount=true")]
    public void It_keeps_to_the_stated_noise_of_a_sensor_that_scatters_more(string addition)
    {
        string[] linear = ["motion=cv", "noiseLevels=[]", "calibration=none", "gate=100", "processNoise.lateralAcceleration=1",
            "processNoise.acceleration=1"];
        double Variance(double scatter, params string[] changes)
        {
            var random = new Random(1);
            Detection Seen(double time) => Detection.Lidar(20 + time + scatter * Noise(), scatter * Noise());
            double Noise() => Math.Sqrt(12) * (random.NextDouble() - 0.5);
            return Follow(SensorType.Lidar, 10, time => [Seen(time)], [.. linear, .. changes]).Single().VarX;
        }

        Assert.That(Variance(8 * Sigma), Is.EqualTo(Variance(Sigma)).Within(1e-6).Percent);
        Assert.That(Variance(8 * Sigma, addition), Is.GreaterThan(2 * Variance(Sigma)));
    }

    [Test]
    public void It_keeps_two_tracks_on_a_car_that_a_radar_reports_twice()
    {
        // Karle's own merging of detections would hide the addition.
        int Tracks(params string[] changes) => Follow(
            SensorType.Radar, 3, time => [Detection.Radar(20 + 5 * time, 0, 5), Detection.Radar(21 + 5 * time, 0, 5)],
            ["mergeDistance=0", .. changes]).Count;

        Assert.That(Tracks(), Is.EqualTo(2));
        Assert.That(Tracks("mergeTracks=true"), Is.EqualTo(1));
    }

    [Test]
    public void It_gives_a_new_id_to_an_object_that_it_has_stopped_reporting()
    {
        // The car is unseen for a little longer than a track coasts.
        long Id(params string[] changes) => Follow(
            SensorType.Lidar, 4, time => time is > 2.5 and < 2.9 ? [] : [Detection.Lidar(20 + time, 0)],
            ["lifecycle.coastSeconds=0.2", .. changes]).Single().Id;

        Assert.That(Id(), Is.EqualTo(2));
        Assert.That(Id("lifecycle.memorySeconds=0.5"), Is.EqualTo(1));
    }

    [Test]
    public void Its_health_monitor_changes_no_track_when_a_radar_is_askew()
    {
        SimulatedRun drive = Files.Scenario("turn", "duration=8", "sensors.radar.mountError={\"yawDeg\":3}").Drives(1)[0];
        Track[] Tracks(params string[] changes) =>
            [.. Runner.Track(drive.Recording, new() { Tracker = Files.Tracker(paper, changes) }).SelectMany(frame => frame.Tracks)];

        Assert.That(Tracks(), Is.Not.Empty.And.EqualTo(Tracks("health.enabled=false")));
    }

    [Test]
    public void The_additions_help_it_where_detections_come_from_any_point_of_the_car()
    {
        SimulatedRun[] drives = Files.Scenario("turn-point-error").Drives(2);
        double Gospa(string tracker) => AdditionsExperiment.Gospa(drives, Files.Tracker(tracker));
        Assert.That(Gospa(method), Is.LessThan(Gospa(paper)));
    }

    // The tracks after one standing sensor has scanned for some seconds.
    private List<Track> Follow(SensorType type, double seconds, Func<double, Detection[]> detect, string[] changes)
    {
        var sigma = type == SensorType.Lidar ? new SensorSigma { X = Sigma, Y = Sigma } : new SensorSigma();
        var rig = new Rig { Sensors = [new Sensor { Id = "only", Type = type, RateHz = 1 / Period, Sigma = sigma }] };
        var tracker = new Tracker(rig, Files.Tracker(paper, changes));
        int scans = (int)Math.Round(seconds / Period);
        for (int scan = 0; scan <= scans; scan++)
            tracker.AddScan(new Scan("only", Timestamp.FromSeconds(scan * Period), detect(scan * Period)));
        return tracker.TracksAt(Timestamp.FromSeconds(seconds));
    }
}
