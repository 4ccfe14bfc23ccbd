using Fusim.Formats;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Metrics.Health;
using Fusim.Simulation;

namespace Fusim.Experiments.Faults;

/// <summary>A kind of driving in which no sensor is at fault, and how many hours it gets.</summary>
internal sealed record HealthyDrive(string Name, double Hours, IReadOnlyList<Scenario> Scenarios, Func<Sensor, Sensor>? Restate = null)
{
    private const double LongDrive = 300;

    public static IReadOnlyList<HealthyDrive> All { get; } =
    [
        new("the library: every scenario but `sensor-fault`, for equal times", 10, Library()),
        new("highway, with occlusion and dropouts in bursts", 1.5, [Each(Highway(), s => s with { Occlusion = true, Bursts = new() })]),
        new("highway, twice the noise that the rig states", 1, [Each(Highway(), s => s with { NoiseScale = 2 })]),
        new("highway, no detection probability or clutter stated", 1, [Highway()], s =>
            s with { DetectionProbability = null, ClutterPerScan = null }),
    ];

    /// <summary>Drives each scenario with new seeds for its share of the time. Alarms that the weather explains are not listed.</summary>
    public (int Drives, double Hours, List<Fault> Alarms) Run(string tracker, double hours, int firstSeed = FaultsExperiment.FirstSeed)
    {
        List<Scenario> drives = [];
        foreach (Scenario next in Scenarios)
        {
            for (double seconds = 0; seconds < hours * 3600 / Scenarios.Count; seconds += drives[^1].Duration)
                drives.Add(next with { Duration = Math.Min(next.Duration, Math.Max(hours * 3600, 30)) });
        }

        List<Fault> alarms = [.. drives.AsParallel().AsOrdered().SelectMany((drive, seed) => Watch(drive, firstSeed + seed, tracker))];
        return (drives.Count, drives.Sum(drive => drive.Duration) / 3600, alarms);
    }

    // The two with wrong mounts stay in: an alarm for a sensor that is not one of those is false there too.
    private static Scenario[] Library() =>
        [.. ScenarioLibrary.Names.Where(name => name != "sensor-fault").Select(name => ScenarioFile.Load(name))];

    private static Scenario Highway() => ScenarioFile.Load("highway") with { Duration = LongDrive };

    private static Scenario Each(Scenario scenario, Func<ScenarioSensor, ScenarioSensor> change) =>
        scenario with { Sensors = [.. scenario.Sensors.Select(change)] };

    private IReadOnlyList<Fault> Watch(Scenario drive, int seed, string tracker)
    {
        SimulatedRun run = Simulator.Run(drive, seed);
        Recording recording = run.Recording;
        if (Restate is not null)
            recording = recording with { Rig = recording.Rig with { Sensors = [.. recording.Rig.Sensors.Select(Restate)] } };
        return [.. FaultTrial.Watch(recording, TrackerOptions.Named(tracker)).Faults
            .Where(alarm => FaultScoring.Score(run.Faults, [alarm]).FalseAlarms > 0)];
    }
}
