using Fusim.Formats.Text;

namespace Fusim.Formats.Csv;

/// <summary>
/// The one reader of tables, as people and spreadsheets save them. Look up the columns, then pass <see cref="Rows"/> a function that
/// makes a value of the current row's cells.
/// </summary>
internal sealed class CsvReader : RowReader, IDisposable
{
    private readonly LineReader lines;
    private readonly ReadOptions options;
    private readonly CsvHeader? header;
    private readonly CsvCells cells = new();
    private readonly NumberStyle style = new();
    private readonly Dictionary<string, CsvColumn> wanted = [];
    private char separator;
    private int requiredCells, fewestCells = int.MaxValue;
    private InputException? badRow;

    private CsvReader(LineReader lines, CsvHeader? header, ReadOptions? options) =>
        (this.lines, this.header, this.options, separator) = (lines, header, options ?? ReadOptions.Default, header?.Separator ?? '\0');

    public override string Path => lines.Path;

    /// <summary>The line on which the current row starts.</summary>
    public long Line { get; private set; }

    /// <summary>The header's cells as written.</summary>
    public IReadOnlyList<string> Names => header?.Names ?? [];

    /// <summary>Those of the columns that have not been looked up.</summary>
    public IEnumerable<string> Unread => Names.Where((_, i) => wanted.Values.All(column => column.Index != i));

    /// <summary>How many cells the current row has, without the empty ones at its end.</summary>
    public int FilledCells
    {
        get
        {
            int count = cells.Count;
            while (count > 0 && cells[count - 1].IsEmpty)
                count--;
            return count;
        }
    }

    public override ReadOnlySpan<char> this[CsvColumn column] => cells[column.Index];

    /// <summary>Opens a table whose header row has at least the required columns, or else all of some others.</summary>
    public static CsvReader Open(string path, IReadOnlyList<string> required, ReadOptions? options = null, string[]? orElse = null)
    {
        var lines = new LineReader(path);
        try
        {
            return new CsvReader(lines, CsvHeader.Find(lines, required, orElse, options ?? ReadOptions.Default), options);
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Opens a table with no header, whose columns go by place: <c>new CsvColumn("x", 3)</c>. Its first row shows whether semicolons,
    /// commas or white space separate the cells.
    /// </summary>
    public static CsvReader OpenHeaderless(string path, ReadOptions? options = null) => new(new LineReader(path), null, options);

    public override CsvColumn Column(string name, Quantity quantity = Quantity.Plain) =>
        wanted[name] = header!.Column(Path, name, quantity, options);

    public override CsvColumn Require(string name, Quantity quantity = Quantity.Plain)
    {
        var column = Column(name, quantity);
        requiredCells = Math.Max(requiredCells, column.Index + 1);
        return column.Present ? column : throw Lacks(name, "Every row needs it");
    }

    public override InputException Lacks(string column, string why) =>
        new(Path, header!.Line, header.Lacks(column, why, wanted.Values.Where(known => known.Present).Select(known => known.Name)));

    /// <summary>The error for a row that may be skipped. The function given to <see cref="Rows"/> throws it.</summary>
    public override InputException BadRow(string problem) =>
        badRow = new InputException(Path, Line, options.SkipBadRows ? $"{problem}." : $"{problem}. Mend the row, or pass --skip-bad-rows.");

    public override InputException Error(string problem) => new(Path, Line, problem);

    /// <summary>Each row's value. Blank rows and comments are passed over, and bad rows too if the options say so.</summary>
    public IEnumerable<T> Rows<T>(Func<T> parse)
    {
        WarnOfMisspeltColumns();
        long skipped = 0;
        InputException? first = null;
        while (NextRow())
        {
            T value;
            try
            {
                CheckWidth();
                value = parse();
            }
            catch (InputException error) when (options.SkipBadRows && error == badRow)
            {
                first ??= error;
                skipped++;
                continue;
            }

            yield return value;
        }

        if (first is not null)
        {
            string count = skipped == 1 ? "1 bad row, at" : $"{skipped} bad rows, the first at";
            options.Warn?.Invoke(PlainText.OneLine($"{Path}: skipped {count} line {first.Line}: {first.Problem}"));
        }
    }

    public void Dispose() => lines.Dispose();

    protected override bool TryNormalise(ReadOnlySpan<char> cell, out ReadOnlySpan<char> invariant) =>
        style.TryNormalise(cell, out invariant);

    protected override InputException Missing(CsvColumn column) =>
        BadRow(column.Index >= cells.Count ? $"the row is cut off before {column.Name}" : $"{column.Name} is empty");

    protected override void WarnOfEncoding(string text) => lines.CheckCodePage(text, Line, options.Warn);

    /// <summary>Unknown columns are passed over, which would hide a misspelt optional one.</summary>
    private void WarnOfMisspeltColumns()
    {
        if (options.Warn is null)
            return;
        foreach (string unused in Unread)
        {
            if (header!.MappedName(Array.IndexOf(header.Names, unused)) is { } mapped)
                options.Warn($"{Path}: --column {mapped}={unused} does nothing here. {Spelling.Suggest(mapped, wanted.Keys)}");
            else if (wanted.Values.FirstOrDefault(column => !column.Present && Spelling.IsTypo(unused, column.Name)) is { } meant)
                options.Warn($"{Path}: the column {PlainText.Quote(unused)} is not read. Did you mean '{meant.Name}'?");
        }
    }

    private bool NextRow()
    {
        while (lines.Read())
        {
            var line = lines.Line;
            if (line.IsWhiteSpace() || line is ['#', ' ', ..] || (header is null && line[0] == '#'))
                continue;
            if (separator == '\0')
                separator = line.Contains(';') ? ';' : line.Contains(',') && !line.Contains('\t') ? ',' : CsvCells.WhiteSpace;

            Line = lines.Number;
            bool remark = line[0] == '#';
            cells.Split(line, separator);
            if (remark && cells.Count != Names.Count)
                continue;
            if (!cells.Complete(lines, separator) && lines.Number > Line)
                throw Error("a quote opens here and is never closed. Close or remove it.");
            if (cells.InQuotes || (!cells.IsBlank && header?.IsRepeatedBy(cells) != true))
                return true;
        }

        return false;
    }

    private void CheckWidth()
    {
        if (cells.InQuotes)
            throw BadRow("the last row is cut off inside a quote");
        if (header is null)
            return;
        int width = header.Names.Length;
        for (int i = width; i < cells.Count; i++)
        {
            if (!cells[i].IsEmpty)
                throw BadRow($"the row has {cells.Count} cells and the header {width}; a cell that holds the separator needs quotes");
        }

        // Some programs leave out empty cells at the end of a row, so only a last row that is shorter than all others is cut off.
        bool shortest = cells.Count < Math.Min(fewestCells, width);
        if (shortest && (!lines.Ended || (cells.Count != requiredCells && Line > header.Line + 1 && lines.Peek().IsEmpty)))
            throw BadRow($"the last row is cut off after {cells.Count} of {width} cells");
        fewestCells = Math.Min(fewestCells, cells.Count);
    }
}
