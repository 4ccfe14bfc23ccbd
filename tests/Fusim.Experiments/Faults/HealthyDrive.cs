using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Experiments.Faults;

/// <summary>A kind of driving in which no sensor is at fault, and how many of the ten hours it gets.</summary>
internal sealed record HealthyDrive(string Name, double Hours, IReadOnlyList<Scenario> Scenarios, Func<Sensor, Sensor>? Restate = null)
{
    private const double LongDrive = 300;

    public static IReadOnlyList<HealthyDrive> All { get; } =
    [
        new("highway", 3, [Highway()]),
        new("highway, with occlusion and dropouts in bursts", 1.5, [Each(Highway(), s => s with { Occlusion = true, Bursts = new() })]),
        new("highway, twice the noise that the rig states", 1, [Each(Highway(), s => s with { NoiseScale = 2 })]),
        new("highway, no detection probability or clutter stated", 1, [Highway()], s =>
            s with { DetectionProbability = null, ClutterPerScan = null }),
        new("traffic jam, with occlusion and a radar that merges and repeats", 0.5,
            [ScenarioFile.Load("traffic-jam") with { Duration = LongDrive }]),
        new("racing, scans up to 280 ms late", 1, [ScenarioFile.Load("racing")]),
        new("roadside junction", 1, [ScenarioFile.Load("junction")]),
        new("town scenes with one to six objects", 1,
            [.. "turn turn-missing roundabout child cyclist cut-in cut-out hard-braking car-park".Split(' ')
                .Select(name => ScenarioFile.Load(name))]),
    ];

    /// <summary>Drives the scenarios in turn, each with a new seed, until the time is up.</summary>
    public (int Drives, double Hours, List<Fault> Alarms) Run(string tracker, double hours, int firstSeed = FaultsExperiment.FirstSeed)
    {
        List<Scenario> drives = [];
        for (double seconds = 0; seconds < hours * 3600; seconds += drives[^1].Duration)
        {
            Scenario next = Scenarios[drives.Count % Scenarios.Count];
            drives.Add(next with { Duration = Math.Min(next.Duration, Math.Max(hours * 3600, 30)) });
        }

        List<Fault> alarms = [.. drives.AsParallel().AsOrdered().SelectMany((drive, seed) => Watch(drive, firstSeed + seed, tracker))];
        return (drives.Count, drives.Sum(drive => drive.Duration) / 3600, alarms);
    }

    private static Scenario Highway() => ScenarioFile.Load("highway") with { Duration = LongDrive };

    private static Scenario Each(Scenario scenario, Func<ScenarioSensor, ScenarioSensor> change) =>
        scenario with { Sensors = [.. scenario.Sensors.Select(change)] };

    private IReadOnlyList<Fault> Watch(Scenario drive, int seed, string tracker)
    {
        Recording recording = Simulator.Run(drive, seed).Recording;
        if (Restate is not null)
            recording = recording with { Rig = recording.Rig with { Sensors = [.. recording.Rig.Sensors.Select(Restate)] } };
        return FaultTrial.Watch(recording, TrackerOptions.Named(tracker)).Faults;
    }
}
