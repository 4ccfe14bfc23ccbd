using Fusim.Formats.Csv;
using Fusim.Formats.Json;

namespace Fusim.Studies;

/// <summary>
/// A row for each group and metric, then one for each pair of trackers, rigs or cases, which has <c>versus</c> and <c>along</c> filled.
/// </summary>
internal static class SummaryCsv
{
    public const string FileName = "summary.csv";

    public static void Write(Stream stream, StudySummary summary)
    {
        using var csv = new CsvWriter(stream,
        [
            "tracker", "versus", "scenario", "sensors", .. summary.Sweep.Select(axis => RunsTable.ColumnName(axis.Path)),
            "metric", "runs", "mean", "low", "high", "deviation", "min", "p5", "p50", "p95", "p99",
            "max", "band_low", "band_high", "consistency", "along",
        ]);
        foreach (var group in summary.Groups)
        {
            foreach (var (metric, estimate) in group.Metrics)
                AddRow(csv, group.Key, null, metric, estimate, metric == "nees" ? group.Nees : null).AddEmpty(1).EndRow();
        }

        foreach (var pair in summary.Differences.Concat(summary.DifferencesAlong))
            AddRow(csv, pair.Key, pair.Versus, pair.Metric, pair.Difference, null).Add(pair.Along ?? "tracker").EndRow();
    }

    private static CsvWriter AddRow(CsvWriter csv, GroupKey key, string? versus, string metric, Estimate e, NeesTest? nees)
    {
        csv.Add(key.Tracker).Add(versus).Add(key.Scenario).Add(key.Sensors);
        foreach (string value in key.Point)
            RunsTable.AddValue(csv, value);
        csv.Add(metric).Add((long)e.Count).Add(e.Mean).Add(e.Low).Add(e.High).Add(e.Deviation);
        csv.Add(e.Min).Add(e.P5).Add(e.P50).Add(e.P95).Add(e.P99).Add(e.Max);
        return csv.Add(nees?.Low).Add(nees?.High).Add(nees is null ? null : JsonFormat.Name(nees.Verdict));
    }
}
