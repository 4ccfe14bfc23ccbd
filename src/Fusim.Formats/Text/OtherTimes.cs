using System.Globalization;
using System.Text.RegularExpressions;
using Fusim.Fusion;

namespace Fusim.Formats.Text;

/// <summary>Times as MATLAB and pandas write them.</summary>
internal static partial class OtherTimes
{
    /// <summary>MATLAB's datenum of 1 January 1970. It counts from the year 0.</summary>
    private const decimal UnixDatenum = 719_529;

    /// <summary>A date such as 05-Mar-2024 14:00:00.25, as UTC; or a span such as 0 days 00:00:01.25, 00:00:01.25 or 1.25 sec.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out Timestamp time)
    {
        time = default;
        if (cell.Length > 50)
            return false;
        string text = cell.ToString();
        if (MatlabDate().Match(text) is { Success: true } date)
        {
            return DateOnly.TryParseExact(date.Groups["day"].Value, "d-MMM-yyyy", CultureInfo.InvariantCulture, default, out var day)
                && TimeText.TryParseIso($"{day:O}T{(date.Groups["clock"].Success ? date.Groups["clock"].Value : "00:00:00")}", out time);
        }

        if (Span().Match(text) is not { Success: true } span)
            return false;

        // pandas writes a negative span as whole days back and a time forward; MATLAB puts one sign before it all.
        decimal seconds = (3600 * Part("hours")) + (60 * Part("minutes")) + Part("seconds");
        return TimeText.TryConvert((86_400 * Part("days")) + (span.Groups["minus"].Success ? -seconds : seconds), TimeUnit.Seconds,
            out time);

        decimal Part(string name) =>
            span.Groups[name] is { Success: true } part ? decimal.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>The seconds of a number of days. A datenum becomes Unix time.</summary>
    public static decimal SecondsOfDays(decimal days) =>
        86_400 * Math.Clamp(days > UnixDatenum ? days - UnixDatenum : days, -1e9m, 1e9m);

    [GeneratedRegex("^(?<day>[0-9]{1,2}-[A-Za-z]{3}-[0-9]{4})( +(?<clock>[0-9:.,]+))?$")]
    private static partial Regex MatlabDate();

    [GeneratedRegex(@"^(?<days>-?[0-9]{1,6}) days?$|^(?<minus>-)?(?<seconds>[0-9]{1,10}([.,][0-9]+)?) sec$|" +
        @"^((?<days>-?[0-9]{1,6}) days?,? \+?|(?<minus>-))?" +
        "(?<hours>[0-9]{1,6}):(?<minutes>[0-5][0-9]):(?<seconds>[0-5][0-9]([.,][0-9]+)?)$")]
    private static partial Regex Span();
}
