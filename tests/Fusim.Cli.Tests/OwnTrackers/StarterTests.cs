namespace Fusim.Cli.Tests;

[Category("Starters")]
[Platform("Linux")]
public class StarterTests
{
    private static readonly string[] Short = ["--set", "duration=4", "--set", "tracker.timeoutSeconds=120"];
    private StarterStudy starters = null!;

    [OneTimeSetUp]
    public void WriteAndBuild() => starters = new StarterStudy();

    [OneTimeTearDown]
    public void Delete() => starters?.Dispose();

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
