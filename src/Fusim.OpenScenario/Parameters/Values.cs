using System.Globalization;

namespace Fusim.OpenScenario.Parameters;

internal enum ValueKind
{
    Double,
    Int,
    Integer,
    UnsignedInt,
    UnsignedShort,
    Boolean,
    String,
    DateTime,
}

internal enum Rule
{
    EqualTo,
    NotEqualTo,
    GreaterThan,
    GreaterOrEqual,
    LessThan,
    LessOrEqual,
}

/// <summary>The values of parameters and variables, which are kept as text.</summary>
internal static class Values
{
    /// <summary>Numbers this near are equal, since both sides come out of floating-point sums.</summary>
    private const double Tolerance = 1e-9;

    public static string Of(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    public static bool? ToFlag(string text) => text.Trim() switch
    {
        "1" => true,
        "0" => false,
        _ => bool.TryParse(text, out bool flag) ? flag : null,
    };

    public static bool Fits(string text, ValueKind kind) => kind switch
    {
        ValueKind.String or ValueKind.DateTime => true,
        ValueKind.Boolean => ToFlag(text) is not null,
        _ => Element.TryNumber(text, out double number) && kind switch
        {
            ValueKind.Double => true,
            ValueKind.Int or ValueKind.Integer => double.IsInteger(number),
            _ => double.IsInteger(number) && number >= 0,
        },
    };

    public static bool Holds(this Rule rule, double left, double right) => rule switch
    {
        Rule.EqualTo => Math.Abs(left - right) <= Tolerance,
        Rule.NotEqualTo => Math.Abs(left - right) > Tolerance,
        Rule.GreaterThan => left > right + Tolerance,
        Rule.GreaterOrEqual => left >= right - Tolerance,
        Rule.LessThan => left < right - Tolerance,
        _ => left <= right + Tolerance,
    };

    /// <summary>Compares as numbers or as flags where both sides are such, and otherwise as text.</summary>
    public static bool Holds(this Rule rule, string left, string right)
    {
        if (Element.TryNumber(left, out double a) && Element.TryNumber(right, out double b))
            return rule.Holds(a, b);
        return rule.Holds(ToFlag(left) is { } p && ToFlag(right) is { } q ? p.CompareTo(q) : string.CompareOrdinal(left, right), 0);
    }
}
