using System.Text.Json;
using Fusim.Formats.Csv;
using Fusim.Formats.Results;

namespace Fusim.Formats.Protocol;

/// <summary>
/// Reads a JSON object as a table's row. It has every column that is asked for, a missing key or null is an empty cell, and other keys
/// are passed over. Its errors have only a <see cref="InputException.Problem"/> worth showing: the caller knows the place.
/// </summary>
internal sealed class JsonRowReader : RowReader
{
    private readonly Dictionary<string, int> indices = [];
    private string?[] cells = [];

    public override string Path => "the line";

    public override ReadOnlySpan<char> this[CsvColumn column] => cells[column.Index];

    public override CsvColumn Column(string name, Quantity quantity = Quantity.Plain)
    {
        if (indices.TryAdd(name, indices.Count))
            Array.Resize(ref cells, indices.Count);
        return new CsvColumn(name, indices[name]) { UnitStated = true };
    }

    public override CsvColumn Require(string name, Quantity quantity = Quantity.Plain) => Column(name, quantity);

    /// <summary>Makes an object the current row.</summary>
    public void Load(JsonElement row)
    {
        if (row.ValueKind != JsonValueKind.Object)
            throw BadRow("an item of the list is not an object, { ... }");
        Array.Clear(cells);
        foreach (var member in row.EnumerateObject())
        {
            if (indices.TryGetValue(member.Name, out int index))
                cells[index] = TextOf(member.Value);
        }
    }

    /// <summary>Fills a cell of the current row.</summary>
    public void Set(CsvColumn column, string? text) => cells[column.Index] = text;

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
        JsonValueKind.Null => null,
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Array when value.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String) =>
            string.Join(TrackColumns.SensorSeparator, value.EnumerateArray()),
        _ => value.GetRawText(),
    };
}
