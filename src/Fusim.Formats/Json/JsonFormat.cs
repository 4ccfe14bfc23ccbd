using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Fusim.Formats.Json;

/// <summary>
/// The conventions of all our JSON: camelCase keys, kebab-case enum values, exact times, no nulls, and null for a figure that is not
/// finite. A context needs no options of its own: <c>JsonFormat.Of&lt;Study&gt;(StudiesJson.Default)</c>.
/// </summary>
internal static class JsonFormat
{
    /// <summary>The version of the formats that this release writes, and the newest that it reads.</summary>
    public const int Version = 1;

    private static readonly ConditionalWeakTable<IJsonTypeInfoResolver, JsonSerializerOptions> OptionsByContext = [];

    private static readonly JsonWriterOptions Layout =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonTypeInfo<T> Of<T>(IJsonTypeInfoResolver context) =>
        (JsonTypeInfo<T>)OptionsByContext.GetValue(context, CreateOptions).GetTypeInfo(typeof(T));

    public static JsonObject ToNode<T>(T value, JsonTypeInfo<T> type) => JsonSerializer.SerializeToNode(value, type)!.AsObject();

    /// <summary>A value as a stored file has it: after <c>$schema</c>, if one is given, and <c>version</c>.</summary>
    public static JsonObject ToDocument<T>(T value, JsonTypeInfo<T> type, string? schema = null)
    {
        var document = ToNode(value, type);
        document.Remove("version");
        document.Insert(0, "version", Version);
        if (schema is not null)
            document.Insert(0, "$schema", schema);
        return document;
    }

    /// <summary>Indented text that ends in a line feed. It is not safe inside HTML.</summary>
    public static string ToText(JsonNode node)
    {
        using var stream = new MemoryStream();
        Write(stream, node);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    public static void Write(Stream stream, JsonNode node)
    {
        using (var writer = new Utf8JsonWriter(stream, Layout))
            node.WriteTo(writer);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes straight to a path, such as one in a staging folder.</summary>
    public static void Write(string path, JsonNode node)
    {
        using var stream = File.Create(path);
        Write(stream, node);
    }

    /// <summary>An enum value as it is stored.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static JsonSerializerOptions CreateOptions(IJsonTypeInfoResolver context)
    {
        var options = new JsonSerializerOptions
        {
            TypeInfoResolver = context.WithAddedModifier(DropCodeProperties),
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            AllowOutOfOrderMetadataProperties = true,
            Converters = { new TimestampConverter(), new FigureConverter(), new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        };
        options.MakeReadOnly();
        return options;
    }

    /// <summary>A property that holds code, such as a sensor's model, is never stored; nor is an ignored one a known key.</summary>
    private static void DropCodeProperties(JsonTypeInfo type)
    {
        for (int i = type.Properties.Count - 1; i >= 0; i--)
        {
            var property = type.Properties[i];
            var held = property.PropertyType;
            if ((held.IsInterface && !typeof(System.Collections.IEnumerable).IsAssignableFrom(held))
                || typeof(Delegate).IsAssignableFrom(held) || (property.Get is null && property.Set is null))
                type.Properties.RemoveAt(i);
        }
    }
}
