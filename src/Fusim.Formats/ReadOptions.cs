using System.Collections.ObjectModel;

namespace Fusim.Formats;

/// <summary>The unit of times that are written as numbers.</summary>
public enum TimeUnit
{
    /// <summary>Seconds.</summary>
    Seconds,

    /// <summary>Thousandths of a second.</summary>
    Milliseconds,

    /// <summary>Millionths of a second.</summary>
    Microseconds,

    /// <summary>Billionths of a second.</summary>
    Nanoseconds,
}

/// <summary>The unit of angles, and of their rates.</summary>
public enum AngleUnit
{
    /// <summary>Radians.</summary>
    Radians,

    /// <summary>Degrees.</summary>
    Degrees,
}

/// <summary>How tables are read. A unit in a column's name, as in <c>time_ms</c> or <c>bearing (deg)</c>, overrides these.</summary>
public sealed record ReadOptions
{
    internal static ReadOptions Default { get; } = new();

    /// <summary>For tables that fusim wrote. Their units are known, so the checks for a wrong unit are skipped.</summary>
    internal static ReadOptions Trusted { get; } = new() { TimeUnit = Formats.TimeUnit.Seconds, AngleUnit = Formats.AngleUnit.Radians };

    /// <summary>If absent: seconds, and times that look like another unit are refused.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>If absent: radians, and angles that look like degrees are refused.</summary>
    public AngleUnit? AngleUnit { get; init; }

    /// <summary>Whether to pass over rows that cannot be used, and give their count to <see cref="Warn"/>.</summary>
    public bool SkipBadRows { get; init; }

    /// <summary>
    /// Our name for each column that the tables call something else, by their name: <c>["ang"] = "bearing_deg"</c>. A key such as
    /// <c>radar.csv:ang</c> holds for that file alone.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Seconds that are added to the ego's times, to put them on the clock of the detections.</summary>
    public decimal EgoTimeOffset { get; init; }

    /// <summary>Receives warnings, one line each.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Is told where the ego's motion came from, for each recording that is opened.</summary>
    internal Action<Recordings.EgoSource>? TellEgo { get; init; }
}
