using System.Buffers.Binary;
using Fusim.Formats.Mcap;
using Fusim.Formats.Osi.Wire;
using Fusim.Formats.Text;
using Google.Protobuf;

namespace Fusim.Formats.Osi;

/// <summary>An OSI binary trace: protobuf messages, each after its length as a little-endian uint32.</summary>
internal static class OsiTrace
{
    /// <summary>Bytes. A first message that holds a town's roads takes a few megabytes.</summary>
    public const int LongestMessage = 64 << 20;

    private static readonly MessageParser<GroundTruth> TruthParser = GroundTruth.Parser.WithDiscardUnknownFields(true);
    private static readonly MessageParser<SensorView> ViewParser = SensorView.Parser.WithDiscardUnknownFields(true);

    /// <summary>The ground truth of each message of a GroundTruth or SensorView trace, with its number from 1.</summary>
    public static IEnumerable<(int Number, GroundTruth Truth)> ReadTruth(string path, string? channel, Action<string>? warn) =>
        McapFormat.IsAt(path) ? OfChannel(path, channel, warn)
        : channel is null ? OfBinary(path)
        : throw new InputException(path, "it is not an MCAP file, so it has no channels. Leave out --channel.");

    public static void Write(Stream stream, IMessage message)
    {
        Span<byte> length = stackalloc byte[sizeof(uint)];
        byte[] bytes = message.ToByteArray();
        BinaryPrimitives.WriteUInt32LittleEndian(length, (uint)bytes.Length);
        stream.Write(length);
        stream.Write(bytes);
    }

    private static IEnumerable<(int Number, GroundTruth Truth)> OfChannel(string path, string? channel, Action<string>? warn) =>
        OsiMcap.Read(path, channel, warn).Select((message, index) => (
            Number: index + 1,
            Truth: (message.IsView ? Unwrap(Parse(ViewParser, message.Bytes.Span)) : Parse(TruthParser, message.Bytes.Span))
                ?? throw new InputException(path, $"message {index + 1} is damaged. Record it again.")))
        .SkipWhile(message => !HasObjects(message.Truth));

    private static IEnumerable<(int Number, GroundTruth Truth)> OfBinary(string path)
    {
        using var stream = new BufferedStream(InputFile.Open(path));
        byte[] bytes = new byte[4096];
        bool? isView = null;
        for (int number = 1; ReadMessage(stream, path, number, ref bytes) is { } length; number++)
        {
            // A trace does not say what it holds, so the first reading that yields an object decides.
            var direct = isView == true ? null : Parse(TruthParser, bytes.AsSpan(0, length));
            var viewed = isView == false || HasObjects(direct) ? null : Unwrap(Parse(ViewParser, bytes.AsSpan(0, length)));
            isView ??= HasObjects(direct) ? false : HasObjects(viewed) ? true : null;
            if ((direct ?? viewed) is null)
                throw new InputException(path, $"message {number} is damaged, or is not OSI GroundTruth or SensorView. Record it again.");
            if (isView is { } known)
                yield return (number, (known ? viewed : direct)!);
        }
    }

    private static int? ReadMessage(Stream stream, string path, int number, ref byte[] bytes)
    {
        InputException CutOff() => new(path, $"message {number} is cut off. Copy or record the trace again.");
        int prefix = stream.ReadAtLeast(bytes.AsSpan(0, sizeof(uint)), sizeof(uint), throwOnEndOfStream: false);
        if (prefix < sizeof(uint))
            return prefix == 0 ? null : throw CutOff();
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(bytes);
        if (length > LongestMessage)
        {
            throw new InputException(path, (number == 1 ? OtherFormat(bytes.AsSpan(0, sizeof(uint))) : null)
                ?? $"message {number} claims {length} bytes, above the limit of {LongestMessage >> 20} MB. Give a binary .osi trace.");
        }

        // The buffer grows as bytes come, so a false length costs no memory.
        for (int filled = 0, count; filled < length; filled += count)
        {
            if (filled == bytes.Length)
                Array.Resize(ref bytes, 2 * filled);
            if ((count = stream.Read(bytes, filled, Math.Min((int)length, bytes.Length) - filled)) == 0)
                throw CutOff();
        }

        return (int)length;
    }

    /// <summary>Read as a length, each of these signatures is above the limit, so none can be the start of a trace.</summary>
    private static string? OtherFormat(ReadOnlySpan<byte> start) => start switch
    {
        [0xFD, (byte)'7', (byte)'z', (byte)'X'] => "it is packed with xz. Unpack it with 'xz -dk', and give the .osi file.",
        [0x5D, 0, 0, _] => "it is packed with LZMA. Unpack it with 'xz -dk --format=lzma', and give the .osi file.",
        [0x28, 0xB5, 0x2F, 0xFD] => "it is packed with zstd. Unpack it with 'zstd -d', and give the .osi file.",
        [(byte)'B', (byte)'Z', (byte)'h', _] => "it is packed with bzip2. Unpack it with 'bzip2 -dk', and give the .osi file.",
        [(byte)'P', (byte)'K', 3, 4] => "it is a zip archive. Unpack it, and give the .osi file.",
        [0x89, (byte)'M', (byte)'C', (byte)'A'] => "it is an MCAP file that is packed or piped. Give the plain .mcap file.",
        _ when !start.ContainsAnyExceptInRange((byte)'\t', (byte)'~') => "it is text. Give the binary .osi trace, not a .txth file.",
        _ => null,
    };

    private static T? Parse<T>(MessageParser<T> parser, ReadOnlySpan<byte> bytes)
        where T : class, IMessage<T>
    {
        try
        {
            return parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    private static GroundTruth? Unwrap(SensorView? view)
    {
        if (view is null)
            return null;
        var truth = view.GlobalGroundTruth ?? new GroundTruth();
        truth.Timestamp ??= view.Timestamp;
        truth.HostVehicleId = view.HostVehicleId ?? truth.HostVehicleId;
        return truth;
    }

    private static bool HasObjects(GroundTruth? truth) =>
        truth is not null && truth.MovingObject.Any(item => item.Base is { Position: not null } or { Dimension: not null });
}
