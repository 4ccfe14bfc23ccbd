namespace Fusim.Cli.Tests;

public class OutlineTests
{
    [Test]
    public void A_point_tracker_on_the_rear_of_a_bus_matches_by_outline_in_a_run_and_from_its_files()
    {
        using var folder = new TempFolder();
        string scenario = folder.Write("bus.json", """
            {
              "version": 1, "duration": 4, "targets": [{ "id": "bus", "class": "bus", "start": { "x": 30, "speed": 5 } }],
              "sensors": [{ "id": "lidar", "type": "lidar", "rateHz": 10, "sigma": { "x": 0.05, "y": 0.05 }, "point": "nearest" }]
            }
            """);
        string[] score = ["score", folder.PathTo("out", "truth.csv"), folder.PathTo("out", "tracks.csv"), "--json"];

        var run = Cli.Ok("run", scenario, "--tracker", "gnn-kalman", "--match", "outline", "--out", folder.PathTo("out"), "--json").Json;
        var (byOutline, byCentre) = (Cli.Ok([.. score, "--match", "outline"]).Json, Cli.Ok(score).Json);

        Assert.That((double)run["mota"]!, Is.GreaterThan(0.8));
        Assert.That((double)run["rmse"]!["nearest"]!, Is.LessThan(0.15));
        Assert.That((double)byOutline["gospa"]!, Is.EqualTo((double)run["gospa"]!).Within(1e-9));
        Assert.That((double)byCentre["mota"]!, Is.Negative);
        Assert.That((string?)byCentre["warnings"]![0], Does.Contain("--match outline"));
        Assert.That(File.ReadAllText(folder.PathTo("out", "report.html")), Does.Contain("cutoff 2 m from the outline"));
    }
}
