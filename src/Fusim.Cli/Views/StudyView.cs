using Fusim.Cli.Frame;
using Fusim.Formats.Json;
using Fusim.Metrics;
using Fusim.Studies;

namespace Fusim.Cli.Views;

/// <summary>The gist of a study; its files have the rest.</summary>
internal static class StudyView
{
    private const int MostRows = 48;
    private const int MostRuns = 3;

    public static void Show(StudySummary summary, Terminal terminal)
    {
        string failed = summary.FailedRunCount > 0 ? $"; {Figure.Count(summary.FailedRunCount)} failed and are left out" : "";
        int most = summary.Groups.Max(group => group.Runs) ?? summary.Runs, least = summary.Groups.Min(group => group.Runs) ?? most;
        string each = least == most ? Figure.Count(most) : $"{Figure.Count(least)} to {Figure.Count(most)}";
        terminal.Line($"{summary.Name}: {Figure.Count(summary.RunsInAll)} runs, {each} in each group{failed}");
        if (summary.Truth is { } truth)
            terminal.Line($"The truth holds {truth}.");
        terminal.Line();
        ShowGroups(summary, terminal);
        var along = summary.DifferencesAlong;
        foreach (var (index, axis) in summary.Sweep.Index().Where(axis => along.Exists(pair => pair.Along == axis.Item.Path)))
        {
            ShowRanking(summary, index, terminal);
            Section(terminal, $"{summary.Metric} minus that of the {axis.Path} '{axis.Values[0]}', seed by seed", along
                .Where(pair => pair.Along == axis.Path && pair.Versus == axis.Values[0] && pair.Metric == summary.Metric)
                .Select(pair => new[] { summary.Describe(pair.Key), Table.Figure(pair.Difference.Mean), Interval(pair.Difference) }));
        }

        // What did not pass comes first, since a long list is cut.
        foreach (var results in summary.Requirements.GroupBy(result => (result.Name, result.Statement)))
        {
            var (name, statement) = results.Key;
            Section(terminal, name == statement ? $"Requirement: {statement}" : $"Requirement '{name}': {statement}", results
                .OrderBy(result => result.Evidence.Verdict == Verdict.Pass)
                .Select(result =>
                    new[] { JsonFormat.Name(result.Evidence.Verdict), summary.Describe(result.Key), result.Evidence.Detail }));
        }

        Section(terminal, $"What drives {summary.Metric}: the share of its variance, over all groups", summary.Sensitivity
            .Where(one => one.Metric == summary.Metric).GroupBy(one => one.Parameter, one => one.Share)
            .OrderByDescending(shares => shares.Average())
            .Select(shares => new[] { shares.Key, $"{Table.Figure(100 * shares.Average(), 0)}%" }));

        Section(terminal, "Worst runs", summary.WorstRuns.Take(MostRuns)
            .Select(run => new[] { $"{summary.Metric} {Figure.Short(run.Value)}", run.Command }));

        foreach (var points in summary.BreakingPoints.GroupBy(point => point.Requirement))
        {
            var rows = points.Select(point => new[] { summary.Describe(point.Key), point.Statement });
            Section(terminal, $"Breaking points of '{points.Key}'", rows);
        }

        if (summary.FailedRuns is [var first, ..])
        {
            terminal.Warn(
                $"{Figure.Count(summary.FailedRunCount)} of the runs failed; see the column 'error' of runs.csv. The first: {first.Error}");
            terminal.Progress($"  {first.Command}");
        }
    }

    private static void ShowGroups(StudySummary summary, Terminal terminal)
    {
        string first = summary.Trackers[0];
        var differences = summary.Differences.Where(pair => pair.Metric == summary.Metric && pair.Versus == first)
            .ToDictionary(pair => pair.Key, pair => pair.Difference);
        string tail = FlatScores.Badness(summary.Metric, 1) < 0 ? "p5" : "p95";
        var table = new Table(
            [.. summary.Headings(), summary.Metric, "95% interval", tail, "nees", summary.Trackers.Count > 1 ? $"minus {first}" : ""]);
        foreach (var group in summary.Groups.Take(MostRows))
        {
            var estimate = group.Metrics.GetValueOrDefault(summary.Metric);
            var difference = differences.GetValueOrDefault(group.Key);
            table.Add(
            [
                .. summary.Varying(group.Key), Table.Figure(estimate?.Mean), Interval(estimate),
                Table.Figure(tail == "p5" ? estimate?.P5 : estimate?.P95),
                Table.Figure(group.Nees?.Mean, 2), difference is null ? "" : Interval(difference),
            ]);
        }

        terminal.Show(table);
        if (summary.Groups.Count > MostRows)
            terminal.Line($"... and {summary.Groups.Count - MostRows} more in summary.csv");
    }

    /// <summary>Ranks the rigs or cases, first by the share of their runs that lack the metric, and then by its mean.</summary>
    private static void ShowRanking(StudySummary summary, int axis, Terminal terminal)
    {
        var ranked =
            from groups in summary.Groups.GroupBy(one => one.Key.Point[axis])
            let estimates = groups.Select(one => one.Metrics.GetValueOrDefault(summary.Metric)).OfType<Estimate>().ToList()
            let lacking = 1 - ((double)estimates.Sum(estimate => estimate.Count) / groups.Sum(one => one.Runs ?? summary.Runs))
            let mean = estimates.Average(estimate => (double?)estimate.Mean)
            orderby lacking, FlatScores.Badness(summary.Metric, mean ?? 0)
            select new[] { groups.Key, Table.Figure(mean), lacking > 0 ? $"{Figure.Percent(lacking)} of the runs lack it" : "" };
        Section(terminal, $"Each {summary.Sweep[axis].Path} by its mean {summary.Metric}, the best first", ranked);
    }

    private static string Interval(Estimate? estimate) =>
        estimate?.Low is null ? "-" : $"{Table.Figure(estimate.Low)} to {Table.Figure(estimate.High)}";

    private static void Section(Terminal terminal, string title, IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        if (all.Count == 0)
            return;

        var table = new Table();
        foreach (string[] row in all.Take(MostRows))
            table.Add(["", .. row]);
        terminal.Line();
        terminal.Line(title);
        terminal.Show(table);
        if (all.Count > MostRows)
            terminal.Line($"  ... and {all.Count - MostRows} more in summary.json");
    }
}
