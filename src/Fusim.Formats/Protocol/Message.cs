using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Fusim.Formats.Protocol;

/// <summary>What both ends of the line protocol share: a line holds one JSON object, in UTF-8.</summary>
internal static partial class Message
{
    public const int Protocol = 1;
    public const string Start = "start", Ego = "ego", Scan = "scan", Tracks = "tracks";

    private const int LongestQuote = 240;

    /// <summary>Reads a line's object; the default value for a blank line.</summary>
    /// <exception cref="InputException">The line is no such object, or the function refuses it.</exception>
    public static T? Read<T>(ReadOnlyMemory<byte> line, Func<JsonElement, T> read)
    {
        if (line.Span.StartsWith(Encoding.UTF8.Preamble))
            line = line[Encoding.UTF8.Preamble.Length..];
        if (line.Span.Trim(" \t\r"u8).IsEmpty)
            return default;
        if (!Utf8.IsValid(line.Span))
            throw Refusal("it is not UTF-8.");
        try
        {
            using var document = JsonDocument.Parse(line);
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? read(document.RootElement)
                : throw Refusal("it is not a JSON object, { ... }.");
        }
        catch (JsonException error)
        {
            throw Refusal(WhyNotJson(line.Span, (int)(error.BytePositionInLine ?? 0)));
        }
        catch (InvalidOperationException error) when (error.Source == "System.Text.Json.Rethrowable")
        {
            throw Refusal("a \\u escape is half of a character.");
        }
    }

    /// <summary>A key's value; null if the key is absent or null.</summary>
    public static JsonElement? Member(this JsonElement message, string key) =>
        message.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public static bool IsSet(this JsonElement message, string key) => message.Member(key)?.ValueKind == JsonValueKind.True;

    public static JsonElement.ArrayEnumerator List(this JsonElement message, string key) =>
        message.Member(key) is { ValueKind: JsonValueKind.Array } list
            ? list.EnumerateArray()
            : throw Refusal($"it needs \"{key}\" with a list, which may be empty.");

    public static InputException Refusal(string problem) => new("the line", problem);

    /// <summary>A line as an error shows it.</summary>
    public static string Quote(ReadOnlySpan<byte> line) => line.Length <= LongestQuote
        ? $"'{Encoding.UTF8.GetString(line).TrimEnd()}'"
        : $"'{Encoding.UTF8.GetString(line[..LongestQuote])}...'";

    private static string WhyNotJson(ReadOnlySpan<byte> line, int position)
    {
        string around = Encoding.UTF8.GetString(line[Math.Clamp(position - 30, 0, line.Length)..Math.Min(position + 12, line.Length)]);
        return line.TrimStart(" \t"u8) switch
        {
            not [(byte)'{', ..] => "it is not JSON. Only messages go to standard output; print all else to standard error.",
            _ when NotFinite().Match(around) is { Success: true } found => $"a value is not finite: {found.Value.Trim()}.",
            [_, (byte)'\'', ..] => "it is not JSON, whose quotes are double. In Python, print json.dumps(...).",
            var text when text.TrimEnd(" \t\r"u8)[^1] != '}' => "the object is cut off. Write each on one line, without indentation.",
            _ => $"it is not valid JSON near '{around}'.",
        };
    }

    [GeneratedRegex("""("\w+"\s*)?[:,\[]\s*[-+]?(nan|inf(inity)?)\b""", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();
}
