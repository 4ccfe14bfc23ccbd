using Fusim.Formats;

namespace Fusim.Cli.Tests;

public class GridTests
{
    [Test]
    public void It_adds_grids_to_a_tracker_file_that_then_runs()
    {
        using var temp = new TempFolder();
        string start = temp.Write("start.json", """{ "base": "convergence", "sensors": [{ "id": "radar", "longestDelay": 0.2 }] }""");
        Cli.Ok("simulate", "drive-away", "--out", temp.PathTo("drive"));

        var result = Cli.Ok("grid", temp.PathTo("drive"), "--tracker", start, "--cell", "50", "--out", temp.PathTo("grid.json"), "--json");

        var options = TrackerFile.Load(temp.PathTo("grid.json"));
        var radar = options.Sensors.Single(sensor => sensor.Id == "radar");
        Assert.That((options.Base, radar.LongestDelay), Is.EqualTo(("convergence", (double?)0.2)));
        Assert.That(radar.NoiseGrid!.Cells.Select(cell => cell.X), Is.EqualTo([25.0, 75, 125, 175]));
        Assert.That((int)result.Json["sensors"]!["radar"]!["cells"]!, Is.EqualTo(4));
        Cli.Ok("track", temp.PathTo("drive"), "--tracker", temp.PathTo("grid.json"), "--sensors", "lidar,radar", "--out",
            temp.PathTo("tracked"));
    }

    [Test]
    public void It_needs_enough_detections_in_a_cell_and_truth()
    {
        using var temp = new TempFolder();
        Cli.Ok("simulate", "drive-away", "--out", temp.PathTo("drive"));

        Assert.That(
            Cli.Refused("grid", temp.PathTo("drive"), "--cell", "1", "--out", temp.PathTo("grid.json")), Does.Contain("use larger cells"));
        File.Delete(temp.PathTo("drive", "truth.csv"));
        Assert.That(Cli.Refused("grid", temp.PathTo("drive"), "--out", temp.PathTo("grid.json")), Does.Contain("no truth.csv"));
        Assert.That(temp.PathTo("grid.json"), Does.Not.Exist);
    }

    [Test]
    public void Settings_for_a_sensor_that_the_rig_lacks_are_refused_by_name()
    {
        using var temp = new TempFolder();
        string tracker = temp.Write("typo.json", """{ "sensors": [{ "id": "rader", "longestDelay": 0.2 }] }""");

        Assert.That(Cli.Refused("run", "turn", "--tracker", tracker, "--out", temp.PathTo("run")),
            Does.Contain("sensors[0].id").And.Contain("'rader'"));
    }
}
