using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>
/// Takes the ego's speed and yaw rate from its poses as they come, between distinct fixes. A logger that is faster than the localisation
/// repeats each fix, so a repeated position means a stop only once the next fix is overdue.
/// </summary>
internal sealed class PoseDifferentiator
{
    /// <summary>Seconds. No localisation is slower than 1 Hz, so a position that lasts longer than this is a stop.</summary>
    private const double LongestHold = 1.5;

    /// <summary>Periods after which a fix is overdue.</summary>
    private const double Overdue = 1.5;

    /// <summary>Metres or radians that are only rounding.</summary>
    private const double Same = 1e-7;

    private EgoState? previous;

    /// <summary>The row in which the present position first came.</summary>
    private EgoState fix;

    private (double Speed, double YawRate) rates;
    private Timestamp repeated;

    /// <summary>Seconds for which fixes have lately been held; zero if they have not.</summary>
    private double period;

    /// <summary>The row with any missing rate filled in; with zero, if no pose came before it.</summary>
    public EgoState Complete(in EgoState row)
    {
        if (previous is not { HasPose: true } before || !row.HasPose || row.Time < before.Time)
            (fix, rates) = (row, default);
        else if (row.Time > before.Time)
            rates = double.Hypot(row.X - before.X, row.Y - before.Y) > Same ? AtNewFix(before, row) : AtRepeat(before, row);
        previous = row;
        return EgoRates.Fill(row, rates);
    }

    private (double Speed, double YawRate) AtNewFix(in EgoState before, in EgoState row)
    {
        var (from, seconds) = (fix, row.Time.SecondsSince(fix.Time));
        if (fix.Time == before.Time)
            period = row.Time.SecondsSince(repeated) > LongestHold ? 0 : period;
        else if (seconds <= LongestHold)
            period = seconds;
        else
            from = before with { Time = row.Time.AddSeconds(-Math.Max(period, row.Time.SecondsSince(before.Time))) };
        fix = row;
        return EgoRates.Between(from, row);
    }

    // The yaw may come from a faster sensor than the position, and a robot turns on the spot.
    private (double Speed, double YawRate) AtRepeat(in EgoState before, in EgoState row)
    {
        repeated = row.Time;
        var held = row.Time.SecondsSince(fix.Time) < Overdue * period ? rates : default;
        return Math.Abs(row.Yaw - before.Yaw) > Same ? (held.Speed, EgoRates.Between(before, row).YawRate) : held;
    }
}
