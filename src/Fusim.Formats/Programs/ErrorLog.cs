using System.Text;

namespace Fusim.Formats.Programs;

/// <summary>The last lines of a program's standard error. One thread appends while another reads.</summary>
/// <param name="onLine">Told of each line as it comes.</param>
internal sealed class ErrorLog(Action<string>? onLine)
{
    private const int LinesKept = 8, LongestLine = 400, LongestTail = 900;

    private readonly Lock gate = new();
    private readonly Queue<string> lines = [];
    private readonly byte[] line = new byte[LongestLine];
    private int length;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            // A progress bar ends its lines with a carriage return.
            for (int end; (end = bytes.IndexOfAny((byte)'\n', (byte)'\r')) >= 0; bytes = bytes[(end + 1)..])
            {
                Add(bytes[..end]);
                EndLine();
            }

            Add(bytes);
        }
    }

    public void Clear()
    {
        lock (gate)
            lines.Clear();
    }

    /// <summary>The last lines as one; empty if there were none.</summary>
    public string Tail()
    {
        lock (gate)
        {
            EndLine();
            string tail = string.Join(" | ", lines.Select(text => text.Trim()));
            return tail.Length <= LongestTail ? tail : $"...{tail[^LongestTail..]}";
        }
    }

    private void Add(ReadOnlySpan<byte> part)
    {
        part = part[..Math.Min(part.Length, LongestLine - length)];
        part.CopyTo(line.AsSpan(length));
        length += part.Length;
    }

    private void EndLine()
    {
        string text = Encoding.UTF8.GetString(line, 0, length).Replace('\t', ' ');
        length = 0;

        // Python underlines the place of an error, which means nothing once the lines are joined.
        if (text.AsSpan().ContainsAnyExcept(" ^~"))
        {
            lines.Enqueue(text);
            onLine?.Invoke(text);
        }

        if (lines.Count > LinesKept)
            lines.Dequeue();
    }
}
