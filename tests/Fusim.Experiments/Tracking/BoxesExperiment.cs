using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>The trackers on sensors that see only a part of each vehicle.</summary>
internal sealed class BoxesExperiment : IExperiment
{
    private const int Seeds = 10;

    private static readonly string[] Recordings = ["lorries", "crossroads"], Scenarios = ["motorway", "town", "queue", "mast"];
    private static readonly string[] WithNearest = ["highway", "junction", "cut-in"];

    public string Name => "boxes";

    public static Scene WithoutPoints(Scene scene) => scene.WithRig(sensor => sensor with { ReferencePoint = null });

    public string Run(Folders folders)
    {
        TrackerOptions ukf = TrackerOptions.Named("ukf-ctrv");
        var recorded =
            from name in Recordings
            let scene = Scene.Read(Path.Combine(folders.Reference, "recordings", name))
            from row in new[]
            {
                Row($"{name} | `default`", [scene]),
                Row($"{name} | `default`, with no `point` in the rig", [WithoutPoints(scene)]),
                Row($"{name} | `ukf-ctrv`", [scene], ukf),
                Row($"{name} | `ukf-ctrv`, `extent=cluster`", [scene], ukf with { Extent = ExtentKind.Cluster }),
            }
            select row;
        var simulated = Scenarios.Select(name => Row(name, Simulate(name)))
            .Concat(WithNearest.Select(name => Row($"{name}, `point=nearest`", Simulate(name, "sensors.*.point=nearest"))));

        return $"""
            # Vehicles with size

            GOSPA in metres (cutoff 2 m; lower is better) and MOTA, both at the centre of each object. Faults are those raised on these
            healthy sensors.

            The two recordings come from an independent simulator. They were watched while the box models were built, so they are no blind
            test.

            | recording | tracker | GOSPA | MOTA | switches | NEES | faults |
            | --- | --- | ---: | ---: | ---: | ---: | ---: |
            {string.Join('\n', recorded)}

            `default` on the built-in scenarios, as the mean of seeds 101 to {100 + Seeds}, each of which is another layout:

            | scenario | GOSPA | MOTA | switches | NEES | faults |
            | --- | ---: | ---: | ---: | ---: | ---: |
            {string.Join('\n', simulated)}

            With nearest points alone, the length of a vehicle that the ego never passes cannot be measured. The centre of such a lorry or
            bus is then near the cutoff or beyond it, and counts as a miss and a false track.
            """;
    }

    private static IEnumerable<Scene> Simulate(string name, params string[] settings) =>
        Enumerable.Range(101, Seeds).Select(seed => Scene.Simulate(name, seed, settings));

    private static string Row(string label, IEnumerable<Scene> scenes, TrackerOptions? tracker = null)
    {
        var runs = scenes.Select(scene => Runner.Run(scene.Recording, scene.Truth, new RunOptions { Tracker = tracker })).ToList();
        double? Mean(Func<Scores, double?> figure) => runs.Average(run => figure(run.Scores));
        return $"| {label} | {Mean(s => s.Gospa):F2} | {Mean(s => s.Mota):F3} | {Mean(s => s.IdSwitches):0.#} | {Mean(s => s.Nees):F1} "
            + $"| {runs.Average(run => run.Health.Faults.Count):0.#} |";
    }
}
