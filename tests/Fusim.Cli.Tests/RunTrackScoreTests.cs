using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Studies;

namespace Fusim.Cli.Tests;

public class RunTrackScoreTests
{
    private static readonly string Fixtures = Repository.PathTo("tests", "Fusim.Formats.Tests", "Fixtures", "v1");

    private static IEnumerable<string> BuiltIn => ScenarioFile.BuiltIn;

    [TestCaseSource(nameof(BuiltIn))]
    public void Track_and_score_give_from_the_files_what_run_gave(string scenario)
    {
        using var folder = new TempFolder();
        string run = folder.PathTo("run"), tracked = folder.PathTo("tracked");
        string metrics = Cli.Ok("run", scenario, "--out", run, "--set", "duration=3", "--json").Output;
        Cli.Ok("track", run, "--out", tracked);

        Assert.That(File.ReadAllText(Path.Combine(run, "metrics.json")), Is.EqualTo(metrics));
        Assert.That(
            Cli.Ok("score", Path.Combine(run, "truth.csv"), Path.Combine(tracked, "tracks.csv"), "--json").Output, Is.EqualTo(metrics));
        foreach (string name in new[] { "tracks.csv", "health.json", "diagnostics.json" })
            Assert.That(File.ReadAllText(Path.Combine(tracked, name)), Is.EqualTo(File.ReadAllText(Path.Combine(run, name))), name);
    }

    [Test]
    public void Run_gives_what_the_library_gives_with_the_same_options()
    {
        using var folder = new TempFolder();
        var printed = Cli.Ok(
            "run", "turn", "--out", folder.Path, "--seed", "7", "--rate", "20", "--cutoff", "1", "--sensors", "radar,lidar", "--json",
            "--tracker", "ukf-ctrv", "--set", "duration=4", "--set", "tracker.gate=3").Json;
        var tracker = Fusion.TrackerOptions.Named("ukf-ctrv") with { Gate = 3 };
        var options = new RunOptions { Seed = 7, RateHz = 20, Cutoff = 1, Sensors = ["lidar", "radar"], Tracker = tracker };

        Assert.That((double)printed["gospa"]!, Is.EqualTo(Runner.Run(ScenarioFile.Load("turn", "duration=4"), options).Scores.Gospa));
        Assert.That((int)printed["frames"]!, Is.EqualTo(81));
        Assert.That(File.ReadLines(folder.PathTo("tracks.csv")).First(), Does.StartWith("time,id,x,y,vx,vy,var_x,cov_xy,var_y,"));
        Assert.That(folder.PathTo("report.html"), Does.Exist);
    }

    [Test]
    public void Rows_grouped_by_sensor_give_the_same_tracks_and_the_truth_is_not_opened()
    {
        using var folder = new TempFolder();
        string drive = folder.PathTo("drive"), table = folder.PathTo("drive", "detections.csv");
        Cli.Ok("simulate", "turn", "--out", drive, "--set", "duration=35", "--set", "sensors.*.phase=0");
        Cli.Ok("track", drive, "--out", folder.PathTo("a"));
        string[] rows = File.ReadAllLines(table);
        File.WriteAllLines(table, [rows[0], .. rows.Skip(1).OrderBy(row => row.Split(',')[2], StringComparer.Ordinal)]);
        File.WriteAllText(folder.PathTo("drive", "truth.csv"), "not a table");
        Cli.Ok("track", drive, "--out", folder.PathTo("b"));

        Assert.That(File.ReadAllLines(folder.PathTo("b", "tracks.csv")), Has.Length.GreaterThan(500));
        Assert.That(File.ReadAllText(folder.PathTo("b", "tracks.csv")), Is.EqualTo(File.ReadAllText(folder.PathTo("a", "tracks.csv"))));
    }

    [Test]
    public void Track_reports_on_each_sensor_and_says_where_the_recording_is()
    {
        using var folder = new TempFolder();
        Cli.Ok("simulate", "turn", "--out", folder.PathTo("drive"), "--set", "duration=5");
        var radar = Cli.Ok("track", folder.PathTo("drive"), "--out", folder.PathTo("t"), "--json").Json["sensors"]!["radar"]!;

        Assert.That((int)radar["scans"]!, Is.EqualTo(100));
        Assert.That((double)radar["nis"]!, Is.InRange(0.6, 1.4));
        Assert.That((double)radar["residuals"]!["range"]!["rms"]!, Is.EqualTo(0.1732).Within(25).Percent);
        Assert.That((double)radar["tracks"]!["longestLifetime"]!, Is.EqualTo(5).Within(0.1));
        Assert.That((string?)JsonNode.Parse(File.ReadAllText(folder.PathTo("t", "run.json")))!["recording"], Is.EqualTo("../drive"));
        Assert.That(Cli.Ok("track", folder.PathTo("drive"), "--out", folder.PathTo("t")).Output, Does.Contain("radar range_rate"));
    }

    [Test]
    public void Track_takes_units_and_skips_bad_rows_on_request()
    {
        using var folder = new TempFolder();
        folder.Write("rig.json", """{ "sensors": [{ "id": "r", "type": "radar", "rateHz": 10 }] }""");
        folder.Write(
            "detections.csv", $"time,sensor,range,bearing\n{string.Concat(Enumerable.Range(0, 20).Select(i => $"{100 * i},r,20,30\n"))}2");
        var result = Cli.Ok("track", folder.Path, "--out", folder.Path, "--time-unit", "ms", "--angle-unit", "deg", "--skip-bad-rows");
        var last = TracksCsv.Read(folder.PathTo("tracks.csv"))[^1];

        Assert.That(result.Error, Does.Contain("skipped 1 bad row, at line 22"));
        Assert.That(new[] { last.Time.Seconds, last.Tracks[0].X, last.Tracks[0].Y }, Is.EqualTo(new[] { 1.9, 17.32, 10 }).Within(0.05));
    }

    [Test]
    public void Score_gives_the_figures_worked_out_by_hand()
    {
        var json = Cli.Ok("score", Path.Combine(Fixtures, "recording", "truth.csv"), Path.Combine(Fixtures, "tracks.csv"), "--json").Json;

        // Four frames: empty; a miss; 0.5 m off; a hit and a miss.
        Assert.That((double)json["gospa"]!, Is.EqualTo((0 + 1 + 0.5 + 1) / 4).Within(1e-12));
        Assert.That((double)json["nees"]!, Is.EqualTo(0.5).Within(1e-12));
        Assert.That((double)json["targets"]!["lead"]!["rmse"]!["lateral"]!, Is.EqualTo(0.4 / Math.Sqrt(2)).Within(1e-12));
    }

    [Test]
    public void A_truth_with_names_for_ids_scores_perfectly_against_itself()
    {
        string truth = Path.Combine(Fixtures, "recording", "truth.csv");
        var json = Cli.Ok("score", truth, truth, "--json").Json;
        Assert.That(((double)json["gospa"]!, (double)json["hota"]!, (double)json["idf1"]!), Is.EqualTo((0, 1, 1)));
    }

    [Test]
    public void Names_stay_text_in_the_terminal()
    {
        using var folder = new TempFolder();
        string truth = folder.Write("truth.csv", "time,id,x,y\n0,[red]\u001b[2J,1,2\n");
        Assert.That(Cli.Ok("score", truth, truth).Output, Does.Contain(@"[red]\u001b[2J"));
    }
}
