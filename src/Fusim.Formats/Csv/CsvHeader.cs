using Fusim.Formats.Text;

namespace Fusim.Formats.Csv;

/// <summary>A table's row of column names: where it is, what separates its cells, and which units it states.</summary>
internal sealed class CsvHeader
{
    private const string Separators = ",;\t| ";
    private readonly (string Name, string? Unit)[] parts;

    private CsvHeader(string[] names, char separator, long line)
    {
        (Names, Separator, Line) = (names, separator, line);
        parts = Array.ConvertAll(names, SplitUnit);
    }

    public string[] Names { get; }

    public char Separator { get; }

    public long Line { get; }

    /// <summary>Reads up to the first line that has all the required columns. Whatever stands above it is a title.</summary>
    public static CsvHeader Find(LineReader lines, IReadOnlyList<string> required)
    {
        var cells = new CsvCells();
        CsvHeader? best = null;
        int mostFound = -1;
        while (lines.Number < FileLimits.LinesAboveHeader && lines.Read())
        {
            // NumPy writes the header as a comment.
            string line = lines.Line.TrimStart('#').ToString();
            if (string.IsNullOrWhiteSpace(line))
                continue;
            foreach (char separator in Separators)
            {
                cells.Split(line, separator);
                if (cells.Count > FileLimits.Columns && separator != CsvCells.WhiteSpace)
                    throw new InputException(lines.Path, lines.Number, $"the limit is {FileLimits.Columns} columns. Drop the unused ones.");

                // A title such as "time and id of each object" must not pass for a header.
                if (cells.Count > FileLimits.Columns || (separator == CsvCells.WhiteSpace && !NumbersFollow(lines)))
                    continue;
                var header = new CsvHeader(cells.ToArray(), separator, lines.Number);
                int found = required.Count(header.Has);
                if (found == required.Count)
                    return header.WithUnitsRow(lines, cells);
                if (found > mostFound || (found == mostFound && best!.Line == header.Line && header.Names.Length > best.Names.Length))
                    (best, mostFound) = (header, found);
            }
        }

        string needed = string.Join(',', required);
        throw best is null
            ? new InputException(lines.Path, $"the file is empty. It needs a header row with the columns {needed}.")
            : new InputException(
                lines.Path, best.Line, best.Lacks(required.First(name => !best.Has(name)), $"The header needs {needed}", required));
    }

    /// <summary>The message for a missing column. It never suggests one of the known names, which have their own use.</summary>
    public string Lacks(string name, string why, IEnumerable<string> known) =>
        Spelling.Nearest(name, Names.Where((_, i) => !known.Any(other => IsNamed(i, other)))) is { } near
            ? $"there is no column '{name}'. {why}; if {PlainText.Quote(near)} is that column, rename it."
            : $"there is no column '{name}' in {PlainText.Quote(string.Join(',', Names))}. {why}.";

    public CsvColumn Column(string path, string name, Quantity quantity, ReadOptions options)
    {
        string folded = Spelling.Fold(name);
        var found = Enumerable.Range(0, parts.Length).Where(i => Names[i] == name).ToList();
        if (found.Count == 0)
            found = [.. Enumerable.Range(0, parts.Length).Where(i => Matches(i, folded, quantity))];
        if (found.Count > 1)
            throw new InputException(path, Line, $"columns {found[0] + 1} and {found[1] + 1} are both '{name}'. Rename or drop one.");
        if (found.Count == 0)
            return new CsvColumn(name, -1);

        var (written, unit) = parts[found[0]];
        unit ??= written.Length > folded.Length ? written[folded.Length..] : null;
        double? scale = unit is null || quantity == Quantity.Plain
            ? Units.Scale(quantity, options)
            : Units.Scale(quantity, unit) ?? throw new InputException(
                path, Line, $"the unit {PlainText.Quote(unit)} of {name} is unknown. Use {Units.Examples(quantity)}.");
        return new CsvColumn(name, found[0]) { Scale = scale ?? 1, UnitStated = scale is not null };
    }

    /// <summary>Whether a row is this header again, as in files that were joined.</summary>
    public bool IsRepeatedBy(CsvCells row)
    {
        for (int i = 0; i < Names.Length; i++)
        {
            if (!row[i].Equals(Names[i], StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return true;
    }

    private static bool NumbersFollow(LineReader lines) =>
        lines.Line.IndexOfAny(',', ';') < 0 && lines.Peek() is var next && next.IndexOfAny(',', ';') < 0
            && next.ContainsAnyInRange('0', '9');

    private static (string Name, string? Unit) SplitUnit(string name) =>
        name.IndexOfAny(['(', '[']) is var open and > 0 && name[^1] is ')' or ']'
            ? (Spelling.Fold(name[..open]), Spelling.Fold(name[(open + 1)..^1]))
            : (Spelling.Fold(name), null);

    /// <summary>Takes in a row of units under the names, as measurement tools write one. Its cell under the time gives it away.</summary>
    private CsvHeader WithUnitsRow(LineReader lines, CsvCells cells)
    {
        cells.Split(lines.Peek(), Separator);
        string[] units = Array.ConvertAll(cells.ToArray(), cell => Spelling.Fold(cell.Trim('[', ']', '(', ')')));
        int time = Array.FindIndex(parts, part => part.Name == "time");
        if (time < 0 || time >= units.Length || (cells[time] is not "-" && Units.Scale(Quantity.Time, units[time]) is null)
            || units.Any(unit => unit is [>= '0' and <= '9', _, ..]))
            return this;

        for (int i = 0; i < Math.Min(units.Length, parts.Length); i++)
            parts[i].Unit ??= units[i].Length > 0 ? units[i] : null;
        while (lines.Read() && lines.Line.IsWhiteSpace())
        {
        }

        return this;
    }

    private bool IsNamed(int index, string name) =>
        Enum.GetValues<Quantity>().Any(quantity => Matches(index, Spelling.Fold(name), quantity));

    private bool Has(string name)
    {
        string folded = Spelling.Fold(name);
        for (int i = 0; i < parts.Length; i++)
        {
            if (parts[i].Name.StartsWith(folded, StringComparison.Ordinal)
                && (Names[i] == name || Enum.GetValues<Quantity>().Any(quantity => Matches(i, folded, quantity))))
                return true;
        }

        return Names.Contains(name);
    }

    private bool Matches(int index, string folded, Quantity quantity) =>
        parts[index].Name is var written && written.StartsWith(folded, StringComparison.Ordinal)
        && (written.Length == folded.Length || Units.Scale(quantity, written[folded.Length..]) is not null);
}
