using Fusim.Formats.Json;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>The shipped studies, as they are in scenarios/studies.</summary>
internal sealed class StudiesExperiment : IExperiment
{
    private static readonly string[] Robustness = ["dropout", "point-error", "clutter", "latency", "mount-error", "sensor-loss"];

    public string Name => "studies";

    public string Run(Folders folders)
    {
        using var work = new StudyFolder();
        StudySummary Summarise(string name)
        {
            string file = Path.Combine(folders.Scenarios, "studies", name + ".json");
            var plan = StudyPlan.Of(StudyPlan.Read(file), file);
            return Merger.Merge(plan, work.Run(plan), [], parquet: false, default);
        }

        return $"""
            # The shipped studies

            All are simulated, and every tracker has its named settings, untuned. A cell is the mean GOSPA in metres (lower is better)
            ± half its 95% interval, and in brackets the mean number of identity switches in a run. Bold marks a tracker whose GOSPA is
            below each other's by a paired difference whose 95% interval leaves out zero.

            `fusim study scenarios/studies/NAME.json --out out/NAME` gives every metric of one study, and its page.

            {string.Join("\n\n", Robustness.Select(name => Comparison(name, Summarise(name))))}

            {Findings("cut-in", Summarise("cut-in"))}
            """;
    }

    private static string Heading(string name, StudySummary summary) =>
        $"## {summary.Name}\n\n{summary.Description} [{name}.json](../scenarios/studies/{name}.json): "
        + $"`{summary.Scenarios[0]}`, {summary.Runs} seeds, {summary.FailedRunCount} failed runs.";

    private static string Comparison(string name, StudySummary summary)
    {
        string Cell(Group group)
        {
            var gospa = group.Metrics["gospa"];
            var pairs = summary.Differences.Where(pair => pair.Metric == "gospa" && pair.Key.Point.SequenceEqual(group.Key.Point)).ToList();
            bool isBest = pairs.TrueForAll(pair =>
                pair.Key.Tracker == group.Key.Tracker ? pair.Difference.High < 0
                : pair.Versus != group.Key.Tracker || pair.Difference.Low > 0);
            string mark = isBest ? "**" : "";
            return $"{mark}{gospa.Mean:F3}{mark} ± {gospa.High - gospa.Mean:F3} ({group.Metrics["idSwitches"].Mean:F1})";
        }

        var rows = summary.Groups.Chunk(summary.Trackers.Count).Select(groups => groups.Select(Cell).Prepend(groups[0].Key.Point[0]));
        string[] header = [summary.Sweep[0].Path.Split('.')[^1], .. summary.Trackers.Select(one => $"`{one}`")];
        return $"{Heading(name, summary)}\n\n{Table(header, rows)}";
    }

    private static string Findings(string name, StudySummary summary)
    {
        string[] headings = [.. summary.Headings().Select(heading => heading.Split('.')[^1])];
        var requirements = summary.Requirements.GroupBy(result => $"Requirement \"{result.Name}\": {result.Statement}.").Select(results =>
            $"{results.Key}\n\n" + Table(
                [.. headings, "verdict", "evidence"],
                results.Select(one => summary.Varying(one.Key).Append(JsonFormat.Name(one.Evidence.Verdict)).Append(one.Evidence.Detail))));
        var breaking = summary.BreakingPoints.Select(point => new[] { point.Requirement, point.Key.Tracker, point.Statement });
        var drivers = summary.Sensitivity.Where(one => one.Metric == summary.Metric).GroupBy(one => one.Parameter).Select(shares =>
            summary.Trackers.Select(tracker => $"{100 * shares.Where(one => one.Key.Tracker == tracker).Average(one => one.Share):F0}%")
                .Prepend(shares.Key));
        return $"""
            {Heading(name, summary)}

            {string.Join("\n\n", requirements)}

            {Table(["requirement", "tracker", "breaking point"], breaking)}

            The share of the variance of {summary.Metric} that each drawn parameter explains, as a mean over the grid:

            {Table(["parameter", .. summary.Trackers], drivers)}
            """;
    }

    private static string Table(string[] header, IEnumerable<IEnumerable<string>> rows) =>
        string.Join('\n', rows.Prepend(header.Select(_ => "---")).Prepend(header).Select(cells => $"| {string.Join(" | ", cells)} |"));
}
