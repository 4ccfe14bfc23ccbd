using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Text;

namespace Fusim.Formats.Json;

/// <summary>
/// Checks JSON against a type. It returns a copy with keys and enum names spelt as fusim stores them, or throws an error with the JSON
/// path.
/// </summary>
/// <param name="file">The name that error messages give.</param>
internal sealed class JsonChecker(string file)
{
    /// <summary>Required keys may be missing, as more is still to be merged in.</summary>
    public bool IsPartial { get; init; }

    /// <summary>fusim wrote the file: unknown keys are dropped and a figure may be null.</summary>
    public bool IsResult { get; init; }

    public static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    public static JsonTypeInfo TypeOf(Type type, JsonTypeInfo owner) => owner.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);

    /// <summary>The derived type that an object names by its discriminator, if the type has derived ones.</summary>
    public static JsonTypeInfo Derived(JsonObject node, JsonTypeInfo type) =>
        type.PolymorphismOptions is { } kinds && node[kinds.TypeDiscriminatorPropertyName]?.ToString() is { } name
        && kinds.DerivedTypes.FirstOrDefault(kind => $"{kind.TypeDiscriminator}" == name).DerivedType is { } derived
            ? TypeOf(derived, type)
            : type;

    public JsonNode? Check(JsonNode? node, JsonTypeInfo type, string path, bool nullable = false)
    {
        if (node is null)
        {
            bool allowed = nullable || typeof(JsonNode).IsAssignableFrom(type.Type) || (IsResult && type.Type == typeof(double));
            return allowed ? null : throw new InputException(file, path, "null is not allowed here. Give a value, or leave the key out.");
        }

        return (type.Kind, node) switch
        {
            (JsonTypeInfoKind.Object, JsonObject members) => CheckObject(members, type, path),
            (JsonTypeInfoKind.Dictionary, JsonObject entries) =>
                new JsonObject(
                    entries.Select(entry => KeyValuePair.Create(entry.Key, CheckItem(entry.Value, type, Join(path, entry.Key))))),
            (JsonTypeInfoKind.Enumerable, JsonArray items) =>
                new JsonArray([.. items.Select((item, i) => CheckItem(item, type, $"{path}[{i}]"))]),
            (JsonTypeInfoKind.Enumerable, _) => throw Expected("a list, [ ... ]", node, path),
            (JsonTypeInfoKind.None, _) => CheckValue(node, type.Type, path),
            _ => throw Expected("an object, { ... }", node, path),
        };
    }

    public JsonNode? CheckItem(JsonNode? item, JsonTypeInfo list, string path) =>
        Check(item, TypeOf(list.ElementType!, list), path, Nullable.GetUnderlyingType(list.ElementType!) is not null);

    public JsonNode? CheckMember(JsonNode? value, JsonPropertyInfo property, JsonTypeInfo owner, string path) =>
        property.CustomConverter is not null
            ? value?.DeepClone()
            : Check(value, TypeOf(property.PropertyType, owner), path, property.IsSetNullable && property.Set is not null
                || property.IsGetNullable);

    public JsonPropertyInfo Property(string key, JsonTypeInfo type, string path) =>
        Find(key, type) ?? throw new InputException(
            file,
            Join(path, key),
            $"unknown key {PlainText.Quote(key)}. {Spelling.Suggest(key, type.Properties.Select(known => known.Name))}");

    private static JsonPropertyInfo? Find(string key, JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            if (property.Name == key)
                return property;
        }

        string folded = Spelling.Fold(key);
        return type.Properties.FirstOrDefault(property => Spelling.Fold(property.Name) == folded);
    }

    private JsonObject CheckObject(JsonObject node, JsonTypeInfo type, string path)
    {
        var normalised = new JsonObject();
        string? kindKey = null;
        if (type.PolymorphismOptions is { } kinds)
        {
            string key = kinds.TypeDiscriminatorPropertyName;
            string[] names = [.. kinds.DerivedTypes.Select(kind => $"{kind.TypeDiscriminator}")];
            kindKey = Spelling.Find(key, node.Select(member => member.Key));
            if (kindKey is not null)
                normalised[key] = Choose(node[kindKey], names, Join(path, key));
            else if (type.Type.IsAbstract)
                throw new InputException(file, path, $"the key '{key}' is missing. {Spelling.Suggest("", names)}");
            type = Derived(normalised, type);
        }

        foreach (var (key, value) in node)
        {
            if (key == kindKey || (IsResult && Find(key, type) is null))
                continue;
            var property = Property(key, type, path);
            if (!normalised.TryAdd(property.Name, CheckMember(value, property, type, Join(path, property.Name))))
                throw new InputException(file, Join(path, key), $"the key '{property.Name}' is given twice. Keep one.");
        }

        if (!IsPartial && type.Properties.FirstOrDefault(known => known.IsRequired && !normalised.ContainsKey(known.Name)) is { } missing)
            throw new InputException(file, path, $"the key '{missing.Name}' is missing. Add it.");
        return normalised;
    }

    private JsonNode CheckValue(JsonNode node, Type type, string path)
    {
        if (type.IsEnum)
            return Choose(node, Array.ConvertAll(Enum.GetNames(type), JsonNamingPolicy.KebabCaseLower.ConvertName), path);

        // A number in quotes is still that number, and an id may be written without them.
        string? text = node is JsonValue ? node.ToString() : null;
        switch (Type.GetTypeCode(type))
        {
            case TypeCode.String:
                return text ?? throw Expected("text in quotes", node, path);
            case TypeCode.Boolean:
                return bool.TryParse(text, out bool flag) ? flag : throw Expected("true or false", node, path);
            case TypeCode.Double or TypeCode.Single:
                return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                    ? number
                    : throw Expected("a finite number", node, path);
            case (>= TypeCode.SByte and <= TypeCode.UInt64) and var code:
                if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal whole) || whole % 1 != 0)
                    throw Expected("a whole number", node, path);
                (decimal least, decimal most) = code switch
                {
                    TypeCode.Int32 => (int.MinValue, int.MaxValue),
                    TypeCode.Int64 => (long.MinValue, long.MaxValue),
                    _ => (0m, (decimal)ulong.MaxValue),
                };
                return whole >= least && whole <= most
                    ? decimal.Truncate(whole)
                    : throw Expected($"a number from {least} to {most}", node, path);
            default:
                return node.DeepClone();
        }
    }

    private string Choose(JsonNode? node, string[] names, string path)
    {
        string text = node?.ToString() ?? "null";
        return Spelling.Find(text, names)
            ?? throw new InputException(file, path, $"{PlainText.Quote(text)} is unknown. {Spelling.Suggest(text, names)}");
    }

    private InputException Expected(string what, JsonNode found, string path) => new(file, path, found.GetValueKind() switch
    {
        JsonValueKind.Object => $"expected {what}, but found an object.",
        JsonValueKind.Array => $"expected {what}, but found a list.",
        _ => $"expected {what}, but found {PlainText.Quote(found.ToString())}.",
    });
}
