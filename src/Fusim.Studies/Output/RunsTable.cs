using Fusim.Formats.Csv;

namespace Fusim.Studies;

/// <summary>A row for each run, in the plan's order and with no timings, so that its bytes never depend on how the study was run.</summary>
internal sealed class RunsTable(StudyPlan plan, Journal journal)
{
    public const string CsvName = "runs.csv";

    /// <summary>
    /// The swept and drawn paths. One that reads like another column, such as a scenario's <c>sensors</c>, gets a prefix.
    /// </summary>
    public IReadOnlyList<string> Parameters { get; } =
    [
        .. plan.Axes.Select(axis => axis.Name).Concat(plan.Draws.Select(draw => draw.Path)).Concat(plan.Permutations.Columns)
            .Select(ColumnName),
    ];

    public static string ColumnName(string path) =>
        path is "sensors" or "scenario" or "tracker" or "seed" or "error" || Metrics.FlatScores.Names.Contains(path)
            ? $"scenario.{path}"
            : path;

    public IEnumerable<Row> Rows(CancellationToken cancellation)
    {
        var work = new ShardWork(plan, Shard.Whole);
        foreach (var cell in plan.Cells)
        {
            var batch = plan.BatchOf(cell);
            GroupKey[] keys = [.. batch.Trackers.Select(tracker => plan.KeyOf(cell, tracker))];
            for (int run = 0, runs = work.RunsOf(cell, journal); run < runs; run++)
            {
                cancellation.ThrowIfCancellationRequested();
                string[] parameters =
                    [.. keys[0].Point, .. plan.Draws.Select(draw => draw.ValueOf(run)), .. plan.Permutations.ValuesOf(cell, run)];
                foreach (var (key, outcome) in keys.Zip(journal.Read(batch, run, Range.All)))
                    yield return new Row(key, plan.SeedOf(run), parameters, outcome);
            }
        }
    }

    public void WriteCsv(Stream stream, CancellationToken cancellation)
    {
        using var csv = new CsvWriter(stream, ["tracker", "seed", "scenario", "sensors", .. Parameters, .. plan.Metrics, "error"]);
        foreach (var (key, seed, parameters, outcome) in Rows(cancellation))
        {
            csv.Add(key.Tracker).Add(seed).Add(key.Scenario).Add(key.Sensors);
            foreach (string value in parameters)
                AddValue(csv, value);
            for (int metric = 0; metric < plan.Metrics.Count; metric++)
                csv.Add(outcome[metric]);
            csv.Add(outcome.Error).EndRow();
        }
    }

    /// <summary>
    /// Writes a negative number as a number. As text it would be escaped, because spreadsheets take a leading minus for a formula.
    /// </summary>
    public static CsvWriter AddValue(CsvWriter csv, string value) =>
        value.StartsWith('-') && ValueText.AsNumber(value) is { } number ? csv.Add(number) : csv.Add(value);

    internal readonly record struct Row(GroupKey Key, long Seed, string[] Parameters, Outcome Outcome);
}
