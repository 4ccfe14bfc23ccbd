using System.Xml.Linq;

namespace Fusim.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class StudyCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Out => folder.PathTo("the 'out' folder");

    private string Table => Path.Combine(Out, "runs.csv");

    public void Dispose() => folder.Dispose();

    [Test]
    [Platform(Exclude = "Win")]
    public void The_command_of_a_worst_run_repeats_it_exactly()
    {
        folder.Write("my tracker.json", """{ "base": "ukf-ctrv", "gate": 4 }""");
        string study = SmallStudy.Write(folder, """
            "runs": 2, "seed": -3, "trackers": ["default", "my tracker.json"], "sensors": [["radar"], []], "rate": 20, "cutoff": 1.5,
            "set": { "sensors.*.pointError": { "lateral": [-0.2, 0.2] } }, "sweep": { "sensors.radar.noise": ["uniform"] },
            "draw": { "tracker.processNoise.scale": { "logUniform": [0.5, 2] }, "sensors.radar.latency": { "uniform": [0, 0.3] } }
            """);

        var worst = Cli.Ok("study", study, "--out", Out, "--set", "sensors.radar.clutterPerScan=2", "--json").Json["worstRuns"]!.AsArray();

        Assert.That(worst, Has.Count.EqualTo(8));
        foreach (var run in worst)
        {
            string[] words = Executable.Run("sh", "-c", $"printf '%s\\0' {run!["command"]} --json").Output.Split('\0')[..^1];
            Assert.That(words[0], Is.EqualTo("fusim"));
            Assert.That((double)Cli.Ok(words[1..]).Json["gospa"]!, Is.EqualTo((double)run["value"]!));
        }
    }

    [TestCase(100, 0, 0)]
    [TestCase(0.001, 1, 1)]
    public void Requirements_decide_the_exit_status_and_the_junit_file(double limit, int status, int failures)
    {
        string study = SmallStudy.Write(
            folder, $$""" "runs": 5, "requirements": [{ "metric": "gospa", "atMost": {{Studies.Figure.Exact(limit)}} }] """);

        var result = Cli.Run("study", study, "--out", Out, "--junit", folder.PathTo("junit.xml"), "--parquet");

        Assert.That(result.Status, Is.EqualTo(status), result.Error);
        Assert.That(result.Output, Does.Contain("Requirement: the mean of gospa is at most"));
        var xml = XDocument.Load(folder.PathTo("junit.xml"));
        Assert.That((xml.Descendants("testcase").Count(), xml.Descendants("failure").Count()), Is.EqualTo((1, failures)));
        Assert.That(
            Directory.GetFileSystemEntries(Out).Select(Path.GetFileName).Where(name => name != Formats.Output.WrittenFiles.FileName),
            Is.EquivalentTo(new[] { "journal", "runs.csv", "runs.parquet", "summary.csv", "summary.json", "report.html" }));
    }

    [Test]
    public void Shards_merge_to_the_bytes_of_the_whole()
    {
        string[] study = [SmallStudy.Write(folder, """ "runs": 50 """), "--runs", "7", "--tracker", "gnn-kalman"];
        Cli.Ok(["study", .. study, "--out", folder.PathTo("whole")]);
        Cli.Ok(["study", .. study, "--out", Out, "--shard", "1/2"]);
        Assert.That(Cli.Refused(["merge", .. study, "--out", Out]), Does.Contain("missing from shard 2/2"));

        Cli.Ok(["study", .. study, "--out", folder.PathTo("other"), "--shard", "2/2"]);
        Cli.Ok(["merge", .. study, folder.PathTo("other"), "--out", Out]);

        Assert.That(File.ReadAllLines(Table), Has.Length.EqualTo(8).And.EqualTo(File.ReadAllLines(folder.PathTo("whole", "runs.csv"))));
    }

    [Test]
    public void A_changed_study_needs_a_restart()
    {
        string[] command = ["study", SmallStudy.Write(folder, """ "runs": 2 """), "--out", Out];
        Cli.Ok(command);
        Assert.That(Cli.Ok(command).Error, Does.Contain("All runs are finished already"));

        Assert.That(Cli.Refused([.. command, "--set", "tracker.gate=3"]), Does.Contain("--restart"));
        Cli.Ok([.. command, "--seed", "9", "--restart"]);

        Assert.That(SmallStudy.Rows(Table).Select(row => row["seed"]), Is.EqualTo(new[] { "9", "10" }));
    }

    [TestCase("--shard 0/4", "with I from 1 to N")]
    [TestCase("--shard 1/2 --restart", "would discard the others")]
    [TestCase("--shard 1/2 --executor slurm", "makes its own shards")]
    [TestCase("--partition cpu", "Add --executor slurm")]
    [TestCase("--jobs 0", "from 1 to")]
    [TestCase("--executor pbs", "slurm")]
    public void Bad_usage_is_refused_and_writes_nothing(string options, string message)
    {
        Assert.That(Cli.Refused(["study", SmallStudy.Write(folder, """ "runs": 2 """), "--out", Out, .. options.Split(' ')]),
            Does.Contain(message));
        Assert.That(Out, Does.Not.Exist);
    }

    [Test]
    public void No_output_replaces_the_study()
    {
        string study = SmallStudy.Write(folder, """ "runs": 2 """), text = File.ReadAllText(study);

        Assert.That(Cli.Refused("study", study, "--out", Out, "--junit", study), Does.Contain("this is an input"));
        Assert.That(File.ReadAllText(study), Is.EqualTo(text));
    }
}
