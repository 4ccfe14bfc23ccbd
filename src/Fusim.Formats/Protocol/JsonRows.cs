using System.Text.Json;
using Fusim.Formats.Csv;

namespace Fusim.Formats.Protocol;

/// <summary>Reads JSON objects with a table's own code: each is a row under the header of its keys. A key with null is absent.</summary>
/// <param name="columnsOf">Looks up the columns of a header, and returns what reads the current row.</param>
/// <param name="common">Members that every object is taken to have, in place of its own.</param>
internal sealed class JsonRows<T>(Func<RowReader, Func<T>> columnsOf, params (string Key, JsonElement Value)[] common)
{
    private const int MostHeaders = 256;

    private readonly Dictionary<string, (JsonRowReader Row, Func<T> Read)> byHeader = [];
    private readonly List<string> keys = [];
    private readonly List<JsonElement> values = [];

    public T Read(JsonElement item)
    {
        if (item.ValueKind != JsonValueKind.Object)
            throw Message.Refusal("the item is not an object, { ... }.");
        keys.Clear();
        values.Clear();
        foreach (var member in item.EnumerateObject())
            Add(member.Name, member.Value);
        foreach (var (key, value) in common)
            Add(key, value);

        string header = string.Join('\0', keys);
        if (!byHeader.TryGetValue(header, out var table))
        {
            if (byHeader.Count == MostHeaders)
                byHeader.Clear();
            var row = new JsonRowReader([.. keys]);
            byHeader[header] = table = (row, columnsOf(row));
        }

        table.Row.Load(values);
        return table.Read();
    }

    /// <summary>Adds a value for each item of a message's list. An error names the item.</summary>
    public void ReadAll(JsonElement message, string key, List<T> found)
    {
        foreach (var (index, item) in message.List(key).Index())
        {
            try
            {
                found.Add(Read(item));
            }
            catch (InputException error)
            {
                throw Message.Refusal(FormattableString.Invariant($"in {key}[{index}], {error.Problem}"));
            }
        }
    }

    private void Add(string key, JsonElement value)
    {
        // A zero byte would let two headers of different lengths read alike.
        if (value.ValueKind == JsonValueKind.Null || key.Length == 0 || key.Contains('\0'))
            return;
        keys.Add(key);
        values.Add(value);
    }
}
