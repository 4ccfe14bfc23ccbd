using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.NuScenes;
using Fusim.Metrics.NuScenes;

namespace Fusim.Cli.Tests.RealData;

/// <summary>Tracking at key frames, export and scoring.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class NuScenesResultTests : IDisposable
{
    private const string Second = "1600000000.623456";
    private readonly NuScenesSample files = new();

    public void Dispose() => files.Dispose();

    [Test]
    public void Tracks_are_given_at_the_key_frames_unless_a_rate_is_asked_for()
    {
        Cli.Ok(files.Import("--scene", "1", "--lidar", "lidar.json", "--radar"));
        Cli.Ok("track", files["drive"], "--sensors", "lidar", "--out", files["keys"]);
        Cli.Ok("track", files["drive"], "--rate", "10", "--out", files["even"]);
        long[] TimesIn(string folder) => [.. TracksCsv.Read(files[$"{folder}/tracks.csv"]).Select(frame => frame.Time.Nanoseconds)];

        Assert.That(
            TimesIn("keys")[^4..].Select(time => time / 1000 - NuScenesSample.Start),
            Is.EqualTo([900_000, 1_500_000, 2_000_000, 2_550_000]));
        Assert.That(TimesIn("even").Select(time => time % 100_000_000).Distinct(), Is.EqualTo([0]));
        Assert.That(Export(files["even/tracks.csv"]).Error, Does.Contain("Track without --rate"));
    }

    [TestCase("time\n5\n6\n", "Put both on one clock")]
    [TestCase("time\n", "there are no rows")]
    public void Key_frames_that_could_give_no_tracks_are_refused(string table, string message)
    {
        Cli.Ok(files.Import("--scene", "1", "--lidar", "lidar.json"));
        files.Folder.Write("drive/key-frames.csv", table);

        Assert.That(Cli.Refused("track", files["drive"], "--out", files["out"]), Does.Contain(message));
    }

    [Test]
    public void A_split_is_imported_tracked_exported_and_scored()
    {
        Cli.Ok(files.Import("--lidar", "lidar.json", "--camera", "camera.json"));
        foreach (string scene in new[] { "scene-0001", "scene-0002" })
            Cli.Ok("track", files[$"drive/{scene}"], "--sensors", "camera", "--out", files[$"tracked/{scene}"]);
        Export(files["tracked"]);
        var scores = Cli.Ok(Score("--json", "--out", files["scores.json"]));
        var meta = Result()["meta"]!;

        Assert.That(scores.Error, Is.Empty);
        Assert.That(((int)scores.Json["truth"]!, scores.Json["scenes"]!.AsArray().Count), Is.EqualTo((12, 2)));
        Assert.That((double)scores.Json["classes"]!["car"]!["amota"]!, Is.EqualTo((double)scores.Json["amota"]!).And.GreaterThan(0.6));
        Assert.That(scores.Json["classes"]!["bicycle"]!["amota"], Is.Null);
        Assert.That(((bool)meta["use_camera"]!, (bool)meta["use_lidar"]!, (bool)meta["use_radar"]!), Is.EqualTo((true, false, false)));
    }

    [Test]
    public void A_row_becomes_a_box_in_the_map_and_every_sample_is_listed()
    {
        var export = ExportRows(
            "vx,vy,confidence,class,shape_yaw,length,width,height,z",
            "7,103,226,0,12,0.75,van,3.141592653589793,4,2,1.5,0.125", "8,0,0,0,0,1,dog,,,,,", "9,0,0,0,0,1,,,,,,");
        var expected = JsonNode.Parse("""
            [{"sample_token": "0001-1", "translation": [103, 226, 1], "size": [2, 4, 1.5], "rotation": [0, 0, 0, 1], "velocity": [0, 12],
              "tracking_id": "7", "tracking_name": "car", "tracking_score": 0.75}]
            """)!;

        Assert.That(Result()["results"]!["0001-1"]!.ToJsonString(), Is.EqualTo(expected.ToJsonString()));
        Assert.That(Result()["results"]!.AsObject().Select(sample => sample.Value!.AsArray().Count), Is.EqualTo([0, 1, 0, 0, 0, 0]));
        Assert.That(export.Error, Does.Contain("1 rows of the class 'dog', 1 rows with no class"));
    }

    [Test]
    public void Tracks_without_classes_are_cars_and_only_the_surest_500_are_kept()
    {
        var export = ExportRows("confidence", [.. Enumerable.Range(1, 501).Select(id => $"{id},{id},0,0.{id:000}")]);
        var boxes = Result()["results"]!["0001-1"]!.AsArray();

        Assert.That((boxes.Count, boxes.Min(box => (double)box!["tracking_score"]!)), Is.EqualTo((500, 0.002)));
        Assert.That(export.Error, Does.Contain("all are written as cars").And.Contain("The surest were kept"));
    }

    [Test]
    public void Results_out_of_range_or_in_a_rack_are_not_judged()
    {
        // The ego is at (100, 205), and the rack reaches from y = 209.9 to 213.9.
        ExportRows(
            "class", "1,100,255,car", "2,100,254.9,car", "3,92,213.8,bicycle", "4,92,214,bicycle",
            "5,92,212,pedestrian", "6,100,245,pedestrian");
        var scene = NuScenesScoring.Read(new NuScenesTables(files.Tables), files["result.json"], new()).Values.Single();

        Assert.That(scene.Results[1].Select(box => box.Id), Is.EqualTo(["2", "4", "5"]));
        Assert.That(scene.Truth[1].Select(box => box.Class), Is.EqualTo(["car"]));
    }

    [TestCase("0001-4", "elsewhere", "the sample 'elsewhere' is not in")]
    [TestCase("\"2\"", "\"1\"", "the car '1' is there twice")]
    [TestCase("tracking_", "detection_", "these are detections")]
    [TestCase("\"car\"", "\"barrier\"", "'barrier' is not a class")]
    public void Bad_submissions_are_refused(string old, string text, string message)
    {
        ExportRows("class", "1,103,226,car", "2,90,226,car");
        files.Replace("result.json", old, text);

        Assert.That(Cli.Refused(Score()), Does.Contain(message));
    }

    [Test]
    public void Files_in_the_wrong_place_are_told_the_cure()
    {
        ExportRows("class", "1,103,226,car");
        string early = files.Folder.Write("early.csv", "time,id,x,y\n0.5,1,0,0\n");

        Assert.That(Cli.Refused("score", files.Tables, files["result.json"]), Does.Contain("add --protocol nuscenes"));
        Assert.That(
            Cli.Refused("export", "nuscenes", files.Tables, early, "--out", files["r.json"]), Does.Contain("fusim import nuscenes"));
        Assert.That(
            Cli.Refused("export", "nuscenes", files["drive"], early, "--out", files["r.json"]), Does.Contain("none is that of a key"));
        Assert.That(
            Cli.Refused("export", "nuscenes", files["drive"], files["t.csv"], "--out", files["lidar.json"]), Does.Contain("lidar.json"));
    }

    [Test]
    [Category("Fuzz")]
    public void Mutant_submissions_are_scored_or_refused()
    {
        ExportRows("class", "1,103,226,car", "2,90,226,car");
        Fuzz.Run<InputException>(files["result.json"], () =>
        {
            var scenes = NuScenesScoring.Read(new NuScenesTables(files.Tables), files["result.json"], new());
            Assert.That(NuScenesProtocol.Score([.. scenes.Values])["car"].Amota, Is.InRange(0, 1));
        });
    }

    private Cli ExportRows(string columns, params string[] rows)
    {
        Cli.Ok(files.Import("--scene", "1", "--lidar", "lidar.json"));
        return Export(files.Folder.Write("t.csv", $"time,id,x,y,{columns}\n{string.Concat(rows.Select(row => $"{Second},{row}\n"))}"));
    }

    private Cli Export(string tracks) => Cli.Ok("export", "nuscenes", files["drive"], tracks, "--out", files["result.json"]);

    private string[] Score(params string[] more) => ["score", files.Tables, files["result.json"], "--protocol", "nuscenes", .. more];

    private JsonNode Result() => JsonNode.Parse(File.ReadAllText(files["result.json"]))!;
}
