using Fusim.Formats.Csv;
using Fusim.Formats.Json;

namespace Fusim.Studies;

/// <summary>The summary as tables.</summary>
internal static class SummaryCsv
{
    public const string FileName = "summary.csv", AlongFileName = "differences-along.csv";

    /// <summary>A row for each group and metric, then one for each pair of trackers and metric, which has <c>versus</c> filled.</summary>
    public static void Write(Stream stream, StudySummary summary)
    {
        using var csv = new CsvWriter(stream, [.. SharedColumns(summary), "band_low", "band_high", "consistency"]);
        foreach (var group in summary.Groups)
        {
            foreach (var (metric, estimate) in group.Metrics)
            {
                var nees = metric == "nees" ? group.Nees : null;
                StartRow(csv, group.Key, null, metric, estimate)
                    .Add(nees?.Low).Add(nees?.High).Add(nees is null ? null : JsonFormat.Name(nees.Verdict)).EndRow();
            }
        }

        foreach (var pair in summary.Differences)
            StartRow(csv, pair.Key, pair.Versus, pair.Metric, pair.Difference).AddEmpty(3).EndRow();
    }

    /// <summary>
    /// A row for each pair of rigs or cases and each metric. These have a file of their own, because programs that read summary.csv take
    /// every <c>versus</c> for a tracker.
    /// </summary>
    public static void WriteAlong(Stream stream, StudySummary summary)
    {
        using var csv = new CsvWriter(stream, [.. SharedColumns(summary), "along"]);
        foreach (var pair in summary.DifferencesAlong)
            StartRow(csv, pair.Key, pair.Versus, pair.Metric, pair.Difference).Add(pair.Along).EndRow();
    }

    private static string[] SharedColumns(StudySummary summary) =>
    [
        "tracker", "versus", "scenario", "sensors", .. summary.Sweep.Select(axis => RunsTable.ColumnName(axis.Path)),
        "metric", "runs", "mean", "low", "high", "deviation", "min", "p5", "p50", "p95", "p99", "max",
    ];

    private static CsvWriter StartRow(CsvWriter csv, GroupKey key, string? versus, string metric, Estimate e)
    {
        csv.Add(key.Tracker).Add(versus).Add(key.Scenario).Add(key.Sensors);
        foreach (string value in key.Point)
            RunsTable.AddValue(csv, value);
        csv.Add(metric).Add((long)e.Count).Add(e.Mean).Add(e.Low).Add(e.High).Add(e.Deviation);
        return csv.Add(e.Min).Add(e.P5).Add(e.P50).Add(e.P95).Add(e.P99).Add(e.Max);
    }
}
