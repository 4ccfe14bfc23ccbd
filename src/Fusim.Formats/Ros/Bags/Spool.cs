using System.Buffers.Binary;

namespace Fusim.Formats.Ros.Bags;

/// <summary>
/// Timed records in a temporary file, which any number of readers can go through at once. The few topics that fusim uses are copied here,
/// so that the bag, which is mostly images and point clouds, is read only once.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int Prefix = sizeof(long) + sizeof(int);
    private readonly FileStream file = new(
        Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, 1 << 14,
        FileOptions.DeleteOnClose);

    // Without a name the file goes even if the process is killed.
    public Spool()
    {
        if (!OperatingSystem.IsWindows())
            File.Delete(file.Name);
    }

    public void Add(long time, ReadOnlySpan<byte> data)
    {
        Span<byte> prefix = stackalloc byte[Prefix];
        BinaryPrimitives.WriteInt64LittleEndian(prefix, time);
        BinaryPrimitives.WriteInt32LittleEndian(prefix[sizeof(long)..], data.Length);
        file.Write(prefix);
        file.Write(data);
    }

    /// <summary>The records in the order in which they were added. Each one's memory is reused for the next.</summary>
    public IEnumerable<(long Time, ReadOnlyMemory<byte> Data)> Read()
    {
        file.Flush();
        var (handle, end) = (file.SafeFileHandle, file.Length);
        byte[] buffer = new byte[1 << 14];
        long position = 0, bufferStart = 0, bufferEnd = 0;
        while (position < end)
        {
            var prefix = Take(Prefix).Span;
            var (time, length) = (BinaryPrimitives.ReadInt64LittleEndian(prefix), BinaryPrimitives.ReadInt32LittleEndian(prefix[8..]));
            yield return (time, Take(length));
        }

        ReadOnlyMemory<byte> Take(int length)
        {
            if (position + length > bufferEnd)
            {
                buffer = buffer.Length < length ? new byte[2 * length] : buffer;
                (bufferStart, bufferEnd) = (position, position + RandomAccess.Read(handle, buffer, position));
            }

            position += length;
            return buffer.AsMemory((int)(position - length - bufferStart), length);
        }
    }

    public void Dispose() => file.Dispose();
}
