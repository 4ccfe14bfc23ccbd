using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>What tuning gains for a tracker that is badly set, and for one that is not.</summary>
internal sealed class TuningExperiment : IExperiment
{
    private const int Seen = 8, Unseen = 20;

    public string Name => "tuning";

    public string Run(Folders folders) => $"""
        # Tuning

        `fusim tune turn --tracker TRACKER --set tracker.processNoise.scale=SCALE --out tuned.json` tunes on seeds 1 to {Seen}.
        The figures are the mean GOSPA in metres on the {Unseen} seeds after those.

        | tracker | scale | settings tried | before | after | change, with its 95% interval |
        | --- | ---: | ---: | ---: | ---: | --- |
        {Row("ukf-ctrv", "0.01")}
        {Row("ukf-ctrv", "30")}
        {Row("ukf-ctrv", "1")}
        {Row("default", "1")}
        """;

    private static string Row(string name, string scale)
    {
        var tracker = TrackerFile.Open(name);
        Override[] changes = [new("tracker.processNoise.scale", scale)];
        var source = TuningSource.OfScenario("turn", new RunOptions(), changes, Seen, Unseen);
        var parameters = TunableParameter.Usual(tracker.Bind(changes));
        var tuner = new Tuner { Tracker = tracker, Changes = changes, Parameters = parameters, Sources = [source] };
        var result = tuner.Tune(null, default);
        var (_, before, after, change, _) = result.Gains[0];
        return $"| `{name}` | {scale} | {result.Evaluations} | {before:F3} | {after:F3} | "
            + $"{change!.Mean:F3} ({change.Low:F3} to {change.High:F3}) |";
    }
}
