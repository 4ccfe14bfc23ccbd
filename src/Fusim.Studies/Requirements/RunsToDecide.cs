using MathNet.Numerics.Distributions;

namespace Fusim.Studies;

/// <summary>How many runs, in all, an unproven requirement needs. Null stands for more than a study may have.</summary>
internal static class RunsToDecide
{
    /// <summary>The fewest with which a share can pass: if no further run misses the limit.</summary>
    public static int? WithNoMoreMisses(int met, int runs, double share, double confidence) =>
        Least(runs, total => ConfidenceBounds.Shows(total - (runs - met), total, share, confidence));

    /// <summary>About those that decide a share, either way, if runs go on missing the limit as often as so far.</summary>
    public static int? AtTheSameRate(int met, int runs, double share, double confidence)
    {
        double rate = (double)met / runs;
        return rate > share
            ? Least(runs, total => ConfidenceBounds.Shows(rate * total, total, share, confidence))
            : Least(runs, total => ConfidenceBounds.Shows((1 - rate) * total, total, 1 - share, confidence));
    }

    /// <summary>About those that decide a mean, if it and the spread stay as they are: n = (z s / distance)².</summary>
    public static int? OfAMean(double distance, double deviation, int runs, double confidence)
    {
        double total = Math.Ceiling(Math.Pow(Normal.InvCDF(0, 1, confidence) * deviation / distance, 2));

        // Student's t asks for about two more than the normal does.
        return total < StudyFile.MostRuns ? Math.Max((int)total + 2, runs + 1) : null;
    }

    private static int? Least(int runs, Func<int, bool> suffices)
    {
        int low = runs, high = runs;
        do
            (low, high) = (high, 2 * high);
        while (high < 2 * StudyFile.MostRuns && !suffices(high));
        while (high - low > 1 && high < 2 * StudyFile.MostRuns)
        {
            int middle = (low + high) / 2;
            (low, high) = suffices(middle) ? (low, middle) : (middle, high);
        }

        return high <= StudyFile.MostRuns ? high : null;
    }
}
