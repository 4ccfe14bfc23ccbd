using System.Globalization;
using Fusim.Fusion;

namespace Fusim.Formats.Text;

/// <summary>Times as text, exact to the nanosecond: a double would round a Unix time to a quarter of a microsecond.</summary>
internal static class TimeText
{
    private static readonly string[] IsoFormats =
        ["yyyy-MM-dd'T'HH:mm:ssK", "yyyy-MM-dd'T'HH:mm:sszz", "yyyyMMdd'T'HHmmssK", "yyyy-MM-dd'T'HH:mmK"];

    public static string Symbol(this TimeUnit unit) => unit switch
    {
        TimeUnit.Seconds => "s",
        TimeUnit.Milliseconds => "ms",
        TimeUnit.Microseconds => "us",
        _ => "ns",
    };

    public static long Nanoseconds(this TimeUnit unit) => unit switch
    {
        TimeUnit.Seconds => 1_000_000_000,
        TimeUnit.Milliseconds => 1_000_000,
        TimeUnit.Microseconds => 1_000,
        _ => 1,
    };

    /// <summary>The message for times that are some factor, of about a thousand or more, larger than seconds would be.</summary>
    public static string WrongUnit(string evidence, double factor)
    {
        var unit = factor < 3e4 ? TimeUnit.Milliseconds : factor < 3e7 ? TimeUnit.Microseconds : TimeUnit.Nanoseconds;
        return $"{evidence}, so the times look like {unit.ToString().ToLowerInvariant()}. " +
            $"Pass --time-unit {unit.Symbol()}, or name the column time_{unit.Symbol()}";
    }

    /// <summary>False if the time is beyond the limit.</summary>
    public static bool TryConvert(decimal number, TimeUnit unit, out Timestamp time)
    {
        bool fits = Math.Abs(number) <= FileLimits.TimeNanoseconds / unit.Nanoseconds();
        time = fits ? new Timestamp((long)decimal.Round(number * unit.Nanoseconds())) : default;
        return fits;
    }

    /// <summary>Reads an ISO 8601 date and time as Unix time. Without an offset it is UTC.</summary>
    public static bool TryParseIso(ReadOnlySpan<char> text, out Timestamp time)
    {
        time = default;
        if (text.Length is < 15 or > 50)
            return false;

        // DateTimeOffset holds only seven decimals, so the fraction is read apart.
        string whole = text.ToString().ToUpperInvariant().Replace("UTC", "Z", StringComparison.Ordinal);
        decimal fraction = 0;
        if (whole.IndexOfAny(['.', ',']) is var mark and >= 15)
        {
            int end = mark + 1;
            while (end < whole.Length && char.IsAsciiDigit(whole[end]))
                end++;
            fraction = decimal.Parse($"0.{whole[(mark + 1)..end]}", CultureInfo.InvariantCulture);
            whole = whole[..mark] + whole[end..];
        }

        if (whole[10] == ' ')
            whole = $"{whole[..10]}T{whole[11..]}";
        whole = whole.Replace(" ", "", StringComparison.Ordinal);
        return DateTimeOffset.TryParseExact(whole, IsoFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            && TryConvert(date.ToUnixTimeSeconds() + fraction, TimeUnit.Seconds, out time);
    }

    /// <summary>Writes the exact seconds with no trailing zeros, and returns their length. They take at most 21 characters.</summary>
    public static int Format(Timestamp time, Span<char> text)
    {
        (long seconds, long nanoseconds) = Math.DivRem(time.Nanoseconds, 1_000_000_000);
        string sign = time.Nanoseconds < 0 ? "-" : "";
        text.TryWrite(CultureInfo.InvariantCulture, $"{sign}{Math.Abs(seconds)}.{Math.Abs(nanoseconds):D9}", out int length);
        return text[..length].TrimEnd('0').TrimEnd('.').Length;
    }
}
