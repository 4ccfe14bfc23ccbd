using System.Globalization;
using Fusim.Formats.Text;

namespace Fusim.Cli.Frame;

/// <summary>Plain aligned columns. Columns of figures are set to the right, and no cell is read as markup.</summary>
internal sealed class Table(params string[] header)
{
    private const string Absent = "-";
    private readonly List<string[]> rows = [];

    /// <summary>A figure to so many decimals; a dash if there is none.</summary>
    public static string Figure(double? value, int decimals = 3) =>
        value is { } known && double.IsFinite(known) ? known.ToString($"F{decimals}", CultureInfo.InvariantCulture) : Absent;

    public Table Add(params string[] cells)
    {
        rows.Add(Array.ConvertAll(cells, PlainText.OneLine));
        return this;
    }

    public IEnumerable<string> Lines()
    {
        List<string[]> all = header.Length == 0 ? rows : [Array.ConvertAll(header, PlainText.OneLine), .. rows];
        var columns = Enumerable.Range(0, all.Count == 0 ? 0 : all.Max(row => row.Length)).ToArray();
        int[] widths = Array.ConvertAll(columns, i => all.Max(row => Cell(row, i).Length));
        bool[] figures = Array.ConvertAll(
            columns, i => i > 0 && rows.All(row => Cell(row, i) is "" or [(>= '0' and <= '9') or '-' or '+', ..]));
        return all.Select(row => string.Join("  ", columns.Select(i => Pad(Cell(row, i), i))).TrimEnd());

        string Pad(string cell, int column) => figures[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
    }

    private static string Cell(string[] row, int index) => index < row.Length ? row[index] : "";
}
