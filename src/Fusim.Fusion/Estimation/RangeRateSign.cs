namespace Fusim.Fusion.Estimation;

/// <summary>
/// Finds a radar whose range rate has the wrong sign, by comparing it with how the raw range changes. No track can tell, since the
/// wrong rate spoils each one from its first scan.
/// </summary>
internal sealed class RangeRateSign
{
    // In log-odds: the most that one pair of readings says, what decides, and the most that is remembered.
    private const double MostOfOne = 2, Decisive = 30, Most = 60;

    private const double LongestStep = 0.3;

    private double odds;

    public bool IsReversed { get; private set; }

    /// <summary>Takes two readings in a row of one object, and the variance of a range.</summary>
    public void Add(in Reading before, in Reading after, double variance)
    {
        // With Δ ~ N(±rate · dt, 2R), the log-odds of the wrong sign are -Δ · rate · dt / R. They are summed as in a CUSUM.
        double dt = after.Time - before.Time, travel = (before.Values[2] + after.Values[2]) / 2 * dt;
        if (dt > LongestStep || double.IsNaN(travel))
            return;
        double step = Math.Clamp((before.Values[0] - after.Values[0]) * travel / variance, -MostOfOne, MostOfOne);
        odds = Math.Clamp(odds + step, 0, Most);
        IsReversed = odds > (IsReversed ? 0 : Decisive);
    }
}
