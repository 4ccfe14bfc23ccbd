using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;

namespace Fusim.Cli.Tests.RealData;

[Category("Reference")]
public class NuScenesReferenceTests
{
    private static string Data(string name) => Repository.Reference("data", "nuscenes", name);

    [Test]
    public void Scores_equal_those_of_the_official_kit()
    {
        var scores = Cli.Ok("score", Data("v1.0-mini"), Data("polymot_result.json"), "--protocol", "nuscenes", "--json").Json;
        var expected = JsonNode.Parse(File.ReadAllText(Data("polymot_expected.json")))!.AsObject();

        using var all = Assert.EnterMultipleScope();
        Assert.That(expected, Has.Count.EqualTo(8));
        foreach (var (name, figures) in expected)
        {
            var ours = name == "all" ? scores : scores["classes"]![name]!;
            foreach (var (key, value) in figures!.AsObject())
                Assert.That((double?)ours[key] ?? double.NaN, Is.EqualTo((double?)value ?? double.NaN).Within(1e-6), $"{name}.{key}");
        }
    }

    // The counts are from a separate reading of the files with NumPy.
    [TestCase("scene-0103", 61_633)]
    [TestCase("scene-0796", 58_250)]
    public void The_radars_keep_the_returns_that_the_kit_keeps_and_most_stand_still(string scene, int returns)
    {
        using var folder = new TempFolder();
        var import = Cli.Ok("import", "nuscenes", Data("v1.0-mini"), "--scene", scene, "--radar", "--out", folder.Path, "--json");
        var warnings = new List<string>();
        var recording = RecordingFolder.Read(folder.Path, new ReadOptions { Warn = warnings.Add });
        var (poses, mounts) =
            (EgoHistory.Of(recording.Ego), recording.Rig.Sensors.ToDictionary(sensor => sensor.Id, sensor => sensor.Mount));

        // A wrong sign or angle in a mount, a pose or a range rate would set the scenery moving.
        IEnumerable<double> SpeedsOverGround(Scan scan)
        {
            var mount = mounts[scan.Sensor];
            var radar = SensorFrame.On(poses.At(scan.Time), mount.X, mount.Y, double.DegreesToRadians(mount.YawDeg));
            return scan.Detections.ToArray().Select(one =>
                Math.Abs(one[2] + radar.Vx * Math.Cos(radar.Yaw + one[1]) + radar.Vy * Math.Sin(radar.Yaw + one[1])));
        }

        var speeds = recording.Scans.GroupBy(scan => scan.Sensor)
            .Select(scans => scans.SelectMany(SpeedsOverGround).Order().ToList()).ToList();
        Assert.That(warnings, Is.Empty);
        Assert.That((speeds.Count, (int)import.Json["detections"]!), Is.EqualTo((5, returns)));
        Assert.That(speeds.Select(radar => radar[radar.Count / 2]), Is.All.LessThan(0.4));
    }
}
