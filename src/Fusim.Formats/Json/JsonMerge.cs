using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Fusim.Formats.Json;

/// <summary>Changes to a value, as JSON: objects merge key by key, and anything else, lists too, is replaced whole.</summary>
internal static class JsonMerge
{
    /// <summary>Sets the properties that checked JSON names. The others, code and nulls among them, are not touched.</summary>
    public static void Into(object target, JsonObject changes, JsonTypeInfo type, string file, string path = "")
    {
        foreach (var (key, change) in changes)
        {
            var property = type.Properties.First(known => known.Name == key);
            var held = JsonChecker.TypeOf(property.PropertyType, type);
            string place = JsonChecker.Join(path, key);
            if (property.Set is null)
                throw new InputException(file, place, "this follows from other settings. Remove it.");

            // A number or a switch that a new object leaves out cannot be removed, so it keeps its value.
            if (change is null && property.PropertyType.IsValueType && Nullable.GetUnderlyingType(property.PropertyType) is null)
                continue;

            object? value = property.Get?.Invoke(target);
            if (value is not null && change is JsonObject members && held is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null })
            {
                Into(value, members, held, file, place);
            }
            else
            {
                var whole = value is null || change is not JsonObject
                    ? change
                    : Merged(JsonSerializer.SerializeToNode(value, held), change);
                value = whole is null ? null : JsonInput.Deserialize(new JsonChecker(file).Check(whole, held, place), held, file);
            }

            property.Set(target, value);
        }
    }

    /// <summary>The least changes that turn one object into the other; null for a key that is gone.</summary>
    public static JsonObject Difference(JsonObject before, JsonObject after)
    {
        var changes = new JsonObject();
        foreach (var (key, value) in after)
        {
            if (!before.TryGetPropertyValue(key, out var old) || !JsonNode.DeepEquals(old, value))
                changes[key] = old is JsonObject from && value is JsonObject to ? Difference(from, to) : value?.DeepClone();
        }

        foreach (var (key, _) in before.Where(member => !after.ContainsKey(member.Key)))
            changes[key] = null;
        return changes;
    }

    /// <summary>
    /// The new value for a setting that has no declared type. It keeps the kind of the old value: 1.5 changed to 2 becomes 2.0, since a
    /// typed language tells the two apart, and text stays text.
    /// </summary>
    public static JsonNode? Replacement(JsonNode? old, JsonNode? change) => (old?.GetValueKind(), change?.GetValueKind()) switch
    {
        (JsonValueKind.Number, JsonValueKind.Number) when !IsWhole(old!) && IsWhole(change!) => JsonNode.Parse($"{change}.0"),
        (JsonValueKind.String, JsonValueKind.Number) => change!.ToString(),
        _ => Merged(old, change),
    };

    /// <summary>Whether a number is written with neither a point nor an exponent.</summary>
    public static bool IsWhole(JsonNode number) => !number.ToJsonString().AsSpan().ContainsAny(".eE");

    private static JsonNode? Merged(JsonNode? old, JsonNode? change)
    {
        if (old is not JsonObject members || change is not JsonObject changes)
            return change?.DeepClone();
        var merged = members.DeepClone().AsObject();
        foreach (var (key, value) in changes)
        {
            if (value is null)
                merged.Remove(key);
            else
                merged[key] = Merged(members[key], value);
        }

        return merged;
    }
}
