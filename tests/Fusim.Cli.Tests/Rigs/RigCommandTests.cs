using System.Text.Json.Nodes;

namespace Fusim.Cli.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class RigCommandTests : IDisposable
{
    private readonly TempFolder folder = RigScene.Write();

    private string Scene => folder.PathTo("scene.json");

    public void Dispose() => folder.Dispose();

    [Test]
    public void The_flag_replaces_the_scenarios_rig_and_changes_reach_its_sensors()
    {
        Cli.Ok("simulate", Scene, "--out", folder.PathTo("out"), "--set", "sensors.radar.rateHz=7", "--rig", "camera-radar");
        var sensors = JsonNode.Parse(File.ReadAllText(folder.PathTo("out", "rig.json")))!["sensors"]!.AsArray();
        Assert.That(sensors.Select(one => $"{one!["id"]} {one["rateHz"]}"), Is.EqualTo(new[] { "camera 20", "radar 7" }));

        // A recording's own rig.json is a rig too.
        Cli.Ok("simulate", "turn", "--set", "duration=1", "--out", folder.PathTo("turn"), "--rig", folder.PathTo("out", "rig.json"));
        Assert.That(File.ReadAllText(folder.PathTo("turn", "rig.json")), Is.EqualTo(File.ReadAllText(folder.PathTo("out", "rig.json"))));
    }

    [Test]
    public void Each_built_in_rig_runs_without_a_warning_and_can_be_copied_out()
    {
        foreach (string name in Cli.Ok("list", "--json").Json["rigs"]!.AsArray().GetValues<string>())
        {
            Assert.That(Formats.ScenarioFile.BuiltIn, Does.Not.Contain(name), "init and coverage take either by name.");
            string copy = folder.PathTo($"{name}.json");
            Cli.Ok("init", name, "--out", copy);
            string[] scene = name == "roadside-unit" ? ["--set", "ego=null"] : [];
            var run = Cli.Ok(["run", Scene, "--rig", copy, "--out", folder.PathTo(name), "--set", "duration=2", "--json", .. scene]);
            Assert.That(run.Error, Is.Empty, name);
            Assert.That((double)run.Json["targets"]!["car"]!["availability"]!, Is.GreaterThan(0), name);
        }
    }

    [Test]
    public void Contact_is_found_out_of_view_and_the_written_files_score_the_same()
    {
        string[] changes = ["sensors.lidar.mount.x=30", "ego.odometry.positionSigma=0.05", "ego.length=5.5", "region=45"];
        var run = Cli.Ok(["run", Scene, "--out", folder.PathTo("out"), "--json", .. changes.Select(one => $"--set={one}")]).Json;

        // The front is now at 4.7 m, and the sensor has long passed the car.
        var car = run["targets"]!["car"]!;
        Assert.That(((double)car["closestApproach"]!, (double)car["closestApproachTime"]!), Is.EqualTo((0.0, 4.305)).Within(1e-5));
        Assert.That((double)car["rangeAtTrack"]!, Is.EqualTo(10 * (double)car["ttcAtTrack"]!).Within(1e-4));
        var scored = Cli.Ok("score", folder.PathTo("out", "truth.csv"), folder.PathTo("out", "tracks.csv"), "--json").Json;
        Assert.That(scored.ToJsonString(), Is.EqualTo(run.ToJsonString()));
    }

    [Test]
    public void Contact_with_what_is_never_in_view_gets_a_warning()
    {
        var run = Cli.Ok("run", Scene, "--out", folder.PathTo("out"), "--set", "sensors.lidar.mount.y=100");
        Assert.That(run.Error, Does.Contain("never in the truth, and so has no figures: car."));
    }

    [Test]
    public void A_recording_is_scored_with_the_box_that_is_given()
    {
        Cli.Ok("run", Scene, "--out", folder.PathTo("out"));
        File.Delete(folder.PathTo("out", "encounters.json"));
        string[] score = ["score", folder.PathTo("out", "truth.csv"), folder.PathTo("out", "tracks.csv"), "--json"];
        double Contact(params string[] options) => (double)Cli.Ok([.. score, .. options]).Json["targets"]!["car"]!["closestApproachTime"]!;

        Assert.That((Contact(), Contact("--ego-box", "4,2,0")), Is.EqualTo((4.405, 4.575)).Within(1e-5));
        Assert.That(Cli.Refused([.. score, "--ego-box", "4,2"]), Does.Contain("as in 4.5,1.8,1.45"));
    }

    [Test]
    public void A_check_notices_a_later_track()
    {
        Cli.Ok("check", folder.Path, "--accept");
        var result = Cli.Run("check", folder.Path, "--rig", folder.PathTo("rigs", "short.json"));
        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Output, Does.Match("targets.car.ttcAtTrack.*worse"));
    }

    [Test]
    public void A_scenario_with_both_a_rig_and_sensors_is_refused()
    {
        string both = folder.Write("both.json", """{ "duration": 1, "rig": "front-camera", "sensors": [] }""");
        Assert.That(Cli.Refused("simulate", both, "--out", folder.PathTo("out")), Does.Contain("both.json: rig:").And.Contain("Keep one"));
    }

    [Test]
    public void Coverage_gives_the_areas_and_blind_bearings_of_two_sectors()
    {
        string rig = folder.Write("pole.json", """
            { "standing": true, "sensors": [
              { "id": "ahead", "type": "lidar", "rateHz": 1, "fov": { "range": 40, "azimuthDeg": 90 }, "sigma": { "x": 1, "y": 1 } },
              { "id": "left", "type": "lidar", "rateHz": 1, "mount": { "yawDeg": 90 }, "fov": { "range": 15, "azimuthDeg": 120 },
                "sigma": { "x": 1, "y": 1 } } ] }
            """);

        var coverage = Cli.Ok("coverage", rig, "--out", folder.PathTo("pole.html"), "--json").Json;

        // They share the bearings from 30 to 45 degrees, out to 15 m.
        double ahead = Math.PI * 1600 / 4, left = Math.PI * 225 / 3, shared = Math.PI * 225 / 24;
        Assert.That(
            coverage["sensors"]!.AsArray().SelectMany(one => new[] { (double)one!["area"]!, (double)one["alone"]! }),
            Is.EqualTo(new[] { ahead, ahead - shared, left, left - shared }).Within(0.5).Percent);
        JsonNode Ring(int metres) => coverage["rings"]!.AsArray().Single(ring => (double)ring!["distance"]! == metres)!;
        Assert.That(Ring(10)["blind"]!.ToJsonString(), Is.EqualTo("""[{"fromDeg":150,"toDeg":-45}]"""));
        Assert.That(Ring(20)["blind"]!.ToJsonString(), Is.EqualTo("""[{"fromDeg":45,"toDeg":-45}]"""));
        Assert.That((double)Ring(10)["overlap"]!, Is.EqualTo(15 / 360.0).Within(1e-9));
    }
}
