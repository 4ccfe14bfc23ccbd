using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Studies;

namespace Fusim.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class TuneCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Tuned => folder.PathTo("tuned.json");

    private string Scene => folder.Write("scene.json", SmallStudy.Scenario);

    public void Dispose() => folder.Dispose();

    [Test]
    public void A_badly_set_tracker_is_improved_on_seeds_that_were_not_tuned_on([Values(0.01, 30)] double scale)
    {
        string bad = folder.Write("bad.json", $$"""{ "base": "ukf-ctrv", "processNoise": { "scale": {{Figure.Exact(scale)}} } }""");

        string[] budget = ["--runs", "2", "--test-runs", "5", "--evaluations", "30"];

        var gain = Cli.Ok(["tune", "turn", "--tracker", bad, "--out", Tuned, .. budget, "--json"]).Json["unseen"]![0]!;

        double Mean(string tracker) => Enumerable.Range(3, 5).Average(seed =>
            Runner.Run(ScenarioFile.Load("turn"), new RunOptions { Tracker = TrackerFile.Load(tracker), Seed = seed }).Scores.Gospa);
        Assert.That(((string?)gain["part"], (string?)gain["verdict"]), Is.EqualTo(("seeds 3 to 7", "better")));
        Assert.That(new[] { (double)gain["before"]!, (double)gain["after"]! }, Is.EqualTo(new[] { Mean(bad), Mean(Tuned) }).Within(1e-12));
        Assert.That((double)gain["after"]!, Is.LessThan(0.8 * (double)gain["before"]!).And.LessThan(1.2 * Mean("ukf-ctrv")));
    }

    [Test]
    public void Every_tracker_has_settings_to_tune([ValueSource(typeof(TrackerOptions), nameof(TrackerOptions.Names))] string tracker)
    {
        var result =
            Cli.Ok("tune", Scene, "--tracker", tracker, "--out", Tuned, "--runs", "1", "--test-runs", "2", "--evaluations", "20", "--json");

        Assert.That(result.Json["settings"]!.AsObject(), Has.Count.GreaterThanOrEqualTo(4));
        Assert.That(TrackerFile.Load(Tuned).Base, Is.EqualTo(tracker));
    }

    [Test]
    public void Chosen_parameters_keep_to_their_range_and_type_on_any_number_of_jobs()
    {
        string Tune(string jobs)
        {
            Cli.Ok(
                "tune", Scene, "--tracker", "gnn-kalman", "--set", "tracker.lifecycle.confirmHits=9", "--out", Tuned, "--jobs", jobs,
                "--metric", "availability", "--parameter", "tracker.lifecycle.confirmHits=2:12");
            return File.ReadAllText(Tuned);
        }

        Assert.That(Tune("1"), Is.EqualTo(Tune("3")));
        Assert.That(TrackerFile.Load(Tuned).Lifecycle.ConfirmHits, Is.EqualTo(2)); // with no clutter, the sooner the better
    }

    [Test]
    public void A_recording_is_judged_on_the_part_that_was_kept_back()
    {
        string recording = folder.PathTo("recording");
        Cli.Ok("simulate", "turn", "--out", recording);
        string[] tune =
            ["tune", recording, "--tracker", "ukf-ctrv", "--set", "tracker.processNoise.scale=30", "--parameter", "processNoise.scale"];

        var gain = Cli.Ok([.. tune, "--out", Tuned, "--json"]).Json["unseen"]![0]!;

        Assert.That((string?)gain["part"], Is.EqualTo("the last third"));
        Assert.That((double)gain["after"]!, Is.LessThan(0.8 * (double)gain["before"]!));
        File.Delete(Path.Combine(recording, "truth.csv"));
        Assert.That(Cli.Refused([.. tune, "--out", Tuned]), Does.Contain("tuning needs truth"));
    }

    [TestCase("--parameter gat", "Did you mean 'gate'?")]
    [TestCase("--parameter gate=5:1", "LOW:HIGH")]
    [TestCase("--parameter lifecycle.coastSeconds --set tracker.lifecycle.coastSeconds=0", "give it a range")]
    [TestCase("--metric gospaa", "Did you mean 'gospa'?")]
    [TestCase("--metric targets.nobody.timeToTrack --runs 1 --evaluations 2", "no setting gave it a value")]
    public void Bad_usage_is_refused_and_writes_nothing(string options, string message)
    {
        Assert.That(Cli.Refused(["tune", Scene, "--out", Tuned, .. options.Split(' ')]), Does.Contain(message));
        Assert.That(Tuned, Does.Not.Exist);
    }

    [Test]
    public void The_tracker_file_that_was_read_is_not_replaced()
    {
        folder.Write("tuned.json", """{ "base": "ukf-ctrv" }""");

        Assert.That(Cli.Refused("tune", Scene, "--tracker", Tuned, "--out", Tuned), Does.Contain("this is an input"));
    }
}
