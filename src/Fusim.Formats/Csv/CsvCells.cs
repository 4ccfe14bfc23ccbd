using Fusim.Formats.Text;

namespace Fusim.Formats.Csv;

/// <summary>The cells of one row, unquoted and trimmed, in memory that the next row reuses.</summary>
internal sealed class CsvCells
{
    /// <summary>As a separator: any run of spaces and tabs.</summary>
    public const char WhiteSpace = ' ';

    private readonly List<int> ends = [];
    private char[] text = new char[256];
    private int length;

    public int Count => ends.Count;

    /// <summary>Whether the last cell's opening quote has not been closed, so that the row goes on in the next line.</summary>
    public bool InQuotes { get; private set; }

    public bool IsBlank => text.AsSpan(0, length).IsWhiteSpace();

    /// <summary>A cell; empty for an index outside the row.</summary>
    public ReadOnlySpan<char> this[int index] =>
        (uint)index < (uint)ends.Count ? text.AsSpan()[(index == 0 ? 0 : ends[index - 1])..ends[index]].TrimEnd('\0').Trim() : default;

    public void Split(ReadOnlySpan<char> line, char separator)
    {
        ends.Clear();
        (length, InQuotes) = (0, false);
        Continue(line, separator);
    }

    public void Continue(ReadOnlySpan<char> line, char separator)
    {
        if (text.Length <= length + line.Length)
            Array.Resize(ref text, 2 * (length + line.Length));
        if (InQuotes)
            text[length++] = '\n';
        else if (separator == WhiteSpace)
            line = line.Trim();

        while (true)
        {
            if (!InQuotes && line.TrimStart(' ') is ['"', .. var quoted])
            {
                InQuotes = true;
                line = quoted;
            }

            if (InQuotes)
                line = TakeQuoted(line);
            if (InQuotes)
                return;

            int end = separator == WhiteSpace ? line.IndexOfAny(' ', '\t') : line.IndexOf(separator);
            Append(end < 0 ? line : line[..end]);
            ends.Add(length);
            if (end < 0)
                return;
            line = separator == WhiteSpace ? line[end..].TrimStart(" \t") : line[(end + 1)..];
        }
    }

    public string[] ToArray()
    {
        var cells = new string[Count];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = this[i].ToString();
        return cells;
    }

    /// <summary>Takes further lines until the open quote closes. False if the file ends first.</summary>
    public bool Complete(LineReader lines, char separator)
    {
        while (InQuotes && length <= FileLimits.LineLength && lines.Read())
            Continue(lines.Line, separator);
        return !InQuotes;
    }

    private ReadOnlySpan<char> TakeQuoted(ReadOnlySpan<char> line)
    {
        while (line.IndexOf('"') is var quote and >= 0)
        {
            bool doubled = line[(quote + 1)..] is ['"', ..];
            Append(line[..(doubled ? quote + 1 : quote)]);
            line = line[(quote + (doubled ? 2 : 1))..];
            if (!doubled)
            {
                InQuotes = false;
                return line;
            }
        }

        Append(line);
        return default;
    }

    private void Append(ReadOnlySpan<char> part)
    {
        part.CopyTo(text.AsSpan(length));
        length += part.Length;
    }
}
