using System.Text.Json.Nodes;

namespace Fusim.Cli.Tests;

public sealed class TrackRigTests
{
    [Test]
    public void The_file_gives_the_tracks_that_it_would_as_the_recordings_own_and_the_page_follows_it()
    {
        using var folder = new TempFolder();
        string drive = folder.PathTo("drive"), own = folder.PathTo("drive", "rig.json");
        Cli.Ok("simulate", "turn", "--out", drive, "--set", "duration=3");
        var rig = JsonNode.Parse(File.ReadAllText(own))!;
        rig["sensors"]![0]!["mount"]!["x"] = 3.25;
        rig["sensors"]![0]!.AsObject().Remove("referencePoint");
        string other = folder.Write("other.json", rig.ToJsonString());
        string Tracks(string name, params string[] options)
        {
            Cli.Ok(["track", drive, "--out", folder.PathTo(name), "--set", "sensors.radar.sigma.range=0.7", .. options]);
            return File.ReadAllText(folder.PathTo(name, "tracks.csv"));
        }

        string plain = Tracks("plain"), replaced = Tracks("replaced", "--rig", other);
        File.Copy(other, own, overwrite: true);
        Assert.That(replaced, Is.EqualTo(Tracks("copied")).And.Not.EqualTo(plain));

        File.Delete(own);
        Assert.That(Tracks("without", "--rig", other), Is.EqualTo(replaced));
        Assert.That((string?)JsonNode.Parse(File.ReadAllText(folder.PathTo("without", "run.json")))!["rig"], Is.EqualTo("../other.json"));
        Cli.Ok("report", folder.PathTo("without"));
        File.Delete(other);
        Assert.That(Cli.Refused("report", folder.PathTo("without")), Does.Contain("other.json").And.Contain("no such file"));
    }

    [Test]
    public void A_rig_of_the_simulators_serves_by_name_or_as_a_file()
    {
        using var folder = new TempFolder();
        string drive = folder.PathTo("drive"), file = folder.PathTo("mine.json");
        Cli.Ok("simulate", "turn", "--rig", "camera-radar", "--out", drive, "--set", "duration=3");
        Cli.Ok("init", "camera-radar", "--out", file);
        var named = Cli.Ok("track", drive, "--rig", "camera-radar", "--out", folder.PathTo("named"), "--json");

        Assert.That((int)named.Json["rows"]!, Is.Positive);
        Assert.That(Cli.Ok("track", drive, "--rig", file, "--out", folder.PathTo("file"), "--json").Output, Is.EqualTo(named.Output));
        Cli.Ok("report", folder.PathTo("named"));
    }

    [TestCase("""{ "sensors": [{ "id": "lidar", "type": "lidar", "rateHz": 10, "mont": {} }] }""", "other.json", "Did you mean 'mount'?")]
    [TestCase("""{ "sensors": [{ "id": "lidar", "type": "lidar", "rateHz": -1 }] }""", "other.json", "rateHz")]
    [TestCase("""{ "sensors": [{ "id": "roof", "type": "lidar", "rateHz": 10 }] }""", "detections.csv", "it has roof")]
    public void A_rig_that_does_not_fit_is_refused(string rig, string place, string problem)
    {
        using var folder = new TempFolder();
        folder.Write("drive/detections.csv", "time,sensor,x,y\n0,lidar,1,2\n");
        Assert.That(
            Cli.Refused("track", folder.PathTo("drive"), "--rig", folder.Write("other.json", rig), "--out", folder.PathTo("out")),
            Does.Contain(place).And.Contain(problem));
    }
}
