using System.Text.Json;
using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Protocol;

/// <summary>Writes each row as a JSON object. An empty cell has no key, and a row of empty cells has no object.</summary>
/// <param name="json">Where the objects go.</param>
/// <param name="keys">One for each column; null leaves the column out.</param>
/// <param name="type">The <c>type</c> of each object, if the rows are whole messages.</param>
internal sealed class JsonRowWriter(Utf8JsonWriter json, string?[] keys, string? type) : RowWriter
{
    private int column;
    private bool isOpen;

    /// <summary>For rows that are the items of a list, without the columns that the message around them has.</summary>
    public static TableOpener Items(Utf8JsonWriter json, params string[] leftOut) =>
        header => new JsonRowWriter(json, [.. header.Select(name => leftOut.Contains(name) ? null : name)], type: null);

    /// <summary>Exact to the nanosecond.</summary>
    public static decimal Seconds(Timestamp time) => time.Nanoseconds / 1_000_000_000m;

    public override RowWriter Add(string? text)
    {
        if (NextKey(!string.IsNullOrEmpty(text)) is { } key)
            json.WriteString(key, text);
        return this;
    }

    public override RowWriter Add(double? number)
    {
        if (NextKey(double.IsFinite(number ?? double.NaN)) is { } key)
            json.WriteNumber(key, number!.Value);
        return this;
    }

    public override RowWriter Add(long? number)
    {
        if (NextKey(number is not null) is { } key)
            json.WriteNumber(key, number!.Value);
        return this;
    }

    public override RowWriter Add(Timestamp time)
    {
        if (NextKey(hasValue: true) is { } key)
            json.WriteNumber(key, Seconds(time));
        return this;
    }

    public override RowWriter AddEmpty(int count = 1)
    {
        column += count;
        return this;
    }

    public override void EndRow()
    {
        if (isOpen)
            json.WriteEndObject();
        (column, isOpen) = (0, false);
    }

    public override void Dispose()
    {
    }

    private string? NextKey(bool hasValue)
    {
        if (keys[column++] is not { } key || !hasValue)
            return null;
        if (!isOpen)
        {
            isOpen = true;
            json.WriteStartObject();
            if (type is not null)
                json.WriteString("type", type);
        }

        return key;
    }
}
