using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Experiments;

/// <summary>What each part of the default tracker is worth: the same scans, with that part switched off or swapped.</summary>
internal sealed class PartsExperiment : IExperiment
{
    private const int Seeds = 8;

    private static readonly (string Name, string Scenario, string[] Settings)[] Scenes =
    [
        ("turn", "turn", []),
        ("highway", "highway", []),
        ("junction", "junction", ["sensors.*.shape.class=true"]),
        ("racing", "racing", []),
        ("roundabout", "roundabout", []),
        ("night-rain", "night-rain", []),
        ("point error", "turn-point-error", []),
        ("traffic-jam", "traffic-jam", []),
        ("six-sensors", "six-sensors", []),
        ("noisy", "highway", ["sensors.*.noiseScale=2"]),
        ("misaligned", "highway", ["sensors.radar.mountError.yawDeg=2"]),
    ];

    private static readonly (string Name, string Setting)[] Variants =
    [
        ("one CTRV filter for the IMM", "filter=ekf"),
        ("hit counts for existence", "lifecycle.kind=hits"),
        ("Mahalanobis cost for likelihood", "cost=mahalanobis"),
        ("JPDA for one-to-one", "assignment=jpda"),
        ("no merging", "mergeTracks=false"),
        ("reflections reported", "hideReflections=false"),
        ("late scans dropped", "lateScans=drop"),
        ("no coasting behind others", "lifecycle.occludedSeconds=0"),
        ("no class motion", "classMotion=false"),
        ("no stray points", "straySigma=0"),
        ("objects' errors independent", "objectErrorSeconds=0"),
        ("no learning of sensors", "learnSensors=false"),
        ("no mount correction", "calibration=none"),
    ];

    public string Name => "parts";

    public string Run(Folders folders)
    {
        TrackerOptions[] trackers =
            [new(), .. Variants.Select(variant => TrackerFile.Open("default").Bind(Override.Parse("tracker." + variant.Setting)))];
        var results = Scenes.AsParallel().AsOrdered().Select(scene =>
        {
            Scene[] runs = [.. Enumerable.Range(101, Seeds).Select(seed => Scene.Simulate(scene.Scenario, seed, scene.Settings))];
            return trackers.Select(tracker => runs.Select(run => run.Score(tracker)).ToArray())
                .Select(scores => (Gospa: scores.Average(score => score.Gospa), Switches: scores.Sum(score => score.IdSwitches))).ToArray();
        }).ToArray();
        string Cells(int tracker) => string.Join(" | ", results
            .Select(r => tracker == 0 ? $"{r[0].Gospa:F3}" : $"{100 * (r[tracker].Gospa / r[0].Gospa - 1):+0.0;-0.0;0}%")
            .Append($"{results.Sum(r => r[tracker].Switches)}"));
        var rows = Variants.Select((variant, i) => $"| {variant.Name} | `{variant.Setting}` | {Cells(i + 1)} |");

        return $"""
            # What each part of the default tracker is worth

            The first row is mean GOSPA in metres over seeds 101 to {100 + Seeds} of the built-in scenarios. The others give its change with one
            part switched off or swapped, on the same scans; a plus means that the part helps. In `junction` the sensors report classes.
            `noisy` is the highway with twice the noise that the rig states, and `misaligned` the highway with its front radar turned by 2°.

            | tracker | setting | {string.Join(" | ", Scenes.Select(scene => scene.Name))} | identity switches, in all |
            | --- | --- |{string.Concat(Scenes.Select(_ => " ---: |"))} ---: |
            | `default` | | {Cells(0)} |
            {string.Join('\n', rows)}
            """;
    }
}
