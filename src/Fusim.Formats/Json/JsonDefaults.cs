using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Fusim.Formats.Json;

/// <summary>Shortens a file that people will read and edit.</summary>
internal static class JsonDefaults
{
    /// <summary>Removes, in place, each key whose value is what the type has without it. <c>version</c> stays.</summary>
    public static JsonObject Drop(JsonObject node, JsonTypeInfo type)
    {
        Drop(node, type, []);
        return node;
    }

    /// <summary>The JSON of a value that was given nothing but its required keys, taken from an example.</summary>
    private static JsonObject Blank(JsonObject example, JsonTypeInfo type)
    {
        var least = new JsonObject(type.Properties.Where(property => property.IsRequired)
            .Select(property => KeyValuePair.Create(property.Name, example[property.Name]?.DeepClone())));
        return JsonSerializer.SerializeToNode(least.Deserialize(type), type)!.AsObject();
    }

    private static void Drop(JsonNode? node, JsonTypeInfo type, Dictionary<Type, JsonObject> blanks)
    {
        if (node is JsonArray items && type.Kind == JsonTypeInfoKind.Enumerable)
        {
            foreach (var item in items)
                Drop(item, JsonChecker.TypeOf(type.ElementType!, type), blanks);
        }
        else if (node is JsonObject members && type is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null })
        {
            if (!blanks.TryGetValue(type.Type, out var blank))
                blanks[type.Type] = blank = Blank(members, type);
            foreach (var property in type.Properties.Where(property => property.Name != "version"))
            {
                if (!property.IsRequired && JsonNode.DeepEquals(members[property.Name], blank[property.Name]))
                    members.Remove(property.Name);
                else
                    Drop(members[property.Name], JsonChecker.TypeOf(property.PropertyType, type), blanks);
            }
        }
    }
}
