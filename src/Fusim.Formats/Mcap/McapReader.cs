using System.Buffers.Binary;
using System.IO.Hashing;
using Fusim.Formats.Text;

namespace Fusim.Formats.Mcap;

/// <summary>Reads an MCAP file from front to back, a chunk at a time. It needs no index, so a file that was cut off is read too.</summary>
/// <param name="file">Seekable, and left open.</param>
/// <param name="path">The name that error messages give.</param>
/// <param name="options">Whether to pass over damaged records, and where warnings go.</param>
internal sealed class McapReader(Stream file, string path, ReadOptions options)
{
    private readonly Dictionary<ushort, McapSchema> schemas = [];
    private readonly Dictionary<ushort, McapChannel> channels = [];
    private readonly List<McapMessage> found = [];
    private byte[] buffer = new byte[McapFormat.RecordPrefix];
    private long definitionBytes, damaged;
    private bool dataEnded;

    /// <summary>Whether the command can pass over damage, so that a refusal may name that cure.</summary>
    public bool OffersToSkip { get; init; }

    /// <summary>Those met so far. In the end it has those with no message too.</summary>
    public IEnumerable<McapChannel> Channels => channels.Values;

    /// <summary>The messages in the order of the file. Read them once.</summary>
    public IEnumerable<McapMessage> Messages()
    {
        long end = file.Length;
        if (!HasMagicAt(0))
            throw new InputException(path, "this is not an MCAP file. Check that it is the right one.");
        bool closed = end >= 2 * McapFormat.Magic.Length && HasMagicAt(end - McapFormat.Magic.Length), more = true;
        end = closed ? end : BeforeUnwritten(end);
        file.Position = McapFormat.Magic.Length;
        using var unpacker = new Unpacker();
        while (more)
        {
            found.Clear();
            more = ReadRecord(end, closed, unpacker);
            foreach (var message in found)
                yield return message;
        }

        if (damaged > 0)
            options.Warn?.Invoke($"{path}: skipped {damaged} damaged records, with the messages in them.");
        if (!closed && !dataEnded)
            options.Warn?.Invoke($"{path}: the file is cut off, as after a crash. Its messages up to there were read.");
    }

    private bool HasMagicAt(long position)
    {
        file.Position = position;
        var start = buffer.AsSpan(0, McapFormat.Magic.Length);
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(McapFormat.Magic);
    }

    /// <summary>A power cut can leave a file its length but not its last blocks, which then read as zeros.</summary>
    private long BeforeUnwritten(long end)
    {
        const int Block = 512;
        long written = end;
        for (bool allZero = true; allZero && written > 0;)
        {
            int length = (int)Math.Min(written, 128 * Block);
            file.Position = written -= length;
            int filled = Fill(length).Span.LastIndexOfAnyExcept((byte)0) + 1;
            (written, allZero) = (written + filled, filled == 0);
        }

        return end - written >= Block ? written : end;
    }

    /// <summary>False if no record follows this one.</summary>
    private bool ReadRecord(long end, bool closed, Unpacker unpacker)
    {
        long start = file.Position, left = end - start - McapFormat.RecordPrefix;
        var prefix = left < 0 ? new byte[McapFormat.RecordPrefix] : Fill(McapFormat.RecordPrefix).Span;
        var (op, length) = ((McapOp)prefix[0], BinaryPrimitives.ReadUInt64LittleEndian(prefix[1..]));

        // A crash leaves half a record, or zeros.
        bool last = op == 0 || length > (ulong)left;
        if (last && closed && !dataEnded)
            Damaged(start, "a record passes the end of the file");
        dataEnded |= op == McapOp.DataEnd && !last;
        if (op == McapOp.Footer || (last && (closed || op != McapOp.Chunk)))
            return false;

        if (op is not (McapOp.Schema or McapOp.Channel or McapOp.Message or McapOp.Chunk))
        {
            file.Position += (long)length;
            return true;
        }

        if (!last && length > McapFormat.LongestRecord)
            throw TooLong(start, length);
        var record = Fill((int)(last ? Math.Min(left, McapFormat.LongestRecord) : (long)length));
        try
        {
            if (op == McapOp.Chunk)
                AddChunk(new McapFields(record), start, last, unpacker);
            else
                Add(op, new McapFields(record));
        }
        catch (InvalidDataException error)
        {
            if (!last)
                Damaged(start, error.Message);
        }

        return !last;
    }

    private void AddChunk(McapFields fields, long start, bool cutOff, Unpacker unpacker)
    {
        fields.Take(2 * sizeof(ulong));
        var (size, crc, compression, packedSize) = (fields.UInt64(), fields.UInt32(), fields.Text(), fields.UInt64());
        if (size > McapFormat.LongestRecord && !cutOff)
            throw TooLong(start, size);
        var records = fields.Take(cutOff ? Math.Min(packedSize, (ulong)fields.Rest.Length) : packedSize);
        if (compression is Unpacker.Zstd or Unpacker.Lz4)
            records = unpacker.Unpack(compression, records, (int)Math.Min(size, McapFormat.LongestRecord)).Bytes;
        else if (compression.Length > 0)
            throw new InvalidDataException($"a chunk is packed with {PlainText.Quote(compression)}, not with zstd or lz4");
        if (!cutOff && ((ulong)records.Length != size || (crc != 0 && crc != Crc32.HashToUInt32(records.Span))))
            throw new InvalidDataException("a chunk does not have the size or the checksum that it states");

        for (var inner = new McapFields(records); !inner.Rest.IsEmpty;)
            Add((McapOp)inner.Take(1).Span[0], new McapFields(inner.Take(inner.UInt64())));
    }

    private void Add(McapOp op, McapFields fields)
    {
        if (op is not (McapOp.Schema or McapOp.Channel or McapOp.Message))
            return;
        ushort id = fields.UInt16();
        if (op == McapOp.Message)
        {
            var (_, logTime, _) = (fields.UInt32(), fields.UInt64(), fields.UInt64());
            var channel = channels.GetValueOrDefault(id) ?? throw new InvalidDataException("a message has no channel");
            found.Add(new McapMessage(channel, logTime, fields.Rest));
            return;
        }

        // Writers repeat both kinds, in later chunks and in the summary.
        if (op == McapOp.Schema ? id == 0 || schemas.ContainsKey(id) : channels.ContainsKey(id))
            return;
        if ((definitionBytes += fields.Rest.Length) > McapFormat.DefinitionBytes)
            throw new InputException(path, $"its schemas pass the limit of {McapFormat.DefinitionBytes >> 20} MB. Keep fewer topics.");
        if (op == McapOp.Schema)
        {
            schemas[id] = new McapSchema(fields.Text(), fields.Text(), fields.Take(fields.UInt32()).ToArray());
        }
        else
        {
            var schema = schemas.GetValueOrDefault(fields.UInt16());
            channels[id] = new McapChannel(fields.Text(), fields.Text(), schema);
        }
    }

    private ReadOnlyMemory<byte> Fill(int length)
    {
        if (buffer.Length < length)
            buffer = new byte[length + (length / 4)];
        file.ReadExactly(buffer, 0, length);
        return buffer.AsMemory(0, length);
    }

    private void Damaged(long position, string problem)
    {
        damaged++;
        if (!options.SkipBadRows)
        {
            string skip = OffersToSkip ? ", or pass --skip-bad-rows to read the rest" : "";
            throw new InputException(path, $"byte {position}: {problem}. Copy the file again or mend it with 'mcap recover'{skip}.");
        }
    }

    private InputException TooLong(long position, ulong length) => new(path, $"byte {position}: a record or chunk claims {length} bytes, " +
        $"above the limit of {McapFormat.LongestRecord >> 20} MB. Write the file with smaller chunks, or mend it with 'mcap recover'.");
}
