using System.IO.Hashing;
using System.Text;
using ZstdSharp;

namespace Fusim.Formats.Mcap;

/// <summary>Writes an MCAP file in zstd chunks, with the indexes that let a viewer seek. <see cref="Finish"/> closes the file.</summary>
internal sealed class McapWriter : IDisposable
{
    private const string Library = "fusim";
    private readonly Stream stream;
    private readonly string compression;
    private readonly int chunkBytes;
    private readonly Compressor compressor = new();
    private readonly MemoryStream chunk = new(), schemas = new(), channels = new(), chunkIndexes = new();
    private readonly Dictionary<McapSchema, ushort> schemaIds = [];
    private readonly Dictionary<McapChannel, ChannelLog> logs = [];
    private (ulong First, ulong Last) inChunk = (ulong.MaxValue, 0), inFile = (ulong.MaxValue, 0);
    private uint chunks;

    /// <param name="stream">Left open.</param>
    /// <param name="profile">Such as ros2; empty for none.</param>
    /// <param name="packed">False for plain chunks.</param>
    /// <param name="chunkBytes">The unpacked size at which a chunk is closed.</param>
    public McapWriter(Stream stream, string profile = "", bool packed = true, int chunkBytes = 1 << 20)
    {
        (this.stream, compression, this.chunkBytes) = (stream, packed ? Unpacker.Zstd : "", chunkBytes);
        stream.Write(McapFormat.Magic);
        Record(stream, McapOp.Header, profile, Library);
    }

    public long Count { get; private set; }

    public void Write(McapChannel channel, ulong logTime, ReadOnlyMemory<byte> data)
    {
        var log = logs.GetValueOrDefault(channel) ?? Declare(channel);
        Put(log.Index, logTime, (ulong)chunk.Position);
        Record(chunk, McapOp.Message, log.Id, (uint)log.Count++, logTime, logTime, data);
        Count++;
        inChunk = (Math.Min(inChunk.First, logTime), Math.Max(inChunk.Last, logTime));
        if (chunk.Length >= chunkBytes)
            CloseChunk();
    }

    public void Finish()
    {
        CloseChunk();
        Record(stream, McapOp.DataEnd, 0u);
        using MemoryStream counts = new(), statistics = new(), offsets = new();
        foreach (var log in logs.Values)
            Put(counts, log.Id, log.Count);
        Record(statistics, McapOp.Statistics, (ulong)Count, (ushort)schemaIds.Count, (uint)logs.Count, 0u, 0u, chunks,
            Math.Min(inFile.First, inFile.Last), inFile.Last, counts.ToArray());

        ulong summaryStart = (ulong)stream.Position;
        (McapOp Op, MemoryStream Records)[] groups =
            [(McapOp.Schema, schemas), (McapOp.Channel, channels), (McapOp.Statistics, statistics), (McapOp.ChunkIndex, chunkIndexes)];
        foreach (var (op, records) in groups.Where(group => group.Records.Length > 0))
        {
            Record(offsets, McapOp.SummaryOffset, (byte)op, (ulong)stream.Position, (ulong)records.Length);
            records.WriteTo(stream);
        }

        ulong offsetsStart = (ulong)stream.Position;
        offsets.WriteTo(stream);
        Record(stream, McapOp.Footer, summaryStart, offsetsStart, 0u);
        stream.Write(McapFormat.Magic);
    }

    public void Dispose()
    {
        foreach (var owned in (IDisposable[])[compressor, chunk, schemas, channels, chunkIndexes])
            owned.Dispose();
    }

    private static void Record(Stream target, McapOp op, params ReadOnlySpan<object> fields)
    {
        using var body = new MemoryStream();
        Put(body, fields);
        Put(target, (byte)op, (ulong)body.Length);
        body.WriteTo(target);
    }

    /// <summary>Text and arrays follow their length; memory is written bare.</summary>
    private static void Put(Stream target, params ReadOnlySpan<object> fields)
    {
        using var writer = new BinaryWriter(target, Encoding.UTF8, leaveOpen: true);
        foreach (object field in fields)
        {
            switch (field)
            {
                case byte number: writer.Write(number); break;
                case ushort number: writer.Write(number); break;
                case uint number: writer.Write(number); break;
                case ulong number: writer.Write(number); break;
                case string text: Put(target, Encoding.UTF8.GetBytes(text)); break;
                case byte[] bytes: Put(target, (uint)bytes.Length, (ReadOnlyMemory<byte>)bytes); break;
                default: writer.Write(((ReadOnlyMemory<byte>)field).Span); break;
            }
        }
    }

    private ChannelLog Declare(McapChannel channel)
    {
        ushort schemaId = 0;
        if (channel.Schema is { } schema && !schemaIds.TryGetValue(schema, out schemaId))
        {
            schemaIds[schema] = schemaId = (ushort)(schemaIds.Count + 1);
            foreach (var target in (MemoryStream[])[chunk, schemas])
                Record(target, McapOp.Schema, schemaId, schema.Name, schema.Encoding, schema.Data);
        }

        var log = logs[channel] = new ChannelLog((ushort)logs.Count);
        foreach (var target in (MemoryStream[])[chunk, channels])
            Record(target, McapOp.Channel, log.Id, schemaId, channel.Topic, channel.Encoding, 0u);
        return log;
    }

    private void CloseChunk()
    {
        if (chunk.Length == 0)
            return;
        byte[] plain = chunk.ToArray();
        ReadOnlyMemory<byte> packed = compression.Length == 0 ? plain : compressor.Wrap(plain).ToArray();
        var (start, size, packedSize) = ((ulong)stream.Position, (ulong)plain.Length, (ulong)packed.Length);
        Record(stream, McapOp.Chunk, inChunk.First, inChunk.Last, size, Crc32.HashToUInt32(plain), compression, packedSize, packed);

        ulong end = (ulong)stream.Position;
        using var offsets = new MemoryStream();
        foreach (var log in logs.Values.Where(log => log.Index.Length > 0))
        {
            Put(offsets, log.Id, (ulong)stream.Position);
            Record(stream, McapOp.MessageIndex, log.Id, log.Index.ToArray());
            log.Index.SetLength(0);
        }

        Record(chunkIndexes, McapOp.ChunkIndex, inChunk.First, inChunk.Last, start, end - start, offsets.ToArray(),
            (ulong)stream.Position - end, compression, packedSize, size);
        inFile = (Math.Min(inFile.First, inChunk.First), Math.Max(inFile.Last, inChunk.Last));
        (inChunk, chunks) = ((ulong.MaxValue, 0), chunks + 1);
        chunk.SetLength(0);
    }

    private sealed record ChannelLog(ushort Id)
    {
        /// <summary>The time and the place of each of its messages in the open chunk.</summary>
        public MemoryStream Index { get; } = new();

        public ulong Count { get; set; }
    }
}
