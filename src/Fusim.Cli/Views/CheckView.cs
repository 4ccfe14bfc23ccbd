using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats.Json;
using Fusim.Studies;

namespace Fusim.Cli.Views;

internal static class CheckView
{
    public static void Show(List<CheckResult> results, bool accepted, Terminal terminal)
    {
        foreach (var result in results)
        {
            terminal.Line($"{result.Subject.Scenario.Source}: {Outcome(result, accepted)}");
            if (result.Moved.Count == 0)
                continue;

            string then = result.Accepted!.Options ?? "no options", now = result.Now.Options ?? "no options";
            if (then != now)
                terminal.Line($"  The snapshot was made with {then}, and this run with {now}.");
            var table = new Table("  metric", "accepted", "now", "change", "");
            foreach (var moved in result.Moved)
                table.Add(Row(moved));
            terminal.Show(table);
            terminal.Line();
        }

        int failed = results.Count(result => !Succeeded(result, accepted));
        terminal.Line(accepted ? $"Saved {results.Count - failed} of {results.Count} snapshots."
            : failed == 0 ? $"{results.Count} of {results.Count} passed."
            : failed == results.Count(result => result.Error is not null) ? $"{failed} of {results.Count} failed."
            : $"{failed} of {results.Count} failed. If the new values are right, save them with --accept.");
        terminal.Result(new JsonObject
        {
            ["passed"] = failed == 0,
            ["accepted"] = accepted,
            ["scenarios"] = new JsonArray([.. results.Select(ToJson)]),
        });
    }

    public static JUnit.Case ToCase(CheckResult result, bool accepted) => new(
        "check", result.Subject.Scenario.Source,
        string.Join("; ", [Outcome(result, accepted),
            .. result.Moved.Select(one => $"{one.Metric} {Figure.Short(one.Accepted)} to {Figure.Short(one.Now)}")]),
        Succeeded(result, accepted) ? null : Status(result));

    public static bool Succeeded(CheckResult result, bool accepted) => accepted ? result.Error is null : result.Passed;

    private static string Status(CheckResult result) =>
        result.Error is not null ? "failed" : result.Accepted is null ? "missing" : result.Passed ? "unchanged" : "moved";

    private static string Outcome(CheckResult result, bool accepted) => result switch
    {
        { Error: { } error } => $"the tracker failed. {error}",
        { Accepted: null } => accepted ? $"new snapshot {result.Subject.Snapshot}" : $"there is no snapshot {result.Subject.Snapshot}",
        { Passed: true } => "unchanged",
        _ => $"{result.Moved.Count} of {result.Accepted.Metrics.Count} metrics moved, "
            + $"{result.Moved.Count(one => one.Direction == Direction.Worse)} worse and "
            + $"{result.Moved.Count(one => one.Direction == Direction.Better)} better",
    };

    private static string[] Row(MetricChange moved)
    {
        double percent = 100 * (moved.Now - moved.Accepted) / Math.Abs(moved.Accepted ?? 0) ?? double.NaN;
        string change = double.IsFinite(percent) ? $"{(percent > 0 ? "+" : "")}{Figure.Short(percent, 3)}%" : "";
        return [$"  {moved.Metric}", Figure.Short(moved.Accepted), Figure.Short(moved.Now), change, JsonFormat.Name(moved.Direction)];
    }

    private static JsonObject ToJson(CheckResult result) => new()
    {
        ["scenario"] = result.Subject.Scenario.Source,
        ["snapshot"] = result.Subject.Snapshot,
        ["status"] = Status(result),
        ["error"] = result.Error,
        ["moved"] = new JsonArray([.. result.Moved.Select(moved => new JsonObject
        {
            ["metric"] = moved.Metric,
            ["accepted"] = moved.Accepted,
            ["now"] = moved.Now,
            ["direction"] = JsonFormat.Name(moved.Direction),
        })]),
    };
}
