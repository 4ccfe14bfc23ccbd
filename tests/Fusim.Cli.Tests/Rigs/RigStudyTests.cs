using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace Fusim.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class RigStudyTests : IDisposable
{
    private const string BothRigs = """ "rigs": ["rigs/long.json", "rigs/short.json"] """;
    private readonly TempFolder folder = RigScene.Write();

    public void Dispose() => folder.Dispose();

    [TestCase(BothRigs, "rig", "short")]
    [TestCase(""" "cases": { "long": {}, "short": { "sensors.lidar.fov.range": 12 } } """, "case", "short")]
    [TestCase(""" "cases": { "long": {}, "short": { "rig": "rigs/short.json" } } """, "case", "short")]
    [TestCase(""" "sweep": { "sensors.lidar.fov.range": [80, 12] } """, "sensors.lidar.fov.range", "12")]
    [TestCase(""" "draw": { "sensors.lidar.fov.range": { "choice": [80, 12] } } """, "sensors.lidar.fov.range", "12")]
    public void A_rig_that_sees_less_misses_what_the_other_sees(string keys, string column, string shorter)
    {
        folder.Study($""" "runs": 2, "metrics": ["targets.car.timeToTrack", "targets.aside.availability"], {keys}""");

        // The car comes within 12 m after 3.8 s, and the other never does.
        var (poor, good) = (folder.Runs().First(row => row[column] == shorter), folder.Runs().First(row => row[column] != shorter));
        Assert.That(poor.Number("targets.car.timeToTrack"), Is.GreaterThan(3.8));
        Assert.That(good.Number("targets.car.timeToTrack"), Is.LessThan(0.5));
        Assert.That(poor.Number("targets.aside.availability"), Is.Zero);
        Assert.That(poor.Number("gospa"), Is.GreaterThan(good.Number("gospa")));
    }

    [Test]
    public void Scenario_files_that_differ_only_in_their_sensors_share_a_truth()
    {
        folder.Write("other.json", File.ReadAllText(folder.PathTo("scene.json")).Replace("long", "short", StringComparison.Ordinal));
        string study = folder.Write("study.json", """{ "scenarios": ["scene.json", "other.json"], "runs": 1 }""");
        Cli.Ok("study", study, "--out", folder.PathTo("out"));
        Assert.That(folder.Runs()[1].Number("missed"), Is.GreaterThan(50));
    }

    [Test]
    public void A_search_of_range_keeps_the_clock_of_the_longest()
    {
        var point = folder.Study(
            """
            "runs": 5, "requirements": [{ "name": "soon", "metric": "targets.car.timeToTrack", "atMost": 2.05, "percentOfRuns": 50 }],
            "breakingPoints": [{ "requirement": "soon", "parameter": "sensors.lidar.fov.range", "from": 80, "to": 10, "steps": 7 }]
            """, "--json").Json["breakingPoints"]![0]!;

        // A range of 30 m first has the car at 2 s, too late to confirm it by 2.05 s.
        Assert.That(((double)point["holdsTo"]!, (double)point["failsFrom"]!), Is.EqualTo((40.0, 30.0)));
    }

    [Test]
    public void Rigs_are_paired_seed_by_seed_and_a_worst_runs_command_repeats_it()
    {
        var summary = folder.Study($""" "runs": 3, {BothRigs}""", "--json").Json;

        double[] gospa = [.. folder.Runs().Select(row => row.Number("gospa"))];
        double[] steps = [.. gospa[3..].Zip(gospa[..3], (a, b) => a - b)];
        var row = SmallStudy.Rows(folder.PathTo("out", "differences-along.csv")).Single(one => one["metric"] == "gospa");
        Assert.That((row["along"], row["rig"], row["versus"], row.Number("max")), Is.EqualTo(("rig", "short", "long", steps.Max())));
        Assert.That(row.Number("mean"), Is.EqualTo(steps.Average()).Within(1e-12));

        var worst = summary["worstRuns"]![0]!;
        string command = ((string)worst["command"]!).Replace('\'', '"');
        var again = Cli.Ok([.. CommandLineParser.SplitCommandLine(command).Skip(1), "--json"]).Json;
        Assert.That((double)again["gospa"]!, Is.EqualTo((double)worst["value"]!));
    }

    [Test]
    public void A_region_is_the_truth_of_every_rig()
    {
        folder.Study($""" "runs": 1, "region": 15, "metrics": ["targets.car.timeToTrack", "targets.aside.availability"], {BothRigs}""");

        // The car enters the region at 3.5 s. The long rig's tracks beyond it are not false.
        Assert.That(folder.Runs().Select(row => row["targets.aside.availability"]), Is.All.Empty);
        Assert.That((folder.Runs()[0]["targets.car.timeToTrack"], folder.Runs()[0]["falseTracks"]), Is.EqualTo(("0", "0")));
        Assert.That(folder.Runs()[1].Number("targets.car.timeToTrack"), Is.InRange(0.3, 1));
    }

    [Test]
    public void Safety_figures_and_those_of_a_part_are_judged()
    {
        var result = folder.Study(
            $$"""
            "runs": 5, {{BothRigs}}, "requirements": [
              { "metric": "targets.car.ttcAtTrack", "atLeast": 1, "percentOfRuns": 50 },
              { "metric": "ranges.30-50.availability", "atLeast": 0.5, "where": { "rig": "rigs/short.json" } },
              { "metric": "ranges.100+.falseTracks", "atMost": 0 }, { "metric": "visible.hota", "atLeast": 0 },
              { "metric": "classes.Car.missed", "atLeast": 1 }, { "metric": "falseInPath", "atMost": 0 }]
            """, "--json");

        string[] verdicts = [.. result.Json["requirements"]!.AsArray().Select(one => (string)one!["evidence"]!["verdict"]!)];
        Assert.That(verdicts[..3], Is.EqualTo(new[] { "pass", "fail", "fail" }));
        Assert.That(verdicts[3..], Has.Length.EqualTo(8).And.All.EqualTo("pass"));
        Assert.That(result.Error, Does.Not.Contain("warning"));
    }

    [Test]
    public void A_requirement_on_a_target_that_never_comes_near_gets_a_warning()
    {
        var result = folder.Study(
            """
            "runs": 2, "sweep": { "ego.start.speed": [10, 2] },
            "requirements": [{ "name": "early", "metric": "targets.car.ttcAtTrack", "atLeast": 1 }]
            """, "--json");

        // At 2 m/s the front gets to 13.7 m, and the car's rear is at 47.75.
        Assert.That(
            result.Error, Does.Match(@"warning: the requirement 'early' with ego.start.speed=2: 'car' never comes near.* 34(\.1)? m"));
        Assert.That(result.Json["warnings"]!.AsArray(), Has.Count.EqualTo(1));
    }

    [TestCase(""" "rigs": ["five-sensor"] """, "Did you mean 'five-sensors'?")]
    [TestCase(""" "rigs": ["scene.json"] """, "this is a scenario, not a rig")]
    [TestCase(""" "rigs": ["roadside-unit"] """, "this scenario's ego would carry it")]
    [TestCase(""" "rigs": ["front-camera"], "set": { "sensors.lidar.rateHz": 5 } """, "there is no item 'lidar'")]
    [TestCase(""" "rigs": ["front-camera"], "sweep": { "rig": ["five-sensors"] } """, "Keep one of the two")]
    [TestCase(""" "metric": "ttcAtTrack" """, "write targets.ID.ttcAtTrack")]
    [TestCase(""" "metric": "classes.child.gospa" """, "there is no class 'child'")]
    [TestCase(""" "runs": 10, "maxRuns": 5 """, "maxRuns")]
    public void A_mistake_is_refused_with_its_cure(string keys, string message)
    {
        var result = folder.Study(keys);
        Assert.That(result.Status, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain(message));
    }

    [Test]
    public void Each_group_goes_on_until_it_is_decided_however_the_study_is_split()
    {
        // With five looks each has a risk of 1%, so 80% takes 21 runs to show, and three misses refute it.
        const string Keys = $$"""
            "runs": 3, "maxRuns": 48, {{BothRigs}}, "draw": { "sensors.lidar.noiseScale": { "uniform": [0.5, 1] } },
            "requirements": [{ "name": "early", "metric": "targets.car.ttcAtTrack", "atLeast": 1, "percentOfRuns": 80 }],
            "breakingPoints": [{ "requirement": "early", "parameter": "sensors.lidar.latency", "from": 0, "to": 0.01, "steps": 1 }]
            """;
        var summary = folder.Study(Keys, "--json").Json;
        Assert.That(summary["groups"]!.AsArray().Select(group => (int)group!["runs"]!), Is.EqualTo(new[] { 24, 3 }));
        Assert.That((string?)summary["breakingPoints"]![0]!["probes"]![0]!["evidence"]!["detail"], Does.StartWith("met in 24 of 24"));
        Assert.That(summary["differences"]!.AsArray(), Is.Empty, "only pairs of trackers belong there");
        Assert.That((int)summary["differencesAlong"]![0]!["difference"]!["count"]!, Is.EqualTo(3));
        string whole = File.ReadAllText(folder.PathTo("out", "runs.csv"));
        Assert.That(folder.Study(Keys).Error, Does.Contain("All runs are finished already"));

        Directory.Delete(folder.PathTo("out"), recursive: true);
        string[] merge = ["merge", folder.PathTo("study.json"), "--out", folder.PathTo("out")];
        folder.Study(Keys, "--shard", "2/3");
        Assert.That(Cli.Refused(merge), Does.Contain("missing from shard 1/3."));
        folder.Study(Keys, "--shard", "1/3");
        Assert.That(Cli.Run(merge).Status, Is.EqualTo(1));
        Assert.That(File.ReadAllText(folder.PathTo("out", "runs.csv")), Is.EqualTo(whole));
    }

    [Test]
    [Category("Reference")]
    public void Five_sensors_beat_a_camera_that_sees_8_m()
    {
        var study = JsonNode.Parse(File.ReadAllText(Repository.Reference("cases", "scenarios", "rigs-toy.json")))!;
        study["scenario"] = Repository.Reference("cases", "scenarios", "cpnco.json");
        study["requirements"] = JsonNode.Parse("""[{ "metric": "targets.child.ttcAtTrack", "atLeast": 1, "percentOfRuns": 99 }]""");
        string path = folder.Write("toy.json", study.ToJsonString());
        var summary = Cli.Run("study", path, "--out", folder.PathTo("out"), "--runs", "8", "--json").Json;

        Assert.That(summary["groups"]!.AsArray().Select(group => (double)group!["metrics"]!["gospa"]!["mean"]!), Is.Ordered);
        Assert.That(
            summary["requirements"]!.AsArray().Select(one => ((string)one!["evidence"]!["verdict"]!, (double)one["evidence"]!["value"]!)),
            Is.EqualTo(new[] { ("unproven", 1.0), ("fail", 0.0) }));
    }

    [Test]
    public void Every_versus_of_the_summary_is_a_tracker_and_pairs_of_cases_leave_with_their_study()
    {
        string[] Versus(string table) => [.. SmallStudy.Rows(folder.PathTo("out", table)).Select(row => row["versus"]).Distinct()];

        folder.Study(""" "runs": 1, "cases": { "a": {}, "b": { "duration": 2 } } """, "--tracker", "gnn-kalman", "--tracker", "ukf-ctrv");
        Assert.That(Versus("summary.csv"), Is.EqualTo(["", "gnn-kalman"]));
        Assert.That(File.ReadLines(folder.PathTo("out", "summary.csv")).First(), Does.EndWith(",max,band_low,band_high,consistency"));
        Assert.That(Versus("differences-along.csv"), Is.EqualTo(["a"]));

        folder.Study(""" "runs": 1 """, "--restart");
        Assert.That(folder.PathTo("out", "differences-along.csv"), Does.Not.Exist);
    }

    [TestCase("differences-along.csv")]
    [TestCase("truth-rig.json")]
    public void A_file_of_yours_under_a_name_of_the_study_is_refused_before_any_run(string name)
    {
        string mine = folder.Write($"out/{name}", "mine");
        Assert.That(folder.Study($""" "runs": 1, {BothRigs}""").Error, Does.Contain(name));
        Assert.That(File.ReadAllText(mine), Is.EqualTo("mine"));
        Assert.That(folder.PathTo("out", "journal"), Does.Not.Exist);
    }

    [Test]
    public void Tuning_on_a_recording_keeps_its_region()
    {
        string drive = folder.PathTo("drive"), scene = folder.Write("near.json", """
            {
              "version": 1, "duration": 3, "rig": "rigs/long.json", "region": 15, "ego": { "start": { "speed": 0 } },
              "targets": [{ "id": "near", "start": { "x": 10 } }, { "id": "far", "start": { "x": 40, "y": 20 } }]
            }
            """);
        Cli.Ok("simulate", scene, "--out", drive);

        // The track of the far car is outside the region, so it is not false.
        var tuned = Cli.Ok("tune", drive, "--metric", "falseTracks", "--evaluations", "1", "--out", folder.PathTo("tuned.json"), "--json");
        Assert.That((double)tuned.Json["unseen"]![0]!["before"]!, Is.Zero);
    }
}
