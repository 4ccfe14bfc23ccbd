using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using System.Xml.Linq;
using Fusim.Fusion;

namespace Fusim.Formats.Json;

/// <summary>Makes the JSON Schemas that editors complete and check our files with. Descriptions come from the XML documentation.</summary>
internal static class JsonSchemas
{
    public static string Export(JsonTypeInfo type, string title)
    {
        var docs = new Dictionary<Assembly, Dictionary<string, string>>();
        var schema = type.GetJsonSchemaAsNode(new JsonSchemaExporterOptions
        {
            TreatNullObliviousAsNonNullable = true,
            TransformSchemaNode = (context, node) => Describe(context, Complete(context, node), docs),
        }).AsObject();

        var keys = schema["properties"]!.AsObject();
        keys.Remove("version");
        keys.Insert(0, "version", new JsonObject { ["description"] = "The version of the file format.", ["const"] = JsonFormat.Version });
        keys.Insert(0, "$schema", new JsonObject { ["type"] = "string" });
        schema.Insert(0, "title", title);
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        return JsonFormat.ToText(schema);
    }

    /// <summary>Adds what the exporter cannot know: what our converters take, and that unknown keys are errors.</summary>
    private static JsonNode Complete(JsonSchemaExporterContext context, JsonNode node)
    {
        var type = context.TypeInfo.Type;
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        if (plain == typeof(double))
            return new JsonObject { ["type"] = plain == type ? "number" : new JsonArray("number", "null") };
        if (plain == typeof(Timestamp))
            return new JsonObject { ["type"] = new JsonArray("number", "string") };
        if (node is JsonObject members && members.ContainsKey("properties"))
            members["additionalProperties"] = false;
        return node;
    }

    private static JsonNode Describe(
        JsonSchemaExporterContext context, JsonNode node, Dictionary<Assembly, Dictionary<string, string>> docs)
    {
        if (context.PropertyInfo?.AttributeProvider is not MemberInfo { DeclaringType: { } owner } member)
            return node;
        if (!docs.TryGetValue(owner.Assembly, out var summaries))
            docs[owner.Assembly] = summaries = ReadSummaries(owner.Assembly);
        if (!summaries.TryGetValue($"P:{owner.FullName}.{member.Name}", out string? summary))
            return node;
        var described = node as JsonObject ?? [];
        described.Insert(0, "description", summary);
        return described;
    }

    private static Dictionary<string, string> ReadSummaries(Assembly assembly) =>
        XDocument.Load(Path.Combine(AppContext.BaseDirectory, $"{assembly.GetName().Name}.xml"), LoadOptions.PreserveWhitespace)
            .Descendants("summary")
            .DistinctBy(summary => (string)summary.Parent!.Attribute("name")!)
            .ToDictionary(summary => (string)summary.Parent!.Attribute("name")!, Plain);

    private static string Plain(XElement summary)
    {
        var parts = summary.Nodes().Select(node => node switch
        {
            XElement link when (string?)link.Attribute("cref") is { } target =>
                System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(target.Split('(')[0].Split('.')[^1]),
            XElement element => element.Value,
            _ => (node as XText)?.Value,
        });
        return string.Join(' ', string.Concat(parts).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }
}
