using Fusim.Formats.Text;

namespace Fusim.Formats.Csv;

/// <summary>One cell of a header, taken apart into a name and any unit, after the user's <see cref="ReadOptions.Columns"/>.</summary>
internal sealed class ColumnTitle
{
    private readonly string folded, path, lastWord;

    public ColumnTitle(string written, string file, ReadOptions options)
    {
        (folded, Unit) = SplitUnit(written);
        string? mapped = options.Columns.FirstOrDefault(pair => Names(pair.Key, written, file)).Value;
        (Text, IsMapped) = (mapped ?? written, mapped is not null);
        if (mapped is not null && SplitUnit(mapped) is var (name, unit))
            (folded, Unit) = (name, unit ?? Unit);
        path = $".{Text.ToLowerInvariant().Replace('/', '.').Replace('_', '.')}";
        lastWord = IsMapped && written.LastIndexOf('_') is > 0 and var mark ? Spelling.Fold(written[mark..]) : "";
    }

    /// <summary>As written, or as mapped.</summary>
    public string Text { get; }

    public bool IsMapped { get; }

    /// <summary>What stands in brackets, or in a row of units.</summary>
    public string? Unit { get; set; }

    /// <summary>
    /// Whether what a user typed names a header's cell, with or without its unit in brackets. ego.csv:x names it in one file.
    /// </summary>
    public static bool Names(string typed, string written, string file)
    {
        string prefix = $"{Path.GetFileName(file)}:";
        string name = Spelling.Fold(typed.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? typed[prefix.Length..] : typed);
        return name == Spelling.Fold(written) || name == SplitUnit(written).Name;
    }

    /// <summary>Whether it is this name, with or without a unit of the quantity after it.</summary>
    public bool Is(string name, Quantity quantity)
    {
        if (name.Contains('.'))
            return path.EndsWith(name[0] == '.' ? name : $".{name}", StringComparison.Ordinal);
        name = Spelling.Fold(name);
        return folded.StartsWith(name, StringComparison.Ordinal)
            && (folded.Length == name.Length || Units.Scale(quantity, folded[name.Length..]) is not null);
    }

    /// <summary>
    /// The unit that the title states when it is read as this column. A column that was mapped from ang_deg stays in degrees.
    /// </summary>
    public string? UnitAs(string name, Quantity quantity)
    {
        int length = Spelling.Fold(name).Length;
        return !name.Contains('.') && folded.Length > length && (IsMapped || Unit is null)
            ? folded[length..]
            : Unit ?? (Units.Scale(quantity, lastWord) is null ? null : lastWord);
    }

    private static (string Name, string? Unit) SplitUnit(string name) =>
        name.IndexOfAny(['(', '[']) is var open and > 0 && name[^1] is ')' or ']'
            ? (Spelling.Fold(name[..open]), Spelling.Fold(name[(open + 1)..^1]))
            : (Spelling.Fold(name), null);
}
