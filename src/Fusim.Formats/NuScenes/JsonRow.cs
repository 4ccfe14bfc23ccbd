using System.Globalization;
using System.Text.Json;
using Fusim.Formats.Text;

namespace Fusim.Formats.NuScenes;

/// <summary>An object in a JSON list. Each accessor throws an <see cref="InputException"/> that names its place.</summary>
/// <param name="Element">The object.</param>
/// <param name="File">Its file.</param>
/// <param name="List">The list's JSON path.</param>
/// <param name="Index">Its place in the list.</param>
internal readonly record struct JsonRow(JsonElement Element, string File, string List, int Index)
{
    private const long LatestMicroseconds = FileLimits.TimeNanoseconds / 1000;

    public bool Has(string key) => Element.ValueKind == JsonValueKind.Object && Element.TryGetProperty(key, out _);

    /// <summary>Text, or a number as it is written.</summary>
    public string Text(string key) => TextOf(Get(key)) ?? throw Error(
        key, Get(key).ValueKind == JsonValueKind.String ? "the text is not UTF-8. Save the file as UTF-8." : "this must be text.");

    public double Number(string key) => NumberOf(Get(key)) is var number && Math.Abs(number) <= FileLimits.Magnitude
        ? number
        : throw Error(key, $"this must be a finite number within ±{FileLimits.Magnitude:0e0}.");

    public bool Flag(string key) => Get(key).ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Error(key, "this must be true or false."),
    };

    public long Microseconds(string key) => NumberOf(Get(key)) is >= 0 and < LatestMicroseconds and var time
        ? (long)time
        : throw Error(key, "this must be a time in microseconds.");

    /// <summary>A list of so many numbers, in which NaN and null are allowed only if <paramref name="mayBeUnknown"/>.</summary>
    public double[] Numbers(string key, int count, bool mayBeUnknown = false)
    {
        var list = Get(key);
        if (list.ValueKind != JsonValueKind.Array || list.GetArrayLength() != count)
            throw Error(key, $"this must be a list of {count} numbers.");
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++)
        {
            numbers[i] = NumberOf(list[i]);
            bool unknown = mayBeUnknown && list[i].ValueKind is JsonValueKind.Null or JsonValueKind.Object;
            if (!unknown && !(Math.Abs(numbers[i]) <= FileLimits.Magnitude))
                throw Error(key, $"each number must be finite and within ±{FileLimits.Magnitude:0e0}.");
        }

        return numbers;
    }

    /// <summary>The row of another table whose token this one holds.</summary>
    public T Lookup<T>(string key, Dictionary<string, T> table) => table.TryGetValue(Text(key), out var row)
        ? row
        : throw Error(key, $"no row of its table has the token {PlainText.Quote(Text(key))}. Take all tables from one download.");

    public InputException Error(string key, string problem) => new(File, $"{List}[{Index}].{key}", problem);

    private static string? TextOf(JsonElement value)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.String => value.GetString(),
                JsonValueKind.Number => value.GetRawText(),
                _ => null,
            };
        }
        catch (InvalidOperationException)
        {
            // Its bytes are not UTF-8.
            return null;
        }
    }

    private static double NumberOf(JsonElement value) =>
        (value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number))
        || double.TryParse(TextOf(value), NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            ? number
            : double.NaN;

    private JsonElement Get(string key) => Element.ValueKind == JsonValueKind.Object && Element.TryGetProperty(key, out var value)
        ? value
        : throw Error(key, "this key is missing. Check that the file is in nuScenes' format.");
}
