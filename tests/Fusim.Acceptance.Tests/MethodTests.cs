using System.Text.Json;
using Fusim.Experiments;
using Fusim.Experiments.Methods;
using Fusim.Fusion;
using Fusim.Fusion.Measuring;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Studies.Fitting;

namespace Fusim.Acceptance.Tests;

/// <summary>The experiments of Hajri, Karle, the information-filter paper and Lee, on a few seeds.</summary>
public class MethodTests
{
    private static readonly Folders Files = new(Repository.Root);

    private static IEnumerable<string> PaperTrackers =>
        Directory.GetFiles(Repository.PathTo("scenarios", "trackers"), "*.json").Select(file => Path.GetFileName(file)).Order();

    [Test]
    public Task Hajri([Values("follow-highway", "follow-bends")] string scenario)
    {
        SimulatedRun[] drives = Files.Scenario(scenario).Drives(3);
        (Following radar, Following lidar) = (HajriExperiment.OfSensor(drives, "radar"), HajriExperiment.OfSensor(drives, "lidar"));
        (Following literal, Following named) = (Fuse("hajri.json"), Fuse("gnn-kalman"));
        Following Fuse(string tracker) => HajriExperiment.OfTracker(drives, Files.Tracker(tracker));
        static double[] Errors(Following f) => [f.X, f.Y, f.Vx, f.Vy];

        Assert.That(Errors(radar).Concat(Errors(lidar)), Is.EqualTo([0.33, 0.43, 0.15, 0.25, 0.55, 0.16, 0.28, 0.31]).Within(25).Percent);
        Assert.That(Errors(literal).Zip([0.39, 0.21, 0.19, 0.27], (ours, paper) => ours / paper), Is.All.LessThan(1));
        Assert.That(named.Availability, Is.GreaterThan(Math.Max(radar.Availability, lidar.Availability)));
        Assert.That(named.Ids, Is.EqualTo(1));
        return Snapshot.Match(
            $"x | y | vx | vy | availability | ids\nradar {radar}\nlidar {lidar}\nliteral {literal}\nnamed {named}", $"Hajri.{scenario}");
    }

    [Test]
    public Task Karle()
    {
        SimulatedRun[] drives = Files.Scenario("oval").Drives(2, Race.RateHz);
        Race on = KarleExperiment.Run(drives, Files.Tracker("karle.json"));
        Race off = KarleExperiment.Run(drives, Files.Tracker("karle.json", "lateScans=as-fresh"));

        Assert.That(on.Rmse, Is.LessThan(off.Rmse / 2));
        Assert.That(on.Residuals.Where(r => r.Confirmed).Average(r => r.Along), Is.InRange(-0.1, 0.1));
        Assert.That(on.Residuals.Where(r => r.Confirmed).Average(r => r.Across), Is.InRange(-0.1, 0.1));
        return Snapshot.Match($"along | across | heading | speed | precision | rmse\ncompensated {on}\nas fresh {off}");
    }

    [Test]
    public void Karles_map_is_the_ovals_road()
    {
        var line = new CentreLine(Files.Tracker("karle.json").DrivableArea! with { Width = 1, InnerBuffer = 0, OuterBuffer = 0 });
        var middleLane = Simulator.Run(Files.Scenario("oval"), 1).TrueEgo.ToArray();

        Assert.That(middleLane.Select(ego => line.Near(ego.X, ego.Y)?.Inside), Is.All.True);
        Assert.That(middleLane.Max(ego => ego.Speed), Is.EqualTo(75).Within(2));
    }

    [Test]
    public Task Information()
    {
        var lines = new List<string>();
        foreach (double correlationTime in new[] { 0, 0.5 })
        {
            SimulatedRun[] drives = VarianceSets.Scenario([80, 80, 240], correlationTime).Drives(20);
            VarianceSets.Errors filter = VarianceSets.Information(drives), joined = VarianceSets.MeasurementFusion(drives, weighted: true);
            Assert.That(filter.Position, Is.EqualTo(joined.Position).Within(0.5).Percent, "they are one estimator");
            Assert.That(filter.Nees, correlationTime == 0 ? Is.InRange(1.6, 2.4) : Is.GreaterThan(8));
            lines.Add($"80/80/240, position | velocity | nees: {filter}");
        }

        SimulatedRun[] rig = Files.Scenario("six-sensors").Drives(1);
        Assert.That(rig[0].Truth.Average(frame => frame.Objects.Count), Is.GreaterThan(85));
        lines.Add("six sensors, gospa | rmse | missed | false | switches | nees:");
        lines.Add(InformationExperiment.OnRig(rig, Files.Tracker("information-paper.json")));
        return Snapshot.Match(string.Join('\n', [.. lines, .. Solvers.Rows(200)]));
    }

    [Test]
    public Task Lee()
    {
        SimulatedRun[] drives = Files.Scenario("drive-away").Drives(LeeExperiment.Seeds);
        var shares = drives[0].Recording.Rig.Sensors.ToDictionary(
            sensor => sensor.Id, sensor => LeeExperiment.Compare(Files, drives, "lee.json", sensor.Id));

        Assert.That(shares["radar"].Removed, Is.GreaterThanOrEqualTo(0.9));
        return Snapshot.Match(string.Join('\n', shares.Select(share => $"{share.Key}, without | with | removed: {share.Value}")));
    }

    [Test]
    public void The_ICP_that_Lee_is_compared_with_finds_a_known_offset()
    {
        var (turn, shift) = (System.Numerics.Complex.FromPolarCoordinates(1, 0.02), new System.Numerics.Complex(0.3, -0.2));
        System.Numerics.Complex[] points = [new(10, 0), new(30, 8), new(50, -6), new(70, 2)];

        var found = Registration.Icp([.. points.Select(point => new Registration.Sample(point, turn * point + shift, 0))]);

        Assert.That(new[] { found.Shift.Real, found.Shift.Imaginary, found.Yaw }, Is.EqualTo([0.3, -0.2, 0.02]).Within(1e-9));
    }

    [Test]
    public void Every_tracker_follows_six_sensors_with_boxes_and_three_points(
        [ValueSource(typeof(TrackerOptions), nameof(TrackerOptions.Names))] string name)
    {
        var scores = Runner.Run(Files.Scenario("six-sensors", "duration=4"), new() { Tracker = TrackerOptions.Named(name) }).Scores;

        Assert.That(scores.Mota, Is.GreaterThan(0.88));
        Assert.That(scores.Rmse.Position, Is.LessThan(0.3));
    }

    [Test]
    public void A_papers_tracker_file_runs_on_raw_detections([ValueSource(nameof(PaperTrackers))] string file)
    {
        // A map, a grid and a merge distance wider than a lane belong to their own scenario.
        var options = Files.Tracker(file) with { DrivableArea = null, Sensors = [], MergeDistance = 0 };
        Assert.That(Runner.Run(Files.Scenario("turn"), new() { Tracker = options }).Scores.Availability, Is.GreaterThan(0.8));
    }

    [Test]
    public void The_noise_grid_recovers_noise_that_grows_with_range_despite_clutter_and_a_mount_error()
    {
        string[] changes =
            ["sensors.*.rateHz=200", "sensors.*.correlationTime=0", "sensors.*.clutterPerScan=2", "sensors.radar.mountError.yawDeg=0.3"];
        Scenario scenario = Files.Scenario("drive-away", changes);
        SimulatedRun drive = scenario.Drives(1)[0];

        foreach (var (fit, sensor) in NoiseGridFitter.Fit(drive.Recording, new TruthTimeline(drive.Truth), 20).Zip(scenario.Sensors))
        {
            NoiseCell[] whole = [.. fit.Grid.Cells.Skip(1).SkipLast(1)];
            double Growth(NoiseCell cell) => 1 + sensor.NoiseGrowth!.Range * cell.X / 100;
            Assert.That(whole, Has.Length.GreaterThanOrEqualTo(4));
            Assert.That(whole.Select(cell => cell.Sigma.X / Growth(cell)), Is.All.EqualTo(sensor.Sigma.X).Within(12).Percent, sensor.Id);
            Assert.That(whole.Select(cell => cell.Sigma.Vy / Growth(cell)), Is.All.EqualTo(sensor.Sigma.Vy).Within(12).Percent, sensor.Id);
        }
    }

    [Test, Category("Reference")]
    public void On_the_delayed_recording_compensation_halves_the_error()
    {
        string folder = Repository.Reference("recordings", "delayed");
        var compensated = MethodsExperiment.Track(folder, Files.Tracker("racing-ekf")).Scores;
        var fresh = MethodsExperiment.Track(folder, Files.Tracker("racing-ekf", "lateScans=as-fresh")).Scores;

        TestContext.Out.WriteLine(
            $"GOSPA {compensated.Gospa:F3}; position RMSE {compensated.Rmse.Position:F3}, and as fresh {fresh.Rmse.Position:F3}");
        Assert.That(compensated.Gospa, Is.LessThanOrEqualTo(1.2));
        Assert.That(compensated.Rmse.Position, Is.LessThanOrEqualTo(fresh.Rmse.Position!.Value / 2));
    }

    [Test, Category("Reference")]
    public void On_the_misaligned_recording_convergence_finds_the_radars_yaw()
    {
        string folder = Repository.Reference("recordings", "misaligned");
        var sensors = MethodsExperiment.Track(folder, Files.Tracker("convergence")).Health.Sensors;
        using var answer = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "answer.json")));
        double yawDeg = answer.RootElement.GetProperty("mountError").GetProperty("radar").GetProperty("yawDeg").GetDouble();

        TestContext.Out.WriteLine($"{sensors["radar"].MountError}, against {yawDeg:F3}");
        Assert.That(sensors["radar"].MountError.YawDeg, Is.EqualTo(yawDeg).Within(0.4));
        Assert.That(
            sensors.Where(sensor => sensor.Key != "radar").Select(sensor => sensor.Value.MountError.YawDeg), Is.All.InRange(-0.1, 0.1));
    }
}
