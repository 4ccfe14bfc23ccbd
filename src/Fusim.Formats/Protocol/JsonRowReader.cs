using System.Text.Json;
using Fusim.Formats.Csv;
using Fusim.Formats.Results;

namespace Fusim.Formats.Protocol;

/// <summary>
/// Reads JSON objects that have the same keys as the rows of a table with that header. Keys are spelt exactly, and units are SI. Its
/// errors have only a <see cref="InputException.Problem"/> worth showing: the caller knows the place.
/// </summary>
/// <param name="keys">The header.</param>
internal sealed class JsonRowReader(List<string> keys) : RowReader
{
    private readonly string?[] cells = new string?[keys.Count];
    private readonly bool[] isWanted = new bool[keys.Count];

    public override string Path => "the line";

    public override ReadOnlySpan<char> this[CsvColumn column] => column.Present ? cells[column.Index] : null;

    public override CsvColumn Column(string name, Quantity quantity = Quantity.Plain)
    {
        var column = new CsvColumn(name, keys.LastIndexOf(name)) { UnitStated = true };
        if (column.Present)
            isWanted[column.Index] = true;
        return column;
    }

    public override CsvColumn Require(string name, Quantity quantity = Quantity.Plain) =>
        Column(name, quantity) is var column && column.Present ? column : throw Missing(column);

    /// <summary>Makes the current row of a value for each key.</summary>
    public void Load(List<JsonElement> values)
    {
        for (int i = 0; i < cells.Length; i++)
            cells[i] = isWanted[i] ? TextOf(values[i]) : null;
    }

    public override InputException Lacks(string column, string why) => BadRow($"'{column}' is missing. {why}");

    public override InputException BadRow(string problem) =>
        Error($"{problem.Replace("an empty cell", "left out", StringComparison.Ordinal)}.");

    public override InputException Error(string problem) => new(Path, problem);

    protected override bool TryNormalise(ReadOnlySpan<char> cell, out ReadOnlySpan<char> invariant)
    {
        invariant = cell;
        return true;
    }

    // JavaScript and most C++ libraries write NaN as null.
    protected override InputException Missing(CsvColumn column) => BadRow($"'{column.Name}' is missing, or is null as NaN often becomes");

    private static string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Array when value.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String) =>
            string.Join(TrackColumns.SensorSeparator, value.EnumerateArray()),
        _ => value.GetRawText(),
    };
}
