using System.Text;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>Tables 1 and 2 of Senel et al. 2023, beside ukf-ctrv-paper and ukf-ctrv on our simulation of their drive.</summary>
internal sealed class SenelExperiment : IExperiment
{
    public const int Seeds = 50;

    public static readonly string[] Cars = ["TC2", "TC3", "TC4"];

    public static readonly (string[] Sensors, Errors Paper)[] Subsets =
    [
        (["lidar", "radar"], new(6.9, 7.0, 0.21)), (["lidar", "camera"], new(8.9, 4.7, 0.68)), (["radar", "camera"], new(12.6, 5.4, 0.25)),
        (["lidar"], new(8.1, 7.2, 0.67)), (["radar"], new(10.8, 19.7, 0.18)), (["camera"], new(43, 5.2, 0.99)),
    ];

    /// <summary>The worst of the paper's three cars with all sensors.</summary>
    public static readonly Errors Limits = new(7.4, 7.3, 0.53);

    private const string Literal = "ukf-ctrv-paper", Named = "ukf-ctrv";

    private const string Header = """
        | case | along, cm: paper | literal | named | across, cm: paper | literal | named | speed, m/s: paper | literal | named | tracked |
        | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
        """;

    public string Name => "senel";

    /// <summary>Each car's scores for every seed.</summary>
    public static ILookup<string, TargetScores> Measure(Scenario scenario, string[]? sensors = null, string tracker = Named)
    {
        TrackerOptions options = TrackerFile.Load(tracker);
        return Enumerable.Range(1, Seeds)
            .SelectMany(seed => Runner.Run(scenario, new() { Tracker = options, Seed = seed, Sensors = sensors }).Scores.Targets)
            .ToLookup(target => target.Key, target => target.Value);
    }

    public static Errors Mean(IEnumerable<TargetScores> runs) => new(
        100 * runs.Average(run => run.Rmse.Longitudinal!.Value),
        100 * runs.Average(run => run.Rmse.Lateral!.Value),
        runs.Average(run => run.Rmse.Speed!.Value));

    public string Run(Folders folders)
    {
        Scenario Load(string name) => ScenarioFile.Load(Path.Combine(folders.Scenarios, name + ".json"));

        string ByCar(string name, params Errors[] paper)
        {
            var (literal, named) = (Measure(Load(name), tracker: Literal), Measure(Load(name)));
            return string.Join('\n', Cars.Select((car, i) => Row(car, paper[i], literal[car], named[car])).Prepend(Header));
        }

        var turn = Load("turn");
        var further = ScenarioFile.Load(Path.Combine(folders.Scenarios, "turn.json"), "targets.TC4.start.x=110");
        var subsets = Subsets.Select(subset => Row(
            string.Join(" + ", subset.Sensors), subset.Paper,
            Measure(turn, subset.Sensors, Literal)["TC3"], Measure(turn, subset.Sensors)["TC3"]));
        return $"""
            # Senel et al. 2023: the right turn

            RMSE along and across the ego's heading and in speed, as means over seeds 1 to {Seeds}, from the first confirmed frame on.
            "Paper" is the published figure. "Literal" is `{Literal}`, the method as the paper describes it, and "named" is `{Named}`,
            which has [fusim's additions](../docs/methods/ukf-ctrv.md#additions). **Bold** is worse than the paper. "Tracked" is the share
            of frames in which the car had a track, literal and named. RMSE does not count false tracks; [GOSPA](additions.md) does.

            The noise is the paper's, and uniform: ±0.15 m for LiDAR; ±0.3 m, ±0.03 rad and ±0.3 m/s for radar; ±4 px for the camera.
            The paper gives no rates, ranges, speeds or distances, so the drive is our own reading of it, in `scenarios/turn.json`:

            {Rig(turn)}
            ## Table 1: all sensors

            {ByCar("turn", new(6.7, 6.1, 0.27), new(7.0, 4.8, 0.21), new(7.4, 7.3, 0.53))}

            ## Table 1: TC3 with fewer sensors

            {string.Join('\n', subsets.Prepend(Header))}

            ## Table 2: missing detections

            The camera keeps 80% of its detections, and LiDAR and radar 60% (`turn-missing`).

            {ByCar("turn-missing", new(11.4, 8.3, 0.44), new(12.7, 7.2, 0.31), new(10.5, 8.1, 0.42))}

            ## Table 2: point-selection error

            Each detection is moved by 0 to 0.2 m along the sensor's axis and up to ±0.5 m across it (`turn-point-error`).

            {ByCar("turn-point-error", new(10.7, 15.4, 0.33), new(14.2, 15.1, 0.29), new(13.4, 19.0, 0.66))}

            ## Why a cell can be worse

            The geometry differs from the paper's, so neither a better nor a worse cell says much about the filter alone.

            - **TC4** comes from 98 m and passes behind the ego. The camera, which gives the other cars their lateral accuracy, has it for
              about a quarter of its time in view, and behind the ego only the LiDAR does. It starts just inside the LiDAR's range: beyond
              that, the radar's bearing alone is 1.7 m wide of the mark, and that one second decides the figure. Started at 110 m
              instead, TC4 has {Mean(Measure(further)["TC4"]).AcrossCm:F1} cm across with `{Named}`, far above the paper's.
            - **Without the camera,** the lateral error rests on the LiDAR's 8.7 cm at 10 Hz. Each frame is 96 ms after its last scan, so
              the figure is that of a prediction; the paper does not say whether it scores just after an update.
            - **The literal method** reports a track from its first detection, when little is known of its velocity. The named one waits
              for the fourth, so those first frames are not in its errors.
            - **With point-selection error,** both are told only the sensors' own sigmas. The named one learns the rest from its residuals.
              The literal one goes on trusting those sigmas, whereas the paper advises adding this error to them (section 4.1).
              The mean shift of 10 cm is common to all sensors, so no filter can see it: it is a floor under the error along the heading.
            """;
    }

    private static string Row(string name, Errors paper, IEnumerable<TargetScores> literal, IEnumerable<TargetScores> named)
    {
        string Cells(Func<Errors, double> part, int digits)
        {
            string Text(double value) => value.ToString($"F{digits}", System.Globalization.CultureInfo.InvariantCulture);
            string Marked(double ours) => Math.Round(ours, digits) > part(paper) ? $"**{Text(ours)}**" : Text(ours);
            return $"{Text(part(paper))} | {Marked(part(Mean(literal)))} | {Marked(part(Mean(named)))}";
        }

        static string Tracked(IEnumerable<TargetScores> runs) => $"{100 * runs.Average(run => run.Availability):F0}%";
        return $"| {name} | {Cells(e => e.AlongCm, 1)} | {Cells(e => e.AcrossCm, 1)} | {Cells(e => e.Speed, 2)} "
            + $"| {Tracked(literal)}, {Tracked(named)} |";
    }

    private static string Rig(Scenario scenario)
    {
        var table = new StringBuilder("| sensor | rate, Hz | range, m | width of view |\n| --- | ---: | ---: | --- |\n");
        foreach (var sensor in scenario.Sensors)
        {
            string width =
                sensor.Intrinsics is { } image ? $"{image.Width} px at a focal length of {image.Fx} px" : $"{sensor.Fov.AzimuthDeg}°";
            table.Append(FormattableString.Invariant($"| {sensor.Id} | {sensor.RateHz} | {sensor.Fov.Range} | {width} |\n"));
        }

        return table.ToString();
    }

    internal readonly record struct Errors(double AlongCm, double AcrossCm, double Speed);
}
