namespace Fusim.Cli.Tests;

[Category("Starters")]
[Explicit("It compiles C++ and runs Python for some time. CI runs it, with --filter Category=Starters.")]
[Platform("Linux")]
public sealed class StarterTests : IDisposable
{
    private static readonly string[] Short = ["--set", "duration=4", "--set", "tracker.timeoutSeconds=120"];
    private StarterStudy starters = null!;

    [OneTimeSetUp]
    public void WriteAndBuild() => starters = new StarterStudy();

    public void Dispose() => starters?.Dispose();

    [Test]
    public void Both_track_alike_beside_the_default_and_with_any_number_of_jobs()
    {
        Cli.Ok(starters.Command("one", "--jobs", "1"));
        Cli.Ok(starters.Command("two", "--jobs", "2"));

        Assert.That(File.ReadAllBytes(starters.RunsOf("two")), Is.EqualTo(File.ReadAllBytes(starters.RunsOf("one"))));
        var gospa = SmallStudy.Rows(starters.RunsOf("one")).ToLookup(row => row["tracker"], row => row.Number("gospa"));
        Assert.That(gospa["default"].Count(), Is.EqualTo(4));

        // Missing one of the three cars throughout would cost 1.
        Assert.That(gospa["mine"], Has.Exactly(4).Items.And.All.LessThan(0.6));
        Assert.That(gospa["tracker-cpp"], Is.EqualTo(gospa["mine"]).Within(1e-6));
    }

    [TestCase("camera")]
    [TestCase("radar")]
    public void They_read_each_sensor_type(string sensor)
    {
        double Error(string tracker) => (double)Cli.Ok(
        [
            "run", "turn", "--sensors", sensor, "--tracker", tracker, "--out", starters.Folder.PathTo(sensor), "--json", .. Short,
        ]).Json["motp"]!;

        Assert.That(Error(starters.Python), Is.LessThan(0.7).And.EqualTo(Error(starters.Folder.PathTo("tracker-cpp.json"))).Within(1e-6));
    }

    [Test]
    public void Tuning_mends_a_setting_of_the_Python_one()
    {
        var result = Cli.Ok(
        [
            "tune", "turn", "--tracker", starters.Python, "--set", "tracker.settings.q=2000", "--parameter", "settings.q", .. Short,
            "--runs", "1", "--test-runs", "3", "--evaluations", "8", "--out", starters.Folder.PathTo("tuned.json"), "--json",
        ]).Json;

        Assert.That((double)result["settings"]!["settings.q"]!["after"]!, Is.LessThan(100));
        Assert.That((string?)result["unseen"]![0]!["verdict"], Is.EqualTo("better"));
    }

    [Test]
    public void The_examples_drive_serve_and_read_a_study()
    {
        string fusim = starters.Folder.Write("bin/fusim", $"#!/bin/sh\nexec dotnet '{typeof(App).Assembly.Location}' \"$@\"\n");
        Executable.Run("chmod", "+x", fusim);
        string path = $"PATH={Path.GetDirectoryName(fusim)}:{Environment.GetEnvironmentVariable("PATH")}";
        Cli.Ok(starters.Command("read", "--runs", "2"));

        var live = Executable.Run("env", path, "python3", Repository.PathTo("docs", "examples", "live.py"));
        var read = Executable.Run("python3", Repository.PathTo("docs", "examples", "read_runs.py"), starters.RunsOf("read"));

        Assert.That(live.Output, Is.EqualTo("track 1 is at x = 30 m, moving at 5 m/s\n"), live.Error);
        double mean = SmallStudy.Rows(starters.RunsOf("read")).Where(row => row["tracker"] == "mine").Average(row => row.Number("gospa"));
        Assert.That(read.Output, Does.Contain(FormattableString.Invariant($"mine: 2 runs, mean GOSPA {mean:F3}")), read.Error);
    }

    [Test]
    public void Without_its_flush_the_Python_one_is_told_so()
    {
        string tracker = starters.Folder.PathTo("unflushed.json"), source = Path.ChangeExtension(tracker, ".py");
        Cli.Ok("init", "tracker-python", "--out", tracker);
        File.WriteAllText(source, File.ReadAllText(source).Replace(", flush=True", "", StringComparison.Ordinal));
        File.WriteAllText(tracker, File.ReadAllText(tracker).Replace("\"python3\"", "\"python3\", \"-E\"", StringComparison.Ordinal));

        var result = Cli.Run("run", "turn", "--tracker", tracker, "--out", starters.Folder.PathTo("unflushed"));

        Assert.That(result.Error, Does.Contain("its output is probably not flushed"));
    }

    [Test]
    public void A_check_fails_when_the_Python_one_is_spoilt()
    {
        string tracker = starters.Folder.PathTo("checked", "mine.json"), source = Path.ChangeExtension(tracker, ".py");
        Cli.Ok("init", "tracker-python", "--out", tracker);
        string[] check = ["check", "turn", "--tracker", tracker, "--snapshots", starters.Folder.PathTo("checked"), .. Short];
        Cli.Ok([.. check, "--accept"]);
        Cli.Ok(check);

        File.WriteAllText(source, File.ReadAllText(source).Replace("\"x\": t.x[0]", "\"x\": 0.5 + t.x[0]", StringComparison.Ordinal));
        var spoilt = Cli.Run(check);

        Assert.That(spoilt.Status, Is.EqualTo(1));
        Assert.That(spoilt.Output, Does.Match("gospa .* worse"));
        Assert.That(Cli.Refused("init", "tracker-python", "--out", tracker), Does.Contain("may hold your edits"));
    }
}
