namespace Fusim.Formats.Protocol;

/// <summary>Takes bytes as a pipe gives them, and gives back whole lines.</summary>
internal sealed class LineBuffer
{
    /// <summary>The most bytes that may wait, which is enough for the largest scan that a recording may have.</summary>
    public const int Limit = 64 << 20;

    private byte[] bytes = new byte[1 << 16];
    private int start, searched, end;

    /// <summary>What has not been taken yet.</summary>
    public ReadOnlySpan<byte> Waiting => bytes.AsSpan(start..end);

    public bool IsFull => end - start > Limit;

    public void Append(ReadOnlySpan<byte> more)
    {
        if (end + more.Length > bytes.Length)
        {
            int needed = end - start + more.Length;
            byte[] room = needed > bytes.Length / 2 ? new byte[Math.Max(needed, 2 * bytes.Length)] : bytes;
            Waiting.CopyTo(room);
            (bytes, searched, end, start) = (room, searched - start, end - start, 0);
        }

        more.CopyTo(bytes.AsSpan(end));
        end += more.Length;
    }

    /// <summary>The next line without its end; null if none is whole.</summary>
    public byte[]? Take()
    {
        int found = bytes.AsSpan(searched..end).IndexOf((byte)'\n');
        if (found < 0)
        {
            searched = end;
            return null;
        }

        byte[] line = bytes[start..(searched + found)];
        start = searched += found + 1;
        return line;
    }
}
