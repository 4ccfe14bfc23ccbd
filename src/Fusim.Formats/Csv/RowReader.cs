using System.Buffers;
using System.Globalization;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Csv;

/// <summary>
/// Reads the current row's cells as values, and throws <see cref="BadRow"/> with the column's name if one cannot be used. A row is a line
/// of a table or an object of the line protocol, so both share one definition of their columns and checks.
/// </summary>
internal abstract class RowReader
{
    private const int MostSharedTexts = 10_000;

    // A colon, or a letter that no number has. ContainsAnyInRange would allocate for each row until the JIT has optimised it.
    private static readonly SearchValues<char> ClockOrWord = SearchValues.Create(":fghijklmnopqrstuvwxyz");
    private readonly HashSet<string> texts = [];

    /// <summary>The file, or whatever else messages name as the source.</summary>
    public abstract string Path { get; }

    public abstract ReadOnlySpan<char> this[CsvColumn column] { get; }

    /// <summary>A column that the table may lack.</summary>
    public abstract CsvColumn Column(string name, Quantity quantity = Quantity.Plain);

    /// <summary>A column that every row must reach.</summary>
    public abstract CsvColumn Require(string name, Quantity quantity = Quantity.Plain);

    public abstract InputException Lacks(string column, string why);

    /// <summary>A fault of the current row alone: one that is skipped on request.</summary>
    public abstract InputException BadRow(string problem);

    /// <summary>A fault that shows in the current row but spoils the whole file.</summary>
    public abstract InputException Error(string problem);

    public bool IsEmpty(CsvColumn column) => this[column].IsEmpty;

    /// <summary>Text, without the apostrophe that keeps a spreadsheet from running it. Equal texts share one string.</summary>
    public string? OptionalText(CsvColumn column)
    {
        var cell = this[column];
        if (cell is ['\'', .. var guarded] && CsvWriter.NeedsGuard(guarded))
            cell = guarded;
        if (cell.IsEmpty)
            return null;
        if (!texts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out string? text))
        {
            text = cell.ToString();
            WarnOfEncoding(text);
            if (texts.Count < MostSharedTexts)
                texts.Add(text);
        }

        return text;
    }

    public string Text(CsvColumn column) => OptionalText(column) ?? throw Missing(column);

    /// <summary>A finite number in metres, seconds and radians.</summary>
    public double Number(CsvColumn column)
    {
        if (!double.TryParse(Digits(column), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
            throw BadRow($"{column.Name} is {PlainText.Quote(this[column])}, not a finite number (a value not measured is an empty cell)");
        if (Math.Abs(value) > column.Limit)
            throw BadRow(string.Create(CultureInfo.InvariantCulture, $"{column.Name} is {value}, beyond the limit of {column.Limit:0e0}"));
        return value * column.Scale;
    }

    public double? OptionalNumber(CsvColumn column) => IsEmpty(column) ? null : Number(column);

    /// <summary>A whole number; 3.0 will do, as pandas writes a column with gaps that way.</summary>
    public long WholeNumber(CsvColumn column) => TryWholeNumber(column, out long value)
        ? value
        : throw BadRow($"{column.Name} is {PlainText.Quote(this[column])}, not a whole number");

    public bool TryWholeNumber(CsvColumn column, out long value)
    {
        if (long.TryParse(this[column], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value))
            return true;
        return TryNormalise(this[column], out var digits) && digits.Length <= 40
            && long.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <inheritdoc cref="ObjectId.Of"/>
    public long Id(CsvColumn column) => TryWholeNumber(column, out long number) ? number : ObjectId.Of(Text(column));

    /// <summary>Text that names something. 1.0 is 1, as pandas writes a column with gaps that way; 1.5 and 007 stay as they are.</summary>
    public string Label(CsvColumn column)
    {
        string text = Text(column);
        return text.AsSpan().TrimEnd('0') is [.. var whole, '.' or ','] && text[^1] == '0'
            && whole.TrimStart('-') is { IsEmpty: false } digits && !digits.ContainsAnyExceptInRange('0', '9')
                ? whole.ToString()
                : text;
    }

    /// <summary>1, true or yes; 0, false, no or empty.</summary>
    public bool Flag(CsvColumn column) => OptionalText(column)?.ToLowerInvariant() switch
    {
        null or "0" or "false" or "no" => false,
        "1" or "true" or "yes" => true,
        _ => Number(column) != 0,
    };

    /// <summary>A number in the column's unit, a date and time, or a span of time; exact to the nanosecond.</summary>
    public Timestamp Time(CsvColumn column)
    {
        var cell = this[column];
        if (cell.IndexOfAny(':', 'T') >= 0 && TimeText.TryParseIso(cell, out var time))
            return time;
        if ((cell.ContainsAny(ClockOrWord) || cell.Count('-') > 1) && OtherTimes.TryParse(cell, out time))
            return time;
        if (cell.Contains(':') || !decimal.TryParse(Digits(column), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
            throw BadRow($"{column.Name} is {PlainText.Quote(cell)}, neither a number nor a date and time like 2024-05-17T09:30:00.25Z");
        if (column.Scale == Units.Day)
            number = OtherTimes.SecondsOfDays(number);
        if (column.Nanoseconds is { } part && Math.Abs(number) < long.MaxValue)
            number += WholeNumber(part) / 1e9m;
        if (TimeText.TryConvert(number, column.TimeUnit, out time))
            return time;

        // Unix time is about 1e9 s, so the size tells the unit.
        string evidence = $"{column.Name} is {PlainText.Quote(cell)}, beyond the year 2100";
        throw column.UnitStated || Math.Abs(number) > FileLimits.TimeNanoseconds
            ? BadRow($"{evidence} if its unit is {column.TimeUnit.Symbol()}")
            : Error($"{TimeText.WrongUnit(evidence, (double)Math.Abs(number) / 1.5e8)}.");
    }

    /// <summary>Rewrites a number with a decimal point and no grouping. False if that makes this or an earlier number ambiguous.</summary>
    protected abstract bool TryNormalise(ReadOnlySpan<char> cell, out ReadOnlySpan<char> invariant);

    /// <summary>The fault of a needed cell that is empty.</summary>
    protected abstract InputException Missing(CsvColumn column);

    /// <summary>Sees each new text, to warn if it looks wrongly decoded.</summary>
    protected virtual void WarnOfEncoding(string text)
    {
    }

    private ReadOnlySpan<char> Digits(CsvColumn column)
    {
        if (IsEmpty(column))
            throw Missing(column);
        return TryNormalise(this[column], out var digits)
            ? digits
            : throw BadRow($"{column.Name} is {PlainText.Quote(this[column])}, but earlier numbers have the other decimal mark, " +
                "so one of the two may separate thousands; write all numbers with one mark");
    }
}
