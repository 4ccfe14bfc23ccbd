using System.Text.Json.Nodes;

namespace Fusim.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class CheckCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Saved => folder.PathTo("scene.snapshot.json");

    public void Dispose() => folder.Dispose();

    [Test]
    public void Ten_times_the_process_noise_fails_the_check([Values("default", "ukf-ctrv")] string tracker)
    {
        string[] check = ["check", "turn", "--snapshots", folder.Path, "--tracker", tracker];
        Cli.Ok([.. check, "--accept"]);
        Cli.Ok(check);

        var result = Cli.Run([.. check, "--set", "tracker.processNoise.scale=10"]);

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Output, Does.Match(@"rmse\.velocity +[\d.]+ +[\d.]+ +\+[\d.]+% +worse"));
    }

    [Test]
    public void A_missing_snapshot_is_a_failure()
    {
        var result = Cli.Run("check", Scene(), "--junit", folder.PathTo("junit.xml"));

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Output, Does.Contain("there is no snapshot").And.Contain("--accept"));
        Assert.That(File.ReadAllText(folder.PathTo("junit.xml")), Does.Contain("<failure type=\"missing\""));
        Assert.That(Saved, Does.Not.Exist);
    }

    [Test]
    public void An_improvement_fails_too_until_it_is_accepted()
    {
        Cli.Ok("check", Scene(), "--accept", "--set", "sensors.lidar.mountError.y=0.5");

        var result = Cli.Run("check", Scene(), "--json");

        var moved = result.Json["scenarios"]![0]!["moved"]!.AsArray()
            .ToDictionary(one => (string)one!["metric"]!, one => (string?)one!["direction"]);
        Assert.That((result.Status, moved["gospa"], moved["hota"]), Is.EqualTo((1, "better", "better")));
        Cli.Ok("check", Scene(), "--accept");
        Cli.Ok("check", Scene());
    }

    [Test]
    public void Tolerances_are_the_snapshots_own_and_outlive_accepting()
    {
        Cli.Ok("check", Scene(), "--accept", "--runs", "3");
        Edit(snapshot => snapshot["metrics"]!["hota"] = (double)snapshot["metrics"]!["hota"]! * 1.05);
        Assert.That(Cli.Run("check", Scene(), "--runs", "3").Output, Does.Contain(": 1 of "));
        Cli.Ok("check", Scene(), "--runs", "3", "--tolerance", "0.1");

        Edit(snapshot => snapshot["tolerances"] = JsonNode.Parse("""{ "hota": { "relative": 0.07 } }"""));
        Cli.Ok("check", Scene(), "--runs", "3");
        Cli.Ok("check", Scene(), "--accept");
        Assert.That(File.ReadAllText(Saved), Does.Contain("\"relative\": 0.07"));
    }

    [Test]
    public void A_target_that_is_no_longer_tracked_has_moved()
    {
        Cli.Ok("check", Scene(), "--accept");

        var result = Cli.Run("check", Scene(), "--set", "sensors.*.outages=[{\"start\":0}]", "--tolerance", "1000");

        Assert.That(result.Status, Is.EqualTo(1), result.Error);
        Assert.That(result.Output, Does.Match(@"targets\.lead\.rmse\.position +[\d.]+ +- "));
    }

    [Test]
    public void A_folder_gives_its_scenarios_and_not_its_studies_trackers_or_results()
    {
        SmallStudy.Write(folder, """ "runs": 2, "sensors": [["lidar"]] """);
        folder.Write("mine.json", """{ "base": "ukf-ctrv" }""");
        folder.Write("deeper/other.json", SmallStudy.Scenario);
        folder.Write("gone.snapshot.json", "{}");
        Cli.Ok("run", Scene(), "--out", folder.PathTo("out"));

        var result = Cli.Ok("check", folder.Path, "--accept", "--json");

        Assert.That(
            result.Json["scenarios"]!.AsArray().Select(one => (string?)one!["snapshot"]),
            Is.EqualTo(new[] { Saved, folder.PathTo("deeper", "other.snapshot.json") }));
        Assert.That(result.Error, Does.Contain("gone.snapshot.json has no scenario"));
    }

    [Test]
    public void Nothing_to_check_is_never_a_pass()
    {
        Assert.That(Cli.Refused("check", folder.Path), Does.Contain("no scenario in this folder"));
        folder.Write("scene.snapshot.json", """{ "version": 1, "metrics": {} }""");
        Assert.That(Cli.Refused("check", Scene()), Does.Contain("nothing would be checked"));
        folder.Write("broken.json", "{ \"duration\": ");
        Assert.That(Cli.Refused("check", folder.Path), Does.Contain("broken.json"));
    }

    private string Scene() => folder.Write("scene.json", SmallStudy.Scenario);

    private void Edit(Action<JsonNode> change)
    {
        var snapshot = JsonNode.Parse(File.ReadAllText(Saved))!;
        change(snapshot);
        File.WriteAllText(Saved, snapshot.ToJsonString());
    }
}
