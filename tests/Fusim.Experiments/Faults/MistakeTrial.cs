using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments.Faults;

/// <summary>
/// One seeded drive in which one of three sensors makes one mistake. The seed picks the traffic, the noise and the mistake's size, and
/// odd seeds begin the mistake after a healthy start.
/// </summary>
internal sealed record MistakeTrial(Mistake Mistake, string Scenario, int Seed)
{
    public const double Settling = 4, LateStart = 5;

    /// <summary>Scenarios with a LiDAR, a radar and a camera.</summary>
    public static IReadOnlyList<string> Scenarios { get; } = ["highway", "junction", "roundabout", "cut-in", "turn"];

    /// <summary>Scenarios whose sensors report parts of objects. Of their radars, only the one named front is kept.</summary>
    public static IReadOnlyList<string> BoxScenarios { get; } = ["motorway", "town"];

    public MistakeResult Run()
    {
        // The radar stands in for an object list, and a wrong clock has no start.
        string radar = BoxScenarios.Contains(Scenario) ? "front" : "radar";
        string sensor = Mistake.Type switch { SensorType.Lidar => "lidar", SensorType.Camera => "camera", _ => radar };
        string[] keys = Mistake.Keys(new Random(Seed).NextDouble()).Split(' ');
        string group = keys[0].Split('.')[0];
        double start = Seed % 2 == 1 && group is "mistakes" or "mountError" ? LateStart : 0;
        string[] type = Mistake.Type == SensorType.Objects ? ["type=objects", """sigma={"x":0.3,"y":0.3,"vx":0.2,"vy":0.3}"""] : [];
        string[] changes = [.. type, .. keys, .. start > 0 ? [$"{group}.start={start}"] : (string[])[]];
        Scenario scenario = ScenarioFile.Load(Scenario, [.. changes.Select(change => $"sensors.{sensor}.{change}")]);
        scenario = scenario with
        {
            Duration = Math.Min(scenario.Duration, 20),
            Sensors = [.. scenario.Sensors.Where(each => each.Id is "lidar" or "camera" || each.Id == radar)],
        };
        SimulatedRun drive = Simulator.Run(scenario, Seed).Materialise();
        TruthFrame[] truth = [.. drive.Truth.Where(frame => frame.Time.Seconds >= start + Settling)];
        RunResult with = Runner.Run(drive.Recording, truth);
        string[] others = [.. scenario.Sensors.Select(each => each.Id).Where(id => id != sensor)];
        double without = Runner.Run(drive.Recording, truth, new RunOptions { Sensors = others }).Scores.Gospa;
        return new(sensor, start, with.Scores.Gospa / without, with.Health.Faults);
    }
}

/// <summary>What a tracker made of a trial.</summary>
/// <param name="Sensor">The one that made the mistake.</param>
/// <param name="Start">When, in seconds.</param>
/// <param name="Ratio">GOSPA once settled, over that of the same drive with the sensor left out.</param>
/// <param name="Faults">All that were raised.</param>
internal sealed record MistakeResult(string Sensor, double Start, double Ratio, IReadOnlyList<Fault> Faults)
{
    public const double MostRatio = 1.2;

    public bool BlamesHealthy => Faults.Any(fault => fault.Sensor != Sensor);

    /// <summary>Seconds until the sensor was first named; null if it never was.</summary>
    public double? Delay => Faults.FirstOrDefault(fault => fault.Sensor == Sensor)?.Time.Seconds - Start;
}
