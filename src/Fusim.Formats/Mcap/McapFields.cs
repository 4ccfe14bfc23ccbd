using System.Buffers.Binary;
using System.Text;

namespace Fusim.Formats.Mcap;

/// <summary>Reads a record's little-endian fields in turn. One that passes the end is an <see cref="InvalidDataException"/>.</summary>
internal struct McapFields(ReadOnlyMemory<byte> record)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = record;

    public ushort UInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(sizeof(ushort)).Span);

    public uint UInt32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint)).Span);

    public ulong UInt64() => BinaryPrimitives.ReadUInt64LittleEndian(Take(sizeof(ulong)).Span);

    public string Text() => Encoding.UTF8.GetString(Take(UInt32()).Span);

    public ReadOnlyMemory<byte> Take(ulong length)
    {
        if (length > (ulong)Rest.Length)
            throw new InvalidDataException("a length passes the end of its record");
        var taken = Rest[..(int)length];
        Rest = Rest[(int)length..];
        return taken;
    }
}
