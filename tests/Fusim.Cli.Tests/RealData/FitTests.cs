using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Simulation;

namespace Fusim.Cli.Tests.RealData;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class FitTests : IDisposable
{
    private const string Drive = """
        {
          "version": 1, "duration": 60,
          "ego": { "waypoints": [{ "time": 0, "x": 0, "y": 0 }, { "time": 60, "x": 600, "y": 0 }] },
          "targets": [{ "id": "lead", "waypoints": [{ "time": 0, "x": 10, "y": 2 }, { "time": 60, "x": 690, "y": 2 }] }],
          "sensors": [{
            "id": "front", "type": "lidar", "rateHz": 40, "fov": { "range": 100 }, "sigma": { "x": 0.1, "y": 0.05 },
            "noiseScale": 2, "detectionProbability": 0.7, "clutterPerScan": 2, "latency": 0.06
          }]
        }
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Test]
    public void The_fitted_scenario_has_the_true_sensor_and_replays_the_paths()
    {
        string path = folder.PathTo("fits", "fitted.json");
        Cli.Ok("fit", Simulate(), "--out", path);
        var scenario = ScenarioFile.Load(path);
        var (sensor, last) = (scenario.Sensors.Single(), Simulator.Run(scenario, 1).Truth.Last().Objects.Single());

        Assert.That(
            new[] { sensor.Sigma.X, sensor.Sigma.Y, sensor.DetectionProbability, sensor.ClutterPerScan, sensor.Latency },
            Is.EqualTo(new[] { 0.2, 0.1, 0.7, 2, 0.06 }).Within(5).Percent);
        Assert.That(new object?[] { sensor.NoiseGrowth, sensor.DetectionByRange }, Is.All.Null);
        Assert.That((sensor.Noise, sensor.ClockOffset), Is.EqualTo((NoiseKind.Gaussian, 0.0)));
        Assert.That((last.X, last.Y), Is.EqualTo((690.0, 2.0)).Within(1e-3));
    }

    [Test]
    public void Uniform_noise_that_grows_with_range_and_a_bias_are_found()
    {
        var result = Fit("noise=uniform", "noiseGrowth.range=3", "mountError.y=0.4");
        var sensor = result["sensors"]![0]!;

        Assert.That((string?)sensor["noise"], Is.EqualTo("uniform"));
        Assert.That(new[] { (double)sensor["noiseGrowth"]!["range"]!, (double)sensor["sigma"]!["x"]! },
            Is.EqualTo(new[] { 3, 0.2 }).Within(20).Percent);
        Assert.That((double)result["evidence"]!["front"]!["bias"]!["y"]!, Is.EqualTo(-0.4).Within(0.02));
    }

    [Test]
    public void A_sensor_with_no_noise_has_none_fitted()
    {
        var sensor = Fit("sigma.x=0", "sigma.y=0")["sensors"]![0]!;

        Assert.That((double)sensor["sigma"]!["x"]!, Is.LessThan(1e-3));
        Assert.That((double)sensor["detectionProbability"]!, Is.EqualTo(0.7).Within(0.03));
    }

    [Test]
    public void Truth_that_is_missing_or_elsewhere_is_refused()
    {
        string drive = Simulate();
        folder.Write("drive/truth.csv", "time,id,x,y\n0,a,5000,0\n0.1,a,5000,0\n");
        Assert.That(Cli.Refused("fit", drive), Does.Contain("check that the truth is in the world frame"));
        File.Delete(folder.PathTo("drive", "truth.csv"));
        Assert.That(Cli.Refused("fit", drive), Does.Contain("has no truth.csv"));
    }

    private JsonObject Fit(params string[] changes) => Cli.Ok("fit", Simulate(changes), "--json").Json;

    private string Simulate(params string[] changes)
    {
        string drive = folder.PathTo("drive");
        Cli.Ok(["simulate", folder.Write("drive.json", Drive), "--out", drive,
            .. changes.SelectMany(change => new[] { "--set", "sensors.front." + change })]);
        return drive;
    }
}
