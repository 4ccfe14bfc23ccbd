namespace Fusim.Formats.Ros.Messages;

/// <summary>What a field holds.</summary>
internal enum FieldKind
{
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Float32,
    Float64,
    String,
    Message,
}

/// <summary>A field as a definition states it.</summary>
/// <param name="Name">Its own name.</param>
/// <param name="Type">A primitive as .msg files spell it, or package/Name.</param>
/// <param name="Count">Null for one value, else an array's fixed length or <see cref="Sequence"/>.</param>
internal sealed record FieldDefinition(string Name, string Type, int? Count)
{
    /// <summary>The count of an array whose length is in the message.</summary>
    public const int Sequence = -1;
}

/// <summary>A field with its type resolved.</summary>
internal sealed record Field(string Name, FieldKind Kind, MessageType? Type, int? Count);

/// <summary>The layout of a message. A definition that cannot be used is an <see cref="InvalidDataException"/>.</summary>
internal sealed class MessageType
{
    private static readonly Dictionary<string, FieldKind> Primitives = new()
    {
        ["bool"] = FieldKind.UInt8,
        ["byte"] = FieldKind.UInt8,
        ["char"] = FieldKind.UInt8,
        ["int8"] = FieldKind.Int8,
        ["uint8"] = FieldKind.UInt8,
        ["int16"] = FieldKind.Int16,
        ["uint16"] = FieldKind.UInt16,
        ["int32"] = FieldKind.Int32,
        ["uint32"] = FieldKind.UInt32,
        ["int64"] = FieldKind.Int64,
        ["uint64"] = FieldKind.UInt64,
        ["float32"] = FieldKind.Float32,
        ["float64"] = FieldKind.Float64,
        ["string"] = FieldKind.String,
    };

    private readonly Dictionary<string, int> indices = [];

    private MessageType(string name, Field[] fields)
    {
        (Name, Fields) = (name, fields);
        for (int i = 0; i < fields.Length; i++)
            indices[fields[i].Name] = i;
    }

    public string Name { get; }

    public Field[] Fields { get; }

    public static bool IsPrimitive(string type) => Primitives.ContainsKey(type);

    /// <summary>package/Name, from that or from package/msg/Name or package::msg::Name.</summary>
    public static string ShortName(string type) =>
        type.Split(['/', ':'], StringSplitOptions.RemoveEmptyEntries) is [var package, .., var name] ? $"{package}/{name}" : type;

    /// <param name="name">As <see cref="ShortName"/> gives it.</param>
    /// <param name="define">The fields of a type; null for an unknown one.</param>
    public static MessageType Resolve(string name, Func<string, List<FieldDefinition>?> define)
    {
        var known = new Dictionary<string, MessageType>();
        return Of(name, 0);

        MessageType Of(string type, int depth)
        {
            if (depth > BagLimits.Nesting)
                throw new InvalidDataException($"types are nested deeper than the limit of {BagLimits.Nesting}");
            if (known.TryGetValue(type, out var resolved))
                return resolved;
            var fields = define(type) ?? throw new InvalidDataException($"the type {Text.PlainText.Quote(type)} is not defined");

            // ROS gives a message with no fields one byte.
            return known[type] = new MessageType(type, fields.Count == 0 ? [new Field("", FieldKind.UInt8, null, null)] :
            [
                .. fields.Select(field => Primitives.TryGetValue(field.Type, out var kind)
                    ? new Field(field.Name, kind, null, field.Count)
                    : new Field(field.Name, FieldKind.Message, Of(field.Type, depth + 1), field.Count)),
            ]);
        }
    }

    /// <summary>Negative if there is no such field.</summary>
    public int IndexOf(string field) => indices.GetValueOrDefault(field, -1);
}
