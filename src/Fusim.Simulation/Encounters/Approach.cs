using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>Finds one object's encounter with the ego from samples in order of time, between which it is taken to move evenly.</summary>
internal sealed class Approach
{
    /// <summary>Metres. Gaps that differ by less are the same, so a steady gap is at its least when it begins.</summary>
    private const double Tolerance = 1e-7;

    private const int Halvings = 30;

    private Sample earlier, latest;
    private Encounter? nearest;
    private bool started;

    /// <param name="time">Later than the last.</param>
    /// <param name="box">The object beside the ego.</param>
    /// <param name="speedAlong">The object's velocity along the ego's heading.</param>
    public void Add(Timestamp time, in RelativeBox box, double speedAlong)
    {
        if (nearest?.Gap == 0)
            return;
        var next = new Sample(time, box, box.Gap, speedAlong);
        if (!started)
            (earlier, latest, started) = (next, next, true);
        else if (latest.Gap <= next.Gap + Tolerance)
            LookAround(next);
        (earlier, latest) = (latest, next);
    }

    /// <summary>Ends a run of samples. The object may come back later, and nothing is assumed of the time between.</summary>
    public Encounter Finish()
    {
        if (started)
            LookAround(latest);
        started = false;
        return nearest!;
    }

    // The gap between two boxes in even motion is convex in time, so its least value lies beside a sample that is a local minimum.
    private void LookAround(in Sample next)
    {
        if (latest.Gap > earlier.Gap + Tolerance)
            return;
        LookBetween(earlier, latest);
        LookBetween(latest, next);
    }

    private void LookBetween(Sample from, Sample to)
    {
        double best = nearest?.Gap ?? double.PositiveInfinity;
        if (best == 0 || (from.Gap + to.Gap - from.Box.Travel(to.Box)) / 2 > best - Tolerance && to.Gap > 0)
            return;

        double GapAt(double share) => from.Box.Towards(to.Box, share).Gap;
        double lowest = Least(GapAt), gap = GapAt(lowest);
        if (gap > best - Tolerance && gap > 0)
            return;

        double before = 0, reached = from.Gap <= gap + Tolerance ? 0 : lowest;
        for (int i = 0; i < Halvings && reached > 0; i++)
        {
            double middle = (before + reached) / 2;
            (before, reached) = GapAt(middle) <= gap + Tolerance ? (before, middle) : (middle, reached);
        }

        nearest = new Encounter
        {
            Time = from.Time.AddSeconds(Math.Round(reached * to.Time.SecondsSince(from.Time), 6)),
            Gap = gap <= Tolerance ? 0 : gap,
            SpeedAlong = double.Lerp(from.SpeedAlong, to.SpeedAlong, reached),
            InLine = from.Box.Towards(to.Box, reached).InLine,
        };
    }

    /// <summary>Where a convex function is least from 0 to 1, by bisection on its slope.</summary>
    private static double Least(Func<double, double> function)
    {
        const double Step = 1e-7;
        if (function(1) < function(1 - Step))
            return 1;
        if (function(0) <= function(Step))
            return 0;
        double low = 0, high = 1;
        while (high - low > Step)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) <= function(middle + Step) ? (low, middle) : (middle, high);
        }

        return high;
    }

    private readonly record struct Sample(Timestamp Time, RelativeBox Box, double Gap, double SpeedAlong);
}
