using System.Text;

namespace Fusim.Formats.Text;

/// <summary>The one reader of text: any encoding and line ends, packed or not, in bounded memory and with no string for a line.</summary>
internal sealed class LineReader : IDisposable
{
    private const int Block = 8192;
    private readonly InputFile stream;
    private readonly byte[] bytes = new byte[Block];
    private Decoder? decoder;
    private char[] chars = new char[Block + 8];
    private int lineStart, lineLength, next, filled;
    private bool drained, warned;

    public LineReader(string path) => (Path, stream) = (path, InputFile.Open(path));

    public string Path { get; }

    /// <summary>The current line's number, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The current line without its end; valid until the next call of a method.</summary>
    public ReadOnlySpan<char> Line => chars.AsSpan(lineStart, lineLength);

    /// <summary>False for a last line that has no line end.</summary>
    public bool Ended { get; private set; }

    /// <summary>Whether any of the text so far was taken for Windows-1252.</summary>
    public bool IsWindows1252 => TextEncodings.Guessed(decoder) is not null;

    /// <summary>A whole file as text, if it has no more than so many bytes, or characters once unpacked.</summary>
    public static string ReadAll(string path, int limit)
    {
        using var reader = new LineReader(path);
        return reader.ReadAll(limit);
    }

    public string ReadAll(int limit)
    {
        if (new FileInfo(Path).Length > limit)
            throw TooLarge(limit);
        var text = new StringBuilder();
        while (Fill())
        {
            text.Append(chars, 0, filled);
            filled = 0;
            if (text.Length > limit)
                throw TooLarge(limit);
        }

        return text.ToString().Trim('\ufeff').TrimEnd('\0', '\u001a');
    }

    public bool Read()
    {
        (lineStart, lineLength) = (next, 0);
        while (true)
        {
            int found = chars.AsSpan(lineStart + lineLength, filled - lineStart - lineLength).IndexOfAny('\r', '\n');
            lineLength = found < 0 ? filled - lineStart : lineLength + found;
            if (lineLength > FileLimits.LineLength)
            {
                throw new InputException(
                    Path, Number + 1, $"the line is longer than the limit of {FileLimits.LineLength} characters. Is it text?");
            }

            // What follows a carriage return must be in view, to tell CR from CR LF.
            Ended = found >= 0;
            if ((Ended && lineStart + lineLength + 1 < filled) || !Fill())
                break;
        }

        if (!Ended && lineLength == 0)
            return false;
        next = lineStart + lineLength;
        next += !Ended ? 0 : chars.AsSpan(next, filled - next).StartsWith("\r\n") ? 2 : 1;
        Number++;

        // Files that were joined have byte-order marks inside; old tools end a file with Ctrl-Z, and a crash leaves zeros.
        if (lineLength > 0 && chars[lineStart] == '\ufeff')
            (lineStart, lineLength) = (lineStart + 1, lineLength - 1);
        if (!Ended)
            lineLength = Line.TrimEnd("\0\u001a").Length;
        return true;
    }

    /// <summary>The start of the next line that is not blank; empty at the end of the file.</summary>
    public ReadOnlySpan<char> Peek()
    {
        while (filled - next < Block && Fill())
        {
        }

        var rest = chars.AsSpan(next, filled - next).TrimStart();
        return rest.IndexOfAny('\r', '\n') is var end and >= 0 ? rest[..end] : rest;
    }

    /// <summary>
    /// Checks a text from the file that is put to use. A file does not state its code page, so bytes that are not UTF-8 are read as
    /// Windows-1252. Text that makes no sense that way is refused, and otherwise the first such text is shown in a warning.
    /// </summary>
    /// <param name="text">As it was read.</param>
    /// <param name="line">Where it stands.</param>
    /// <param name="warn">Takes the warning.</param>
    public void CheckCodePage(string text, long line, Action<string>? warn)
    {
        if (TextEncodings.Guessed(decoder) is not { } guessed || !text.Any(guessed.Contains))
            return;
        if (!TextEncodings.CouldBeWestern(text))
        {
            throw new InputException(
                Path, line, $"the text is not UTF-8, and makes no sense as Windows-1252: {PlainText.Quote(text)}. Save the file as UTF-8.");
        }

        if (!warned)
        {
            warn?.Invoke(
                $"{Path}, line {line}: {PlainText.Quote(text)} was read as Windows-1252. If it looks wrong, save the file as UTF-8.");
        }

        warned = true;
    }

    public void Dispose() => stream.Dispose();

    private InputException TooLarge(int limit) =>
        new(Path, $"the file is larger than the limit of {limit >> 20} MB. Check that it is the right one.");

    private bool Fill()
    {
        if (drained)
            return false;
        chars.AsSpan(lineStart, filled - lineStart).CopyTo(chars);
        (next, filled, lineStart) = (next - lineStart, filled - lineStart, 0);
        if (chars.Length - filled < Block + 8)
            Array.Resize(ref chars, 2 * chars.Length);

        int count = stream.ReadAtLeast(bytes, 4, throwOnEndOfStream: false);
        decoder ??= TextEncodings.Detect(bytes.AsSpan(0, count), Path).GetDecoder();
        drained = count == 0;
        filled += decoder.GetChars(bytes, 0, count, chars, filled, flush: drained);
        return true;
    }
}
