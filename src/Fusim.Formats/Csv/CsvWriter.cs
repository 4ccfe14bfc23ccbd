using System.Buffers;
using System.Globalization;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Csv;

/// <summary>Writes a table in UTF-8 with commas and line feeds. Numbers have the fewest digits that read back as the same value.</summary>
internal sealed class CsvWriter : RowWriter
{
    private static readonly SearchValues<char> Numerals = SearchValues.Create("0123456789.");

    // Semicolons and tabs are quoted too, since a spreadsheet may split a cell there and run the rest as a formula.
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;\"\t\r\n");
    private readonly TextWriter writer;
    private readonly char[] digits = new char[32];
    private bool rowStarted;

    /// <summary>Writes the header, if it has any cells. Disposal closes the writer.</summary>
    public CsvWriter(TextWriter writer, IEnumerable<string> header)
    {
        this.writer = writer;
        foreach (string name in header)
            Add(name);
        if (rowStarted)
            EndRow();
    }

    public CsvWriter(Stream stream, IEnumerable<string> header)
        : this(new StreamWriter(stream, bufferSize: 16384), header)
    {
    }

    /// <summary>Whether a spreadsheet would run the text as a formula, or a reader take its first apostrophe for our guard.</summary>
    public static bool NeedsGuard(ReadOnlySpan<char> text) => text.TrimStart("' \t\r\n") switch
    {
        ['=' or '@', ..] => true,
        ['+' or '-', .. var rest] => rest.IsEmpty || rest.ContainsAnyExcept(Numerals),
        _ => false,
    };

    /// <summary>Text that stays text in a spreadsheet; an empty cell for null.</summary>
    public override CsvWriter Add(string? text)
    {
        text = NeedsGuard(text) ? $"'{text}" : text;
        bool quote = text.AsSpan().ContainsAny(Quoted) || text is ['#', ..];
        return Cell(quote ? $"\"{text!.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>An empty cell for null and NaN.</summary>
    public override CsvWriter Add(double? number)
    {
        int length = 0;
        if (number is { } known && !double.IsNaN(known))
            known.TryFormat(digits, out length, provider: CultureInfo.InvariantCulture);
        return Cell(digits.AsSpan(0, length));
    }

    /// <summary>An empty cell for null.</summary>
    public override CsvWriter Add(long? number)
    {
        int length = 0;
        number?.TryFormat(digits, out length, provider: CultureInfo.InvariantCulture);
        return Cell(digits.AsSpan(0, length));
    }

    public override CsvWriter Add(Timestamp time) => Cell(digits.AsSpan(0, TimeText.Format(time, digits)));

    public override CsvWriter AddEmpty(int count = 1)
    {
        for (int i = 0; i < count; i++)
            Cell(default);
        return this;
    }

    public override void EndRow()
    {
        writer.Write('\n');
        rowStarted = false;
    }

    public override void Dispose() => writer.Dispose();

    private CsvWriter Cell(ReadOnlySpan<char> text)
    {
        if (rowStarted)
            writer.Write(',');
        writer.Write(text);
        rowStarted = true;
        return this;
    }
}
