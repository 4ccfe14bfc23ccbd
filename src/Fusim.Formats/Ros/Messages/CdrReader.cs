using System.Buffers.Binary;
using System.Text;

namespace Fusim.Formats.Ros.Messages;

/// <summary>
/// Decodes a message in CDR, as ROS 2 writes it. One that does not fit its type is an <see cref="InvalidDataException"/>.
/// </summary>
internal ref struct CdrReader
{
    private readonly ReadOnlySpan<byte> body;
    private readonly bool littleEndian;
    private readonly int widestAlignment;
    private int position;
    private long values;

    // The second of the four bytes before the body is 0 or 1 for CDR, and 6 or 7 for plain CDR2; an odd one is little-endian.
    private CdrReader(ReadOnlySpan<byte> message)
    {
        if (message is not [0, 0 or 1 or 6 or 7, _, _, ..])
            throw new InvalidDataException("it is not plain CDR");
        body = message[4..];
        (littleEndian, widestAlignment) = (message[1] % 2 == 1, message[1] < 6 ? 8 : 4);
    }

    public static RosValue Decode(MessageType type, ReadOnlySpan<byte> message)
    {
        var reader = new CdrReader(message);
        var value = reader.Message(type);

        // Writers pad a message with zeros, some to a size that they overestimated. Other bytes show a definition that is not its own.
        var rest = reader.body[reader.position..];
        return rest.Length > 7 && rest.ContainsAnyExcept((byte)0)
            ? throw new InvalidDataException($"it has {rest.Length} bytes more than its definition")
            : value;
    }

    private RosValue Message(MessageType type)
    {
        var fields = new RosValue[Counted(type.Fields.Length)];
        for (int i = 0; i < fields.Length; i++)
            fields[i] = type.Fields[i].Count is { } count ? Many(type.Fields[i], count) : One(type.Fields[i]);
        return new RosValue(fields, type);
    }

    private RosValue One(Field field) => field.Kind switch
    {
        FieldKind.Message => Message(field.Type!),
        FieldKind.String => new RosValue(Encoding.UTF8.GetString(Take((long)Bits(4)).TrimEnd((byte)0))),
        _ => new RosValue(Number(field.Kind)),
    };

    private RosValue Many(Field field, int stated)
    {
        long count = stated == FieldDefinition.Sequence ? (long)Bits(4) : stated;
        if (count > body.Length - position)
            throw TooShort();
        if (field.Kind is FieldKind.Message or FieldKind.String)
        {
            var items = new RosValue[Counted(count)];
            for (int i = 0; i < items.Length; i++)
                items[i] = One(field);
            return new RosValue(items);
        }

        // Older detections carry their part of the image or the point cloud, which nothing reads.
        if (field is { Kind: FieldKind.UInt8, Name: "data" })
            return new RosValue(Take(count).Length);
        double[] numbers = new double[Counted(count)];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = Number(field.Kind);
        return new RosValue(numbers);
    }

    private double Number(FieldKind kind) => kind switch
    {
        FieldKind.Float64 => BitConverter.UInt64BitsToDouble(Bits(8)),
        FieldKind.Float32 => BitConverter.UInt32BitsToSingle((uint)Bits(4)),
        FieldKind.Int8 => (sbyte)Bits(1),
        FieldKind.UInt8 => Bits(1),
        FieldKind.Int16 => (short)Bits(2),
        FieldKind.UInt16 => Bits(2),
        FieldKind.Int32 => (int)Bits(4),
        FieldKind.UInt32 => Bits(4),
        FieldKind.Int64 => (long)Bits(8),
        _ => Bits(8),
    };

    /// <summary>A number starts at a multiple of its size.</summary>
    private ulong Bits(int size)
    {
        position += -position & (Math.Min(size, widestAlignment) - 1);
        var bytes = Take(size);
        ulong bits = size switch
        {
            8 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
        return littleEndian ? bits : BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * size));
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        if (length > body.Length - position)
            throw TooShort();
        position += (int)length;
        return body.Slice(position - (int)length, (int)length);
    }

    private int Counted(long count) => (values += count) > BagLimits.ValuesInMessage
        ? throw new InvalidDataException($"it has more than the limit of {BagLimits.ValuesInMessage} values")
        : (int)count;

    private static InvalidDataException TooShort() => new("it is shorter than its definition");
}
