using Fusim.Formats.Text;

namespace Fusim.Formats.Csv;

/// <summary>A table's row of column names: where it is, what separates its cells, and which units it states.</summary>
internal sealed class CsvHeader
{
    private const string Separators = ",;\t| ";
    private readonly ColumnTitle[] titles;

    private CsvHeader(string[] names, char separator, LineReader lines, ReadOptions options)
    {
        (Names, Separator, Line) = (names, separator, lines.Number);
        titles = Array.ConvertAll(names, name => new ColumnTitle(name, lines.Path, options));
    }

    public string[] Names { get; }

    public char Separator { get; }

    public long Line { get; }

    /// <summary>Reads up to the first line that has all the required columns. Any lines above that one are skipped as a title.</summary>
    public static CsvHeader Find(LineReader lines, IReadOnlyList<string> required, string[]? orElse, ReadOptions options)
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
                var header = new CsvHeader(cells.ToArray(), separator, lines, options);
                int found = required.Count(header.Has);
                if (found == required.Count || orElse?.All(header.Has) == true)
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

    /// <summary>The message for a missing column. It does not suggest a column that already matches another known name.</summary>
    public string Lacks(string name, string why, IEnumerable<string> known) =>
        Spelling.Nearest(name, Names.Where((_, i) => !known.Any(other => IsNamed(i, other)))) is { } near
            ? $"there is no column '{name}'. {why}; if {PlainText.Quote(near)} is that column, rename it or pass --column {name}={near}."
            : $"there is no column '{name}' in {PlainText.Quote(string.Join(',', Names))}. {why}; " +
                $"if it has another name, pass --column {name}=NAME.";

    public CsvColumn Column(string path, string name, Quantity quantity, ReadOptions options)
    {
        var (found, matched) = Locate(name, quantity);
        if (found.Count > 1)
            throw new InputException(path, Line, $"columns {found[0] + 1} and {found[1] + 1} are both '{name}'. Rename or drop one.");
        if (name == "time" && (found.Count == 0 || (titles[found[0]] is { IsMapped: false } title && title.Text != name))
            && SplitStamp() is var (seconds, nanoseconds))
            return new CsvColumn(name, seconds) { UnitStated = true, Nanoseconds = new CsvColumn(Names[nanoseconds], nanoseconds) };
        if (found is not [int index])
            return new CsvColumn(name, -1);

        // rostopic echo -p starts its header so, and writes all times in nanoseconds.
        string? unit = titles[index].UnitAs(matched, quantity) ?? (quantity == Quantity.Time && Names[0] == "%time" ? "ns" : null);
        double? scale = unit is null || quantity == Quantity.Plain
            ? Units.Scale(quantity, options)
            : Units.Scale(quantity, unit) ?? throw new InputException(
                path, Line, $"the unit {PlainText.Quote(unit)} of {name} is unknown. Use {Units.Examples(quantity)}.");
        return new CsvColumn(name, index)
        {
            Scale = scale ?? 1,
            UnitStated = scale is not null,
            Written = Names[index],
            IsAlias = matched != name,
        };
    }

    /// <summary>The name that the user gave a column; null if it has only its own.</summary>
    public string? MappedName(int index) => titles[index].IsMapped ? titles[index].Text : null;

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

    /// <summary>
    /// Reads a row of units under the names, as measurement tools write one. Such a row is recognised by a unit of time, or a dash, in the
    /// time column.
    /// </summary>
    private CsvHeader WithUnitsRow(LineReader lines, CsvCells cells)
    {
        cells.Split(lines.Peek(), Separator);
        string[] units = Array.ConvertAll(cells.ToArray(), cell => Spelling.Fold(cell.Trim('[', ']', '(', ')')));
        int time = Locate("time", Quantity.Plain).Found.FirstOrDefault(-1);
        if (time < 0 || time >= units.Length || (cells[time] is not "-" && Units.Scale(Quantity.Time, units[time]) is null)
            || units.Any(unit => unit is [>= '0' and <= '9', _, ..]))
            return this;

        for (int i = 0; i < Math.Min(units.Length, titles.Length); i++)
            titles[i].Unit ??= units[i].Length > 0 ? units[i] : null;
        while (lines.Read() && lines.Line.IsWhiteSpace())
        {
        }

        return this;
    }

    private bool IsNamed(int index, string name) =>
        Enum.GetValues<Quantity>().Any(quantity => Locate(name, quantity).Found.Contains(index));

    private bool Has(string name) =>
        Enum.GetValues<Quantity>().Any(quantity => Locate(name, quantity).Found.Count > 0) || (name == "time" && SplitStamp() is not null);

    /// <summary>
    /// Finds the columns that match a name. The order of preference is a column mapped to it, the exact spelling, a spelling that differs
    /// in case or unit, and an alias.
    /// </summary>
    private (List<int> Found, string Name) Locate(string name, Quantity quantity)
    {
        var own = Where(title => title.Is(name, quantity));
        if (own.Count > 0)
        {
            int Rank(int index) => titles[index].IsMapped ? 0 : titles[index].Text == name ? 1 : 2;
            return (own.FindAll(index => Rank(index) == own.Min(Rank)), name);
        }

        return ColumnAliases.Of(name).Select(alias => (Found: Where(title => title.Is(alias, quantity)), Name: alias))
            .FirstOrDefault(match => match.Found.Count == 1, (Found: own, Name: name));
    }

    /// <summary>The two columns of a ROS stamp, such as header.stamp.sec and header.stamp.nanosec.</summary>
    private (int Seconds, int Nanoseconds)? SplitStamp() =>
        Ending(".sec", ".secs") is [int seconds] && Ending(".nanosec", ".nsec", ".nsecs") is [int nanoseconds]
            ? (seconds, nanoseconds)
            : null;

    private List<int> Ending(params string[] ends) => Where(title => ends.Any(end => title.Is(end, Quantity.Plain)));

    private List<int> Where(Func<ColumnTitle, bool> wanted) => [.. Enumerable.Range(0, titles.Length).Where(i => wanted(titles[i]))];
}
