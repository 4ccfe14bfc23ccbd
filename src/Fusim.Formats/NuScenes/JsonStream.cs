using System.Text;
using System.Text.Json;
using Fusim.Formats.Text;

namespace Fusim.Formats.NuScenes;

/// <summary>Walks a JSON file of any size, holding one value of it at a time.</summary>
internal sealed class JsonStream : IDisposable
{
    private static readonly JsonReaderOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = FileLimits.JsonDepth };

    private readonly string path;
    private readonly Stream stream;
    private byte[] buffer = new byte[1 << 16];
    private JsonReaderState state = new(Lenient);
    private int start, end;
    private bool ended;

    public JsonStream(string path)
    {
        this.path = path;
        Encoding encoding;
        using (var probe = InputFile.Open(path))
            encoding = TextEncodings.Detect(buffer.AsSpan(0, probe.ReadAtLeast(buffer, 4, throwOnEndOfStream: false)), path);
        stream = InputFile.Open(path);
        if (encoding.CodePage != Encoding.UTF8.CodePage)
            stream = Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    /// <summary>The rows of a file that is one list of objects. Each is valid until the next is read.</summary>
    public static IEnumerable<JsonRow> Rows(string path)
    {
        using var json = new JsonStream(path);
        json.Enter(JsonTokenType.StartArray, "a table is a list of rows in [ ]. Copy the file again.");
        for (int index = 0; json.NextValue() is { } row; index++)
        {
            using (row)
                yield return new JsonRow(row.RootElement, path, "", index);
        }

        json.Finish();
    }

    /// <summary>Steps into the list or object that must come next.</summary>
    public void Enter(JsonTokenType opening, string otherwise)
    {
        if (Advance(whole: false).Type != opening)
            throw new InputException(path, otherwise);
    }

    /// <summary>The current object's next key; null at its end.</summary>
    public string? NextKey() => Advance(whole: false).Key;

    /// <summary>The next value, whole, for the caller to dispose; null at the end of the current list.</summary>
    public JsonDocument? NextValue() => Advance(whole: true).Value;

    /// <summary>Refuses anything after the outermost value, such as a second file that was appended.</summary>
    public void Finish() => Advance(whole: false);

    public void Dispose() => stream.Dispose();

    // Python writes NaN, which is not JSON. It is overwritten with "{ }", which has the same length and does no harm inside a string.
    private static void HideNaNs(Span<byte> text)
    {
        while (text.IndexOf("NaN"u8) is >= 0 and var at)
        {
            if (at == 0 || "[,: \t\r\n"u8.Contains(text[at - 1]))
                "{ }"u8.CopyTo(text[at..]);
            text = text[(at + 3)..];
        }
    }

    private (JsonTokenType Type, string? Key, JsonDocument? Value) Advance(bool whole)
    {
        try
        {
            for (; ; Fill())
            {
                // The last two bytes wait for the next block, as they may be the start of a NaN.
                var reader = new Utf8JsonReader(buffer.AsSpan(start..(ended ? end : Math.Max(start, end - 2))), ended, state);
                if (!reader.Read())
                {
                    if (ended)
                        return default;
                    continue;
                }

                var type = reader.TokenType;
                JsonDocument? value = null;
                if (whole && type != JsonTokenType.EndArray && !JsonDocument.TryParseValue(ref reader, out value))
                    continue;
                (start, state) = (start + (int)reader.BytesConsumed, reader.CurrentState);
                return (type, type == JsonTokenType.PropertyName ? reader.GetString() : null, value);
            }
        }
        catch (JsonException error)
        {
            string place = $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
            throw new InputException(path, $"the JSON is damaged or cut off at {place}. Copy or write the file again.");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(path, "a key is damaged, or is not UTF-8. Copy the file again, or save it as UTF-8.");
        }
    }

    private void Fill()
    {
        if (end - start >= FileLimits.JsonLength)
            throw new InputException(path, $"one value in it is over the limit of {FileLimits.JsonLength >> 20} MB. Check the path.");
        byte[] target = end - start > buffer.Length / 2 ? new byte[2 * buffer.Length] : buffer;
        bool first = end == 0;
        buffer.AsSpan(start..end).CopyTo(target);
        (buffer, start, end) = (target, 0, end - start);
        end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        ended = end < buffer.Length;
        if (first && buffer.AsSpan(0, end).StartsWith(Encoding.UTF8.Preamble))
            start = Encoding.UTF8.Preamble.Length;
        HideNaNs(buffer.AsSpan(0, end));
    }
}
