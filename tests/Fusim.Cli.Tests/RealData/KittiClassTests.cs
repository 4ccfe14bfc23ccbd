using Fusim.Formats;
using Fusim.Formats.Kitti;

namespace Fusim.Cli.Tests.RealData;

/// <summary>The sample's car, a pedestrian that only the camera sees, and one weak 3D box of another pedestrian.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class KittiClassTests : IDisposable
{
    private const string Walker = "400,175,425,240";
    private readonly KittiSample files = new();

    public KittiClassTests()
    {
        files.Folder.Write("walker3d.txt", "0,1,100,170,130,250,-2,1.7,0.6,0.7,-10,1.65,15,0,0\n");
        files.Folder.Write("walker2d.txt", EachFrame(n => $"{n},{Walker},0.99"));
        File.AppendAllText(
            files["labels.txt"], EachFrame(n => $"{n} 9 Pedestrian 0 0 0 {Walker.Replace(',', ' ')} 1.7 0.6 0.7 -5 1.65 19 0"));
    }

    public void Dispose() => files.Dispose();

    [TestCase(false)]
    [TestCase(true)]
    public void Both_classes_are_tracked_and_scored_from_a_file_for_each_or_from_joined_files(bool joined)
    {
        if (joined)
        {
            File.AppendAllText(files["lidar.txt"], File.ReadAllText(files["walker3d.txt"]));
            File.AppendAllText(files["camera.txt"], File.ReadAllText(files["walker2d.txt"]));
        }

        string[] more = joined ? [] : ["--lidar", "walker3d.txt", "--camera", "walker2d.txt"];
        var import = Cli.Ok(files.Import(["--camera", "camera.txt", .. more]));
        Cli.Ok("track", files["drive"], "--out", files["drive"]);
        Export(files["drive/tracks.csv"]);
        var scores = Score("--class", "car,pedestrian");

        Assert.That(import.Error, joined ? Does.Contain("names no class") : Is.Empty);
        Assert.That(scores.Error, Is.Empty);
        Assert.That(scores.Json["classes"]!.AsObject().Select(one => (double)one.Value!["hota"]!), Is.EqualTo([1, 1]).Within(0.2));
        Assert.That((int)scores.Json["falseTracks"]!, Is.Zero);
    }

    [Test]
    public void A_stated_class_wins_and_a_narrow_box_at_the_edge_keeps_the_class_that_it_had()
    {
        File.AppendAllText(files["lidar.txt"], File.ReadAllText(files["walker3d.txt"]));
        files.Folder.Write("camera.txt", $"0,0,200,90,300,0.9\n1,0,200,60,300,0.9\n2,{Walker},0.9,3\n3,0,200,40,300,0.9\n");
        Cli.Ok(files.Import("--camera", "camera.txt"));
        var boxes = RecordingFolder.Read(files["drive"]).Scans
            .Where(scan => scan.Sensor == "camera").SelectMany(scan => scan.Detections.ToArray());

        Assert.That(boxes.Select(box => box.Shape!.Class), Is.EqualTo(["car", "car", "cyclist", "pedestrian"]));
    }

    [Test]
    public void Camera_files_in_the_wrong_order_are_warned_of()
    {
        var import = Cli.Ok(files.Import("--lidar", "walker3d.txt", "--camera", "walker2d.txt", "--camera", "camera.txt"));

        Assert.That(import.Error, Does.Contain("walker2d.txt takes the class car").And.Contain("Check their order"));
    }

    [Test]
    public void A_track_with_no_class_takes_the_one_that_its_box_looks_like()
    {
        Cli.Ok(files.Import("--lidar", "walker3d.txt"));
        Export(files.Folder.Write(
            "t.csv", $"time,id,x,y,box_left,box_top,box_right,box_bottom\n0,1,19,5,{Walker}\n0,2,19,0,500,180,600,240\n"));

        Assert.That(KittiRows.ReadLabels(files["result.txt"]).Select(row => row.Type), Is.EqualTo(["Pedestrian", "Car"]));
    }

    [Test]
    public void Results_of_another_class_than_the_one_scored_are_warned_of()
    {
        File.WriteAllLines(files["result.txt"], File.ReadLines(files["labels.txt"]).Where(row => row.Contains("Pedestrian")));
        var asPedestrians = Score("--class", "pedestrian");

        Assert.That(Score().Error, Does.Contain("the results have no car").And.Contain("give --class pedestrian"));
        Assert.That(((double)asPedestrians.Json["hota"]!, asPedestrians.Error), Is.EqualTo((1.0, "")));
        Assert.That(
            Cli.Refused("score", files["labels.txt"], files["result.txt"], "--protocol", "kitti", "--class", "bus"), Does.Contain("bus"));
    }

    private static string EachFrame(Func<int, string> row) => string.Concat(Enumerable.Range(0, 6).Select(frame => row(frame) + "\n"));

    private void Export(string tracks) => Cli.Ok("export", "kitti", files["drive"], tracks, "--out", files["result.txt"]);

    private Cli Score(params string[] more) =>
        Cli.Ok(["score", files["labels.txt"], files["result.txt"], "--protocol", "kitti", "--json", .. more]);
}
