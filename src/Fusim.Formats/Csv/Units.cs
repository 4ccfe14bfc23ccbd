using Fusim.Formats.Text;

namespace Fusim.Formats.Csv;

/// <summary>The units that a column's name or an option may state.</summary>
internal static class Units
{
    public const double Day = 86_400;
    private const double Degree = Math.PI / 180;

    /// <summary>The factor to metres, seconds and radians; null if the quantity has no such unit.</summary>
    public static double? Scale(Quantity quantity, string unit) => (quantity, unit) switch
    {
        (Quantity.Time, "s" or "sec" or "seconds" or "utc" or "unix") => 1,
        (Quantity.Time, "ms" or "msec" or "milliseconds") => 1e-3,
        (Quantity.Time, "us" or "µs" or "μs" or "usec" or "microseconds") => 1e-6,
        (Quantity.Time, "ns" or "nsec" or "nanoseconds") => 1e-9,
        (Quantity.Time, "days" or "datenum") => Day,
        (Quantity.Length, "m" or "metres" or "meters") => 1,
        (Quantity.Length, "km") => 1e3,
        (Quantity.Length, "cm") => 1e-2,
        (Quantity.Length, "mm") => 1e-3,
        (Quantity.Length, "ft") => 0.3048,
        (Quantity.Speed, "m/s" or "mps") => 1,
        (Quantity.Speed, "km/h" or "kmh" or "kph") => 1 / 3.6,
        (Quantity.Speed, "mph") => 0.44704,
        (Quantity.Angle, "rad" or "radians") => 1,
        (Quantity.Angle, "deg" or "degrees" or "°") => Degree,
        (Quantity.Degrees, _) => Scale(Quantity.Angle, unit) / Degree,
        (Quantity.AngularRate, "rad/s" or "radps" or "rads" or "rad") => 1,
        (Quantity.AngularRate, "deg/s" or "°/s" or "dps" or "degps" or "degs" or "deg") => Degree,
        _ => null,
    };

    public static string Examples(Quantity quantity) => quantity switch
    {
        Quantity.Time => "s, ms, us, ns or days",
        Quantity.Length => "m, km, cm, mm or ft",
        Quantity.Speed => "m/s, km/h or mph",
        Quantity.Angle or Quantity.Degrees => "rad or deg",
        _ => "rad/s or deg/s",
    };

    public static double? Scale(Quantity quantity, ReadOptions options) => quantity switch
    {
        Quantity.Time when options.TimeUnit is { } unit => Scale(quantity, unit.Symbol()),
        Quantity.Angle or Quantity.AngularRate when options.AngleUnit is { } unit => unit == AngleUnit.Degrees ? Degree : 1,
        _ => null,
    };

    /// <summary>The message for a column whose angles seem to be degrees.</summary>
    public static string LooksLikeDegrees(string evidence, string column) =>
        $"{evidence}, so {column} looks like degrees. Name the column {column}_deg, or pass --angle-unit deg if every angle " +
        "in every file of the recording is in degrees (--angle-unit rad if it really is in radians).";
}
