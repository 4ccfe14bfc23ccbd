using System.Text.Json.Nodes;

namespace Fusim.Cli.Tests;

/// <summary>Recordings with truth in studies and checks.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class RecordingTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Log => folder.PathTo("logs", "2026.01.05");

    private string Out => folder.PathTo("out");

    [SetUp]
    public void Record() => Cli.Ok("simulate", folder.Write("scene.json", SmallStudy.Scenario), "--seed", "5", "--out", Log);

    public void Dispose() => folder.Dispose();

    [Test]
    public void A_study_gives_the_figures_of_track_and_score_once()
    {
        var result = Cli.Ok(Study("""
            "scenario": "logs/2026.01.05", "sweep": { "sensors.lidar.sigma.x": [0.1, 2] }, "metrics": ["targets.lead.availability"]
            """));

        var rows = SmallStudy.Rows(Path.Combine(Out, "runs.csv"));
        Assert.That(rows.Select(row => row["scenario"]), Is.EqualTo(new[] { "2026.01.05", "2026.01.05" }));
        Assert.That(rows.Select(row => row.Number("gospa")), Is.EqualTo(new[] { Gospa("0.1"), Gospa("2") }).And.Unique);
        Assert.That(result.Output, Does.Contain("fusim track ").And.Not.Contain("--seed"));
    }

    [TestCase("", 1.01, 0)]
    [TestCase("", 0.99, 1)]
    [TestCase(""" "percentOfRuns": 99, """, 1.01, 0)]
    [TestCase(""" "percentOfRuns": 99, """, 0.99, 1)]
    [TestCase(""" "percentile": 95, """, 1.01, 0)]
    public void A_requirement_is_judged_on_its_one_figure(string kind, double share, int status)
    {
        string limit = JsonValue.Create(share * Gospa("0.1")).ToJsonString();
        var result = Cli.Run(Study($$"""
            "scenario": "logs/2026.01.05", "requirements": [{ "metric": "gospa", {{kind}} "atMost": {{limit}} }]
            """));
        Assert.That((result.Status, result.Output.Contains("the recording gives", StringComparison.Ordinal)), Is.EqualTo((status, true)));
    }

    [Test]
    public void Beside_a_scenario_its_runs_are_equal_and_said_to_be()
    {
        var result = Cli.Ok(Study(""" "scenarios": ["scene.json", "logs/2026.01.05"], "runs": 3 """));

        var gospa = SmallStudy.Rows(Path.Combine(Out, "runs.csv")).ToLookup(row => row["scenario"], row => row["gospa"]);
        Assert.That((gospa["scene"].Distinct().Count(), gospa["2026.01.05"].Distinct().Count()), Is.EqualTo((3, 1)));
        Assert.That(result.Error, Does.Contain("its runs are all the same"));
    }

    [Test]
    public void A_study_does_not_resume_across_a_change_to_the_recording()
    {
        string[] study = Study(""" "scenario": "logs/2026.01.05" """);
        Cli.Ok(study);
        File.WriteAllLines(Path.Combine(Log, "truth.csv"), File.ReadAllLines(Path.Combine(Log, "truth.csv"))[..^1]);
        Assert.That(Cli.Refused(study), Does.Contain("a different scenario"));
    }

    [TestCase(""" "set": { "duration": 1 } """, "is a recording, so 'duration' cannot be changed")]
    [TestCase(""" "sensors": [["sonar"]] """, "has no sensor 'sonar'")]
    [TestCase(""" "metrics": ["targets.nobody.availability"] """, "there is no target 'nobody'")]
    public void What_a_recording_cannot_do_is_refused(string keys, string expected) =>
        Assert.That(Cli.Refused(Study($""" "scenario": "logs/2026.01.05", {keys} """)), Does.Contain(expected));

    [TestCase("logs")]
    [TestCase("logs/2026.01.05/")]
    public void A_check_holds_a_recording_to_its_snapshot(string name)
    {
        Cli.Ok("check", folder.PathTo(name), "--accept");
        var snapshot = JsonNode.Parse(File.ReadAllText(folder.PathTo("logs", "2026.01.05.snapshot.json")))!;

        Assert.That((double)snapshot["metrics"]!["gospa"]!, Is.EqualTo(Gospa("0.1")).Within(1e-5));
        Assert.That(Cli.Ok("check", folder.PathTo(name)).Error, Is.Empty);
        Assert.That(Cli.Run("check", folder.PathTo(name), "--sensors", "radar").Status, Is.EqualTo(1));
    }

    [Test]
    public void Among_scenarios_a_check_takes_a_recording_once_it_has_a_snapshot()
    {
        int Count() => Cli.Ok("check", folder.Path, "--accept", "--json").Json["scenarios"]!.AsArray().Count;
        Assert.That(Count(), Is.EqualTo(1));
        Cli.Ok("check", Log, "--accept");
        Assert.That(Count(), Is.EqualTo(2));
    }

    [Test]
    public void A_recording_without_truth_is_refused()
    {
        File.Delete(Path.Combine(Log, "truth.csv"));
        Assert.That(Cli.Refused("check", Log), Does.Contain("has no truth.csv"));
        Assert.That(Cli.Refused(Study(""" "scenario": "logs/2026.01.05" """)), Does.Contain("has no truth.csv"));
    }

    private string[] Study(string keys) => ["study", folder.Write("study.json", $"{{{keys}}}"), "--out", Out];

    private double Gospa(string sigma)
    {
        string tracked = folder.PathTo("tracked");
        Cli.Ok("track", Log, "--out", tracked, "--set", $"sensors.lidar.sigma.x={sigma}");
        return (double)Cli.Ok("score", Path.Combine(Log, "truth.csv"), Path.Combine(tracked, "tracks.csv"), "--json").Json["gospa"]!;
    }
}
