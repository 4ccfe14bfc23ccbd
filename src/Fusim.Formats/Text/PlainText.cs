using System.Globalization;
using System.Text;

namespace Fusim.Formats.Text;

/// <summary>Keeps names from users' files as text, wherever they are shown or used.</summary>
internal static class PlainText
{
    private const int LongestQuote = 60;

    /// <summary>Spells out line breaks, terminal escapes and marks that reverse the direction of text.</summary>
    public static string OneLine(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
                line.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                line.Append(c);
        }

        return line.ToString();
    }

    /// <summary>A value as a message shows it: in quotes, and cut if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> value) => value.Length <= LongestQuote ? $"'{value}'" : $"'{value[..LongestQuote]}...'";

    /// <summary>A name as one part of a path: it names no other folder, and reads as no option.</summary>
    public static string FileName(string name)
    {
        string safe = string.Concat(name.Take(100).Select(c => char.IsLetterOrDigit(c) || c is '-' or '.' ? c : '_')).TrimStart('.', '-');
        return safe.Length == 0 ? "_" : safe;
    }
}
