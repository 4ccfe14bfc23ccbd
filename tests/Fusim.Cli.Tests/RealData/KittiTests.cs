using Fusim.Formats;
using Fusim.Formats.Kitti;
using Fusim.Fusion;
using Fusim.Metrics.Kitti;

namespace Fusim.Cli.Tests.RealData;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class KittiTests : IDisposable
{
    private readonly KittiSample files = new();

    public void Dispose() => files.Dispose();

    [Test]
    public void Boxes_calibration_and_labels_come_in_on_our_axes()
    {
        Cli.Ok(files.Import("--camera", "camera.txt", "--pose", "pose.txt", "--labels", "labels.txt"));
        var recording = RecordingFolder.Read(files["drive"]);
        var (lidar, camera) = (recording.Scans.ElementAt(4), recording.Scans.ElementAt(5));
        var (solid, box) = (lidar.Detections.Span[0], camera.Detections.Span[0]);
        var truth = TruthCsv.Read(files["drive/truth.csv"])[2].Objects.Single();

        Assert.That((lidar.Time.Seconds, camera.Sensor), Is.EqualTo((0.2, "camera")));
        Assert.That((solid[0], solid[1], solid.Shape!.Yaw, solid.Shape.Z), Is.EqualTo((18.0, -3.0, 0.0, 0.0)).Within(1e-6));
        Assert.That((solid.Shape.Class, solid.Shape.Length, solid.Shape.Width, solid.Shape.Height), Is.EqualTo(("car", 4.0, 1.6, 1.5)));
        Assert.That((solid.Confidence, box.Confidence), Is.EqualTo((1 / (1 + Math.Exp(3.3 - 9)), 0.99)).Within(1e-6));
        Assert.That((box[0], box[1]), Is.EqualTo((723.9875, 252.1875)).Within(1e-3));
        Assert.That(recording.Rig.Sensors[1].Mount, Is.EqualTo(new Mount { Y = 0.06, Z = 1.65 }));
        Assert.That((truth.X, truth.Y, truth.Vx, truth.Vy), Is.EqualTo((20.0, -3.0, 0.0, 0.0)).Within(1e-9));
    }

    [TestCase("pose.txt")]
    [TestCase("oxts.txt")]
    public void Both_kinds_of_pose_and_both_spellings_of_the_calibration_give_the_same_drive(string poses)
    {
        files.Folder.Write(
            "calib.txt", KittiSample.Calibration.Replace("R0_rect:", "R_rect").Replace("_to_cam:", "_cam").Replace("_to_velo:", "_velo"));
        Cli.Ok(files.Import("--pose", poses));
        var last = RecordingFolder.Read(files["drive"]).Ego.Last();

        Assert.That((last.Time.Seconds, last.X, last.Y, last.Yaw, last.Speed), Is.EqualTo((0.5, 5.0, 0.0, 0.0, 10.0)).Within(1e-3));
    }

    [Test]
    public void A_left_turn_has_a_positive_yaw_and_swings_the_camera_round_the_gps_unit()
    {
        string zeros = string.Join(' ', Enumerable.Repeat(0, 24));
        var calibration = new KittiCalibration(files["calib.txt"]);
        var matrix = KittiPoses.Read(
            files.Folder.Write("p.txt", "1 0 0 0 0 1 0 0 0 0 1 0\n0.8 0 -0.6 -1 0 1 0 0 0.6 0 0.8 2\n"), calibration)[1];
        var oxts = KittiPoses.Read(files.Folder.Write("o.txt", $"49 8 0 0 0 0 {zeros}\n49 8 0 0 0 1.5707963268 {zeros}\n"), calibration)[1];

        Assert.That((matrix.X, matrix.Y, matrix.Yaw), Is.EqualTo((2.0, 1.0, Math.Asin(0.6))).Within(1e-9));

        // The camera is 1 m ahead of the unit and 0.5 m to its right, so a quarter turn takes it from (1, -0.5) to (0.5, 1).
        Assert.That((oxts.X, oxts.Y, oxts.Yaw), Is.EqualTo((-0.5, 1.5, Math.PI / 2)).Within(1e-6));
    }

    [TestCase("--camera", "camera.txt", "--pose", "pose.txt")]
    [TestCase("--frames", "9")]
    public void A_sequence_is_tracked_exported_and_scored_as_perfect(params string[] options)
    {
        Cli.Ok(files.Import(options));
        Cli.Ok("track", files["drive"], "--out", files["tracked"]);
        Cli.Ok("export", "kitti", files["drive"], files["tracked/tracks.csv"], "--out", files["result.txt"]);
        var scores = Cli.Ok("score", files["labels.txt"], files["result.txt"], "--protocol", "kitti", "--json").Json;
        var last = KittiRows.ReadLabels(files["result.txt"])[^1];

        Assert.That(((double)scores["hota"]!, (double)scores["motp"]!), Is.EqualTo((1.0, 1.0)).Within(1e-4));
        Assert.That((last.Frame, last.Type, last.Cuboid.Length), Is.EqualTo((5, "Car", 4.0)));
        Assert.That((last.Cuboid.X, last.Cuboid.Y, last.Cuboid.Z), Is.EqualTo((3.0, 1.65, 15.0)).Within(0.1));
    }

    [Test]
    public void Tracks_with_no_box_are_projected_and_those_out_of_the_image_are_left_out()
    {
        Cli.Ok(files.Import("--pose", "pose.txt"));
        string tracks = files.Folder.Write(
            "t.csv", "time,id,x,y,vx,vy,length,width,height\n0.2,1,20,-3,0,0,4,1.6,1.5\n0.2,2,-9,0,0,0,,,\n0.25,1,20,-3,0,0,,,\n");
        Cli.Ok("export", "kitti", files["drive"], tracks, "--out", files["result.txt"]);

        Assert.That(File.ReadAllText(files["result.txt"]), Is.EqualTo("2 1 Car 0 0 -1.735945 679.100000 185.250000 768.875000 252.187500 "
            + "1.500000 1.600000 4.000000 3.000000 1.650000 18.000000 -1.570796 1.000000\n"));
    }

    [Test]
    public void Labels_given_without_the_protocol_are_told_of_it() =>
        Assert.That(Cli.Refused("score", files["labels.txt"], files["labels.txt"]), Does.Contain("add --protocol kitti"));

    [Test]
    public void Folders_of_sequences_are_summed()
    {
        string labels = File.ReadAllText(files["labels.txt"]);
        foreach (string name in new[] { "l/a.txt", "l/b.txt", "l/c.txt", "r/a.txt" })
            files.Folder.Write(name, labels);
        files.Folder.Write("r/b.txt", "");
        var result = Cli.Ok("score", files["l"], files["r"], "--protocol", "kitti", "--json");

        Assert.That(((double)result.Json["mota"]!, (int)result.Json["sequences"]!["b"]!["missed"]!), Is.EqualTo((0.5, 6)));
        Assert.That(result.Error, Does.Contain("1 of the sequences").And.Contain("b.txt has no rows"));
    }

    [TestCase("lidar.txt", "0,1,2,3,4,0.9\n", "lidar.txt, line 1: the row has 6 cells")]
    [TestCase("lidar.txt", "0,2,1,1,9,9,5,1.5,1.6,4,3,1.6,NaN,0,0\n", "line 1: z is 'NaN'")]
    [TestCase("lidar.txt", "0,2,1,1,9,9,5,1.5,1.6,4,3,1.6,20,90,0\n", "looks like degrees")]
    [TestCase("lidar.txt", "999999999,2,1,1,9,9,5,1.5,1.6,4,3,1.6,20,0,0\n", "frame must be from 0 to 99999")]
    [TestCase("camera.txt", "0,500,200,40,30,0.9\n", "not by a width and a height")]
    [TestCase("calib.txt", "P0: 1 2 3\n", "there is no row P2")]
    [TestCase("calib.txt", "P2: 1 2 3\n", "P2 has 3 numbers")]
    [TestCase("pose.txt", "1 0 0 0 0 1 0 0 0 0 1 0\n", "there are 1 poses for 6 frames")]
    [TestCase("pose.txt", "1 2 3\n", "line 1: the row has 3 numbers")]
    public void Bad_files_are_refused_by_name_and_nothing_is_written(string name, string text, string message)
    {
        files.Folder.Write(name, text);

        Assert.That(Cli.Refused(files.Import("--camera", "camera.txt", "--pose", "pose.txt")), Does.Contain(message));
        Assert.That(files["drive"], Does.Not.Exist);
    }

    [TestCase("lidar.txt")]
    [TestCase("camera.txt")]
    [TestCase("calib.txt")]
    [TestCase("pose.txt")]
    [TestCase("oxts.txt")]
    [TestCase("labels.txt")]
    [Category("Fuzz")]
    public void Mutants_are_tracked_or_refused(string name) => Fuzz.Run<InputException>(files[name], () =>
    {
        var sequence = new KittiImport([files["lidar.txt"]], files["calib.txt"])
        {
            Camera = [files["camera.txt"]],
            Poses = files[name == "pose.txt" ? name : "oxts.txt"],
            Labels = name == "labels.txt" ? files[name] : null,
        }.Read();
        if (name == "labels.txt")
            Assert.That(KittiScoring.Count([new(files[name], files[name])], KittiClass.All)[0].Counts.Hota, Is.InRange(0, 1));
        else
            KittiRows.Write(
                Stream.Null, KittiExport.Rows(sequence.Camera, sequence.Recording, Studies.Runner.Track(sequence.Recording)));
    });
}
