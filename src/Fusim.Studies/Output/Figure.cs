using System.Globalization;

namespace Fusim.Studies;

/// <summary>Formats numbers for tables and messages.</summary>
internal static class Figure
{
    /// <summary>Four significant digits, without an exponent for everyday sizes; a dash for no value.</summary>
    public static string Short(double? value, int digits = 4) => value is { } number && double.IsFinite(number)
        ? Exact(Math.Abs(number) is >= 1000 and < 1e15 ? Math.Round(number) : Round(number, digits))
        : "-";

    /// <summary>The shortest text that reads back as the same number; empty for no value.</summary>
    public static string Exact(double? value) =>
        value is { } number && double.IsFinite(number) ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : "";

    public static string Percent(double share) => Short(100 * share) + "%";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
