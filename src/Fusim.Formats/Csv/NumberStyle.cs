using System.Globalization;
using System.Text.RegularExpressions;

namespace Fusim.Formats.Csv;

/// <summary>
/// Tracks the decimal marks that one file uses. If it uses both, then 1.234 and 1,234 are ambiguous, since either mark could separate
/// thousands.
/// </summary>
internal sealed partial class NumberStyle
{
    private Marks used, doubtful;

    [Flags]
    private enum Marks
    {
        None = 0,
        Point = 1,
        Comma = 2,
        Both = Point | Comma,
    }

    /// <summary>Rewrites a number with a decimal point and no grouping. False if that makes this or an earlier number ambiguous.</summary>
    public bool TryNormalise(ReadOnlySpan<char> cell, out ReadOnlySpan<char> invariant)
    {
        invariant = cell;
        char mark = '\0';
        bool plain = true;
        foreach (char c in cell)
        {
            if (c is '.' or ',')
                (plain, mark) = (plain && mark == '\0' && c == '.', c);
            else if (c is ' ' or '\'' or > '\u007f')
                plain = false;
        }

        if (!plain)
        {
            string text = cell.ToString().Replace('\u2212', '-');
            if (Grouped().Match(text) is { Success: true } match)
            {
                string group = match.Groups["group"].Value;
                text = text.Replace(group, "", StringComparison.Ordinal);
                mark = group == "." ? ',' : group == "," ? '.' : mark;
            }

            invariant = text.Replace(',', '.');
        }

        if (mark == '\0')
            return true;
        var own = mark == '.' ? Marks.Point : Marks.Comma;
        var (seen, doubted) = (used | own, doubtful | (CouldBeThousands(cell, mark) ? own : Marks.None));
        if (seen == Marks.Both && doubted != Marks.None)
            return !IsNumber(invariant);
        if ((seen != used || doubted != doubtful) && IsNumber(invariant))
            (used, doubtful) = (seen, doubted);
        return true;
    }

    private static bool IsNumber(ReadOnlySpan<char> text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static bool CouldBeThousands(ReadOnlySpan<char> cell, char mark) =>
        cell.TrimStart("+-\u2212") is { Length: >= 5 and <= 7 } digits && digits[^4] == mark && digits[0] != '0';

    // Digits in threes. One point or comma alone is a decimal mark.
    [GeneratedRegex(@"^(?![+-]?\d+[.,]\d+$)[+-]?[1-9]\d{0,2}" +
        @"(?<group>[., '\u00a0\u202f\u2019])\d{3}(\k<group>\d{3})*((?!\k<group>)[.,]\d+)?$")]
    private static partial Regex Grouped();
}
