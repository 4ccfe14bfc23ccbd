using System.Text;
using Fusim.Formats;
using Fusim.Formats.NuScenes;
using Fusim.Fusion;

namespace Fusim.Cli.Tests.RealData;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class NuScenesImportTests : IDisposable
{
    private const string Sweep = "sweeps/0001-1.pcd";
    private readonly NuScenesSample files = new();

    public void Dispose() => files.Dispose();

    [Test]
    public void Boxes_come_into_the_sensor_frame_with_a_velocity_only_where_there_is_one()
    {
        Assert.That(ImportAll().Error, Is.Empty);
        var recording = RecordingFolder.Read(files["drive"]);
        Detection At(string sensor) => recording.Scans.Where(scan => scan.Sensor == sensor).ElementAt(1).Detections.ToArray().Single();
        var (lidar, camera) = (At("lidar"), At("camera"));

        Assert.That(
            recording.Rig.Sensors.Select(sensor => sensor.Type), Is.EqualTo([SensorType.Lidar, SensorType.Objects, SensorType.Radar]));
        Assert.That(
            (lidar[0], lidar[1], lidar[2], lidar.Confidence, lidar.Covariance), Is.EqualTo((20.0, -3.0, double.NaN, 0.95, (object?)null)));
        Assert.That(lidar.Shape, Is.EqualTo(new ObjectShape { Class = "car", Yaw = 0, Length = 4, Width = 2, Height = 1.5, Z = 0.125 }));
        Assert.That((camera[2], camera[3]), Is.EqualTo((2.0, -1.0)));

        // The long axis of the camera's error points at the car.
        var spread = camera.Covariance!;
        Assert.That(Math.Atan2(2 * spread.CovXY, spread.VarX - spread.VarY) / 2, Is.EqualTo(Math.Atan2(-3, 20)).Within(1e-3));
        Assert.That(spread.VarX, Is.GreaterThan(10 * spread.VarY));
    }

    [Test]
    public void A_post_seen_by_a_side_radar_closes_at_the_ego_speed_and_ambiguous_returns_are_dropped()
    {
        File.WriteAllBytes(files[Sweep], NuScenesSample.Sweep((float.NaN, 0, 0, 0, 3)));
        Cli.Ok(files.Import("--scene", "1", "--radar"));
        var recording = RecordingFolder.Read(files["drive"]);
        var post = recording.Scans.First().Detections.Span[0];

        Assert.That(recording.Rig.Sensors.Single().Mount, Is.EqualTo(new Mount { X = 2.5, Y = -0.75, Z = 0.5, YawDeg = -90 }));
        Assert.That(recording.Scans.Select(scan => scan.Detections.Length), Is.EqualTo([1, 0, 1, 1, 1, 1]));
        Assert.That((post[0], post[1], post[2]), Is.EqualTo((5.0, Math.Atan2(3, 4), -6.0)).Within(1e-6));
        Assert.That(
            recording.Ego.Select(state => (state.Yaw, state.Speed, state.YawRate)), Is.All.EqualTo((Math.PI / 2, 10.0, 0.0)).Within(1e-6));
    }

    [Test]
    public void The_truth_ignores_what_the_benchmark_does_not_judge()
    {
        ImportAll();
        var objects = TruthCsv.Read(files["drive/truth.csv"])[2].Objects;

        Assert.That(
            objects.Select(one => (one.Id, one.Ignore)),
            Is.EqualTo([("car-1", false), ("pedestrian-2", true), ("bicycle-3", true), ("truck-4", true)]));
        Assert.That((objects[0].X, objects[0].Y, objects[0].Vx, objects[0].Vy), Is.EqualTo((103.0, 230.8, 0.0, 12.0)).Within(1e-9));
    }

    [Test]
    public void What_is_missing_is_warned_of_and_left_out()
    {
        File.Delete(files[Sweep]);
        files.Folder.Write("camera.json", """{"results": {"of-another-version": []}}""");
        files.Folder.Write("v1.0-mini/sample_annotation.json", "[]");
        files.Replace("lidar.json", "0001-3", "another");

        Assert.That(
            ImportAll().Error,
            Does.Contain("1 of the 6 radar sweeps").And.Contain("no sample of scene-0001").And.Contain("lacks 1 samples"));
        Assert.That(RecordingFolder.Read(files["drive"]).Scans.CountBy(scan => scan.Sensor).Select(one => one.Value), Is.EqualTo([5, 5]));
        Assert.That(files["drive/truth.csv"], Does.Not.Exist);
    }

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    public void A_file_larger_than_the_buffer_reads_the_same_with_comments_and_Pythons_NaN(string encoding)
    {
        ImportAll();
        string plain = File.ReadAllText(files["drive/detections.csv"]);
        string padding = string.Concat(Enumerable.Repeat("NaN,", 50_000));
        files.Replace("lidar.json", "\"velocity\":[0,0]", $"\"velocity\":[NaN, NaN], /* c */ \"other\":[{padding}]");
        File.WriteAllText(files["lidar.json"], File.ReadAllText(files["lidar.json"]), Encoding.GetEncoding(encoding));
        ImportAll();

        Assert.That(File.ReadAllText(files["drive/detections.csv"]), Is.EqualTo(plain));
    }

    [TestCase("lidar.json", "0.95", "95", "results.0001-0[0].detection_score: this must be from 0 to 1")]
    [TestCase("lidar.json", "\"car\"", "\"cra\"", "'cra' is not a class of nuScenes")]
    [TestCase("lidar.json", "[103,", "[NaN,", "translation: each number must be finite")]
    [TestCase("lidar.json", "[103,", "[-903,", "Give them in metres in the map's frame")]
    [TestCase("lidar.json", "detection_", "tracking_", "these are tracks")]
    [TestCase("lidar.json", "results", "boxes", "a submission is an object")]
    [TestCase("lidar.json", "]}}", "]", "damaged or cut off at line 1")]
    [TestCase("lidar.json", "]}}", "]}}{}", "damaged or cut off")]
    [TestCase("lidar.json", "0001-1", "0001-0", "this sample is given twice")]
    [TestCase("v1.0-mini/scene.json", "scene-0001", "scene-0003", "Its 2 scenes are scene-0002, scene-0003")]
    [TestCase("v1.0-mini/ego_pose.json", "0001-2", "x", "ego_pose.json: no row has the token '0001-2")]
    [TestCase("v1.0-mini/sample_data.json", "true", "false", "has no key frame of LIDAR_TOP")]
    [TestCase("v1.0-mini/sample_data.json", "sweeps/", "other/", "Unpack the radars' samples and sweeps")]
    [TestCase(Sweep, "POINTS 2", "POINTS 9", "cut off before the last of its 9 points")]
    [TestCase(Sweep, "binary", "ascii", "its DATA is not binary")]
    public void Bad_files_are_refused_by_name_and_nothing_is_written(string name, string old, string text, string message)
    {
        files.Replace(name, old, text);

        Assert.That(Cli.Refused(files.Import("--scene", "scene-0001", "--lidar", "lidar.json", "--radar")), Does.Contain(message));
        Assert.That(files["drive"], Does.Not.Exist);
    }

    [Test]
    public void Bad_boxes_can_be_skipped()
    {
        files.Replace("lidar.json", "[103,226,", "[null,226,");
        var result = Cli.Ok(files.Import("--scene", "0001", "--lidar", "lidar.json", "--skip-bad-rows", "--json"));

        Assert.That((int)result.Json["detections"]!, Is.EqualTo(5));
        Assert.That(result.Error, Does.Contain("1 bad boxes were skipped"));
    }

    [Test]
    public void A_sensor_must_be_chosen() => Assert.That(Cli.Refused(files.Import()), Does.Contain("Add --lidar FILE"));

    [TestCase("camera.json")]
    [TestCase(Sweep)]
    [TestCase("v1.0-mini/sample.json")]
    [TestCase("v1.0-mini/calibrated_sensor.json")]
    [Category("Fuzz")]
    public void Mutants_are_tracked_or_refused(string name) => Fuzz.Run<InputException>(files[name], () =>
    {
        var import = new NuScenesImport(new NuScenesTables(files.Tables), ["1"], [(Modality.Camera, files["camera.json"])], true, new());
        Assert.That(NuScenesTruth.Of(import.Scenes[0])?.Count ?? 0, Is.AtMost(2 * NuScenesSample.Times.Length));
        var frames = Studies.Runner.Track(import.RecordingOf(import.Scenes[0]));
        Assert.That(frames.SelectMany(frame => frame.Tracks).Select(track => track.X), Has.None.NaN);
    });

    private Cli ImportAll() => Cli.Ok(files.Import("--scene", "scene-0001", "--lidar", "lidar.json", "--camera", "camera.json", "--radar"));
}
