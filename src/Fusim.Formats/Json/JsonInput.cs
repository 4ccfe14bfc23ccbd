using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Output;
using Fusim.Formats.Text;

namespace Fusim.Formats.Json;

/// <summary>The one reader of JSON: lenient about how it is written, strict about what it says.</summary>
internal static class JsonInput
{
    private static readonly JsonReaderOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = FileLimits.JsonDepth + 1 };

    /// <summary>Reads a file that a person wrote, and applies overrides to it.</summary>
    public static T Load<T>(string path, JsonTypeInfo<T> type, params IEnumerable<Override> overrides) =>
        Bind(Read(path), type, path, overrides);

    /// <summary>Reads a file that fusim wrote. Null is a figure that does not exist, and keys of later releases are passed over.</summary>
    public static T LoadResult<T>(string path, JsonTypeInfo<T> type) => BindResult(Read(path), type, path);

    /// <summary>As <see cref="LoadResult"/>, for JSON that has been parsed.</summary>
    public static T BindResult<T>(JsonNode? node, JsonTypeInfo<T> type, string file) =>
        Deserialize(new JsonChecker(file) { IsResult = true }.Check(node, type, ""), type, file);

    /// <summary>Checks an object that may still lack required keys, and returns a copy with its keys spelt as they are stored.</summary>
    public static JsonObject CheckPartial(JsonObject node, JsonTypeInfo type, string file) =>
        new JsonChecker(file) { IsPartial = true }.Check(node, type, "")!.AsObject();

    /// <summary>A file's object, with its version checked, and <c>version</c> and <c>$schema</c> taken out.</summary>
    public static JsonObject Read(string path) => Parse(ReadText(path), path);

    /// <summary>A JSON file's text. Keys and values in a code page are checked; a comment may be in any.</summary>
    public static string ReadText(string path)
    {
        using var file = new LineReader(path);
        string text = file.ReadAll(FileLimits.JsonLength);
        if (!file.IsWindows1252)
            return text;

        byte[] bytes = BytesOf(text);
        var reader = new Utf8JsonReader(bytes, Lenient);
        var warn = OutputPolicy.Current.Warn;
        try
        {
            for (int line = 1, counted = 0; reader.Read();)
            {
                if (reader.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName))
                    continue;
                line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
                counted = (int)reader.TokenStartIndex;
                file.CheckCodePage(Encoding.UTF8.GetString(reader.ValueSpan), line, warn);
            }
        }
        catch (JsonException error)
        {
            // In Shift JIS and GBK a character's second byte can be a backslash, so the code page may be what broke the syntax.
            int index = (int)(error.LineNumber ?? 0);
            file.CheckCodePage(Encoding.UTF8.GetString(bytes).Split('\n').ElementAtOrDefault(index)?.Trim() ?? "", index + 1, warn);
        }

        return text;
    }

    /// <inheritdoc cref="Read"/>
    public static JsonObject Parse(string text, string file)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException(file, "the file is empty. It should hold a JSON object, { ... }.");
        if (ParseValue(text, file) is not JsonObject root)
            throw new InputException(file, "the file should hold a JSON object, { ... }.");
        Take(root, "$schema");
        if (Take(root, "version") is { } version && VersionProblem(version.ToString()) is { } problem)
            throw new InputException(file, "version", problem);
        return root;
    }

    /// <summary>Checks a node against a type, applies overrides and makes the value. The node is left as it was.</summary>
    public static T Bind<T>(JsonNode node, JsonTypeInfo<T> type, string file, params IEnumerable<Override> overrides)
    {
        var normalised = new JsonChecker(file) { IsPartial = overrides.Any() }.Check(node, type, "")!;
        foreach (var change in overrides)
            change.Apply(normalised, type);
        return Deserialize(overrides.Any() ? new JsonChecker(file).Check(normalised, type, "") : normalised, type, file);
    }

    /// <summary>Makes the value of a node that has been checked.</summary>
    public static T Deserialize<T>(JsonNode? node, JsonTypeInfo<T> type, string file) => (T)Deserialize(node, (JsonTypeInfo)type, file);

    /// <inheritdoc cref="Deserialize{T}"/>
    public static object Deserialize(JsonNode? node, JsonTypeInfo type, string file)
    {
        try
        {
            return InputException.Guard(file, () => node.Deserialize(type)!);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw new InputException(file, (error as JsonException)?.Path?.TrimStart('$', '.') ?? "", FirstSentences(error.Message));
        }
    }

    /// <summary>Removes a key, whatever its case, and returns its value.</summary>
    public static JsonNode? Take(JsonObject node, string key)
    {
        if (Spelling.Find(key, node.Select(pair => pair.Key)) is not { } written)
            return null;
        var value = node[written];
        node.Remove(written);
        return value;
    }

    /// <summary>Any JSON value, with comments and trailing commas allowed.</summary>
    public static JsonNode? ParseValue(string text, string file)
    {
        byte[] bytes = BytesOf(text);
        var reader = new Utf8JsonReader(bytes, Lenient);
        try
        {
            CheckSyntax(ref reader, bytes, file);
        }
        catch (JsonException error)
        {
            string cure = text.AsSpan().IndexOfAny('\u201c', '\u201d', '\u00a0') >= 0
                ? "Replace typographic quotes and no-break spaces with plain ones."
                : "Check the quotes, commas and brackets there.";
            throw new InputException(file, (error.LineNumber ?? 0) + 1, $"not valid JSON. {FirstSentences(error.Message)} {cure}");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(file, LineOf(reader, bytes), "a \\u escape is half of a character. Write the character itself.");
        }

        reader = new Utf8JsonReader(bytes, Lenient);
        return JsonNode.Parse(ref reader);
    }

    private static byte[] BytesOf(string text) =>
        Encoding.UTF8.GetBytes(text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'));

    private static string? VersionProblem(string stated)
    {
        if (!double.TryParse(stated, NumberStyles.Float, CultureInfo.InvariantCulture, out var version) || version < 1 || version % 1 != 0)
            return $"{PlainText.Quote(stated)} is not a version. Write {JsonFormat.Version}.";
        return version > JsonFormat.Version
            ? $"the file has version {stated}, newer than the {JsonFormat.Version} that this fusim reads. Update fusim."
            : null;
    }

    /// <summary>
    /// Finds errors such as a repeated key while their line is still known. A JsonNode would throw only when it is first accessed.
    /// </summary>
    private static void CheckSyntax(ref Utf8JsonReader reader, byte[] bytes, string file)
    {
        var keys = new Stack<HashSet<string>>();
        for (int tokens = 1; reader.Read(); tokens++)
        {
            if (tokens > FileLimits.JsonTokens)
                throw new InputException(file, $"the limit is {FileLimits.JsonTokens} keys and values. Keep long paths in a CSV file.");
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray && reader.CurrentDepth >= FileLimits.JsonDepth)
            {
                throw new InputException(
                    file, LineOf(reader, bytes), $"nested deeper than the limit of {FileLimits.JsonDepth}. Check the brackets.");
            }

            if (reader.TokenType == JsonTokenType.StartObject)
                keys.Push([]);
            else if (reader.TokenType == JsonTokenType.EndObject)
                keys.Pop();
            else if (reader.TokenType == JsonTokenType.String && reader.ValueIsEscaped)
                reader.GetString();
            else if (reader.TokenType == JsonTokenType.PropertyName && !keys.Peek().Add(reader.GetString()!))
            {
                throw new InputException(
                    file, LineOf(reader, bytes), $"the key {PlainText.Quote(reader.GetString())} is given twice. Keep one.");
            }
        }
    }

    private static int LineOf(Utf8JsonReader reader, byte[] bytes) => 1 + bytes.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n');

    private static string FirstSentences(string message)
    {
        string text = message.Split([" Path:", " LineNumber:"], StringSplitOptions.None)[0];
        return text.Length <= 200 ? text : $"{text[..60]}...";
    }
}
