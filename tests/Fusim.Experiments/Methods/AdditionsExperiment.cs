using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments.Methods;

/// <summary>Each published method with fusim's additions, without them one by one, and as its paper has it.</summary>
internal sealed class AdditionsExperiment : IExperiment
{
    private const int Seeds = 5;

    private static readonly string[] Scenarios = ["turn", "turn-point-error", "highway", "sensor-fault"];
    private static readonly string[] Switches = ["straySigma=0", "mergeTracks=false", "health.discount=false"];

    public string Name => "additions";

    public static double Gospa(SimulatedRun[] drives, TrackerOptions options) =>
        drives.Average(drive => Runner.Run(drive, new RunOptions { Tracker = options }).Scores.Gospa);

    public string Run(Folders folders)
    {
        SimulatedRun[][] scenes = [.. Scenarios.Select(name => folders.Scenario(name).Drives(Seeds))];
        string Row(string label, string tracker, params string[] changes) =>
            $"{label} | {string.Join(" | ", scenes.Select(drives => $"{Gospa(drives, folders.Tracker(tracker, changes)):F2}"))}";
        string[] Rows(string method) =>
        [
            Row($"**`{method}`**", method),
            .. Switches.Select(change => Row($"with `{change}`", method, change)),
            Row("with all three", method, Switches),
            Row($"**`{TrackerLibrary.PaperOf(method)}`**", TrackerLibrary.PaperOf(method)),
        ];

        string header = $"tracker | {string.Join(" | ", Scenarios.Select(name => $"`{name}`"))}";
        return $"""
            # The published methods with and without fusim's additions

            Mean GOSPA in metres over seeds 1 to {Seeds}, with a cutoff of 2 m; lower is better. Each method is run by its name, then with
            three of [fusim's additions](../docs/methods/additions.md) switched off, and last as its paper describes it. That last row
            has all the additions off that the method's page lists, such as our gate and our rule for confirming tracks.

            | scenario | what it tests |
            | --- | --- |
            | `turn` | three cars, with no clutter and a rig that states the true noise |
            | `turn-point-error` | the same, but each detection comes from a random point of the car, which the rig does not state |
            | `highway` | traffic with clutter and missed detections |
            | `sensor-fault` | a highway on which the radar is knocked askew and the camera goes blind |

            {Setup.Table(header, TrackerLibrary.Methods.SelectMany(Rows))}

            These scenes are outside what most of the papers were written for. Three of the literal methods report a track at its first
            detection, so clutter gives them many false tracks. `racing-ekf-paper` merges detections within 5.1 m, which joins cars in
            neighbouring lanes. Each method's page links to its figures on its own paper's scene.
            """;
    }
}
