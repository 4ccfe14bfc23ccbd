using System.Runtime.InteropServices;
using K4os.Compression.LZ4.Streams;
using ZstdSharp;

namespace Fusim.Formats.Mcap;

/// <summary>Unpacks zstd or lz4 frames into a buffer that grows as bytes come, so that a false size costs no memory.</summary>
internal sealed class Unpacker : IDisposable
{
    public const string Zstd = "zstd", Lz4 = "lz4";
    private const int Step = 1 << 16;
    private readonly Decompressor zstd = new();
    private byte[] buffer = [];

    public static ReadOnlySpan<byte> ZstdMagic => [0x28, 0xB5, 0x2F, 0xFD];

    /// <summary>The bytes up to the end, the limit or the first damage, valid until the next call. Whole says it was the end.</summary>
    public (ReadOnlyMemory<byte> Bytes, bool Whole) Unpack(string compression, ReadOnlyMemory<byte> packed, int limit)
    {
        MemoryMarshal.TryGetArray(packed, out var segment);
        using var source = new MemoryStream(segment.Array!, segment.Offset, segment.Count);
        int filled = 0;
        try
        {
            zstd.ResetStream();
            using Stream stream = compression == Zstd ? new DecompressionStream(source, zstd) : LZ4Stream.Decode(source);
            while (filled <= limit)
            {
                if (buffer.Length - filled < Step)
                    Array.Resize(ref buffer, Math.Min(2 * buffer.Length, limit) + Step);
                int count = stream.Read(buffer, filled, Step);
                if (count == 0)
                    return (buffer.AsMemory(0, filled), true);
                filled += count;
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The libraries report damage as half a dozen kinds of exception. What came before it may still be of use.
        }

        return (buffer.AsMemory(0, filled), false);
    }

    public void Dispose() => zstd.Dispose();
}
