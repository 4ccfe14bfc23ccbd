using System.Text.RegularExpressions;

namespace Fusim.Formats.Csv;

/// <summary>How one file writes its numbers. A file has one decimal mark: with both, 1.234 and 1,234 could each be a thousand.</summary>
internal sealed partial class NumberStyle
{
    private char decimalMark;

    /// <summary>Spells a number the invariant way. False if its decimal mark is not that of the numbers before it.</summary>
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

        if (decimalMark == '\0' && mark != '\0' && double.TryParse(invariant, System.Globalization.CultureInfo.InvariantCulture, out _))
            decimalMark = mark;
        return mark == '\0' || decimalMark == '\0' || mark == decimalMark;
    }

    // Digits in threes. One point or comma alone is a decimal mark.
    [GeneratedRegex(@"^(?![+-]?\d+[.,]\d+$)[+-]?[1-9]\d{0,2}(?<group>[., '\u00a0\u202f\u2019])\d{3}(\k<group>\d{3})*((?!\k<group>)[.,]\d+)?$")]
    private static partial Regex Grouped();
}
