using Parquet;
using Parquet.Schema;

namespace Fusim.Studies;

/// <summary>The columns of runs.csv as Parquet. A parameter whose values are all numbers is a column of doubles.</summary>
internal static class RunsParquet
{
    public const string FileName = "runs.parquet";
    private const int RowsInGroup = 10_000;

    public static async Task WriteAsync(Stream stream, StudyPlan plan, RunsTable table, CancellationToken cancellation)
    {
        IEnumerable<string>[] values =
        [
            .. plan.Axes.Select(axis => axis.Labels), .. plan.Draws.Select(draw => draw.Distribution.TrialValues()),
            .. plan.Permutations.Columns.Select(plan.Permutations.ValuesIn),
        ];
        Column[] columns =
        [
            Text("tracker", row => row.Key.Tracker),
            Whole("seed", row => row.Seed),
            Text("scenario", row => row.Key.Scenario),
            Text("sensors", row => row.Key.Sensors),
            .. table.Parameters.Select((name, i) => values[i].All(value => ValueText.AsNumber(value) is not null)
                ? Number(name, row => ValueText.AsNumber(row.Parameters[i]))
                : Text(name, row => row.Parameters[i])),
            .. plan.Metrics.Select((name, i) => Number(name, row => double.IsNaN(row.Outcome[i]) ? null : row.Outcome[i])),
            Text("error", row => row.Outcome.Error),
        ];

        var schema = new ParquetSchema(columns.Select(column => column.Field));
        var writer = await ParquetWriter.CreateAsync(schema, stream, cancellationToken: cancellation).ConfigureAwait(false);
        await using (writer.ConfigureAwait(false))
        {
            foreach (var rows in table.Rows(cancellation).Chunk(RowsInGroup))
            {
                using var group = writer.CreateRowGroup();
                foreach (var column in columns)
                    await column.Write(group, column.Field, rows).ConfigureAwait(false);
            }
        }
    }

    private static Column Text(string name, Func<RunsTable.Row, string?> cell) =>
        new(new DataField<string>(name), (group, field, rows) => group.WriteAsync(field, rows.Select(cell).ToArray()));

    private static Column Whole(string name, Func<RunsTable.Row, long> cell) =>
        new(new DataField<long>(name), (group, field, rows) => group.WriteAsync<long>(field, rows.Select(cell).ToArray()));

    private static Column Number(string name, Func<RunsTable.Row, double?> cell) =>
        new(new DataField<double?>(name), (group, field, rows) => group.WriteAsync<double>(field, rows.Select(cell).ToArray()));

    private sealed record Column(DataField Field, Func<ParquetRowGroupWriter, DataField, RunsTable.Row[], Task> Write);
}
