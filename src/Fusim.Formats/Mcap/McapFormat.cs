namespace Fusim.Formats.Mcap;

/// <summary>The kinds of record that we read or write. Each record is this byte, a 64-bit length and its fields.</summary>
internal enum McapOp : byte
{
    Header = 0x01,
    Footer = 0x02,
    Schema = 0x03,
    Channel = 0x04,
    Message = 0x05,
    Chunk = 0x06,
    MessageIndex = 0x07,
    ChunkIndex = 0x08,
    Statistics = 0x0B,
    SummaryOffset = 0x0E,
    DataEnd = 0x0F,
}

/// <summary>The definition of a channel's messages, in an encoding such as ros2msg, protobuf or jsonschema.</summary>
internal sealed record McapSchema(string Name, string Encoding, byte[] Data);

/// <summary>A topic, whose messages have an encoding such as cdr, protobuf or json.</summary>
internal sealed record McapChannel(string Topic, string Encoding, McapSchema? Schema);

/// <summary>A message with its log time in nanoseconds. A reader reuses the memory for the next.</summary>
internal readonly record struct McapMessage(McapChannel Channel, ulong LogTime, ReadOnlyMemory<byte> Data);

/// <summary>The fixed parts of the MCAP container, and our limits on it.</summary>
internal static class McapFormat
{
    /// <summary>Bytes of a record, and of a chunk once unpacked. A chunk is about 1 MB, or one image or point cloud.</summary>
    public const int LongestRecord = 256 << 20;

    /// <summary>Bytes of all the schemas and channels of a file.</summary>
    public const int DefinitionBytes = 64 << 20;

    public const int RecordPrefix = 1 + sizeof(ulong);

    /// <summary>What a file starts with, and ends with once it has been closed.</summary>
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', (byte)'\r', (byte)'\n'];

    public static bool IsAt(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
            return false;
        using var file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[Magic.Length];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(Magic);
    }
}
