using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Studies;

namespace Fusim.Cli.Views;

internal static class TuningView
{
    public static void Show(Tuner tuner, TuningResult result, string path, Terminal terminal)
    {
        var settings = new Table("setting", "before", "after");
        foreach (var (parameter, value) in tuner.Parameters.Zip(result.Values))
            settings.Add(parameter.Path, Figure.Short(parameter.Start), Figure.Short(value));
        terminal.Show(settings);
        terminal.Line();

        var gains = new Table($"{tuner.Metric} on", "not tuned on", "before", "after", "change", "95% interval", "");
        foreach (var (source, before, after, change, isBetter) in result.Gains)
        {
            string interval = change?.Low is null ? "" : $"{Figure.Short(change.Low, 3)} to {Figure.Short(change.High, 3)}";
            gains.Add(source.Name, source.TestPart, Figure.Short(before), Figure.Short(after),
                Figure.Short(change?.Mean, 3), interval, Word(isBetter));
        }

        terminal.Show(gains);
        terminal.Line();
        terminal.Line($"Tried {result.Evaluations} settings. Use the best with --tracker {path}");
        if (result.Evaluations >= tuner.Budget)
            terminal.Warn("the search was cut short. More --evaluations may find better settings.");
        if (!result.Gains.Any(gain => gain.IsBetter == true))
            terminal.Warn("there is no clear gain on the drives that were not tuned on. Keep the first settings, or tune on more --runs.");

        terminal.Result(new JsonObject
        {
            ["metric"] = tuner.Metric,
            ["evaluations"] = result.Evaluations,
            ["settings"] = new JsonObject(tuner.Parameters.Zip(result.Values, (parameter, value) =>
                KeyValuePair.Create(parameter.Path, (JsonNode?)new JsonObject { ["before"] = parameter.Start, ["after"] = value }))),
            ["unseen"] = new JsonArray([.. result.Gains.Select(gain => new JsonObject
            {
                ["source"] = gain.Source.Name,
                ["part"] = gain.Source.TestPart,
                ["before"] = gain.Before,
                ["after"] = gain.After,
                ["change"] = gain.Change?.Mean,
                ["low"] = gain.Change?.Low,
                ["high"] = gain.Change?.High,
                ["verdict"] = Word(gain.IsBetter),
            })]),
        });
    }

    private static string Word(bool? isBetter) => isBetter is null ? "unclear" : isBetter.Value ? "better" : "worse";
}
