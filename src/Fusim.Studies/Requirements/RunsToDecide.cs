namespace Fusim.Studies;

/// <summary>How many runs, in all, an unproven requirement needs. Null stands for more than a study may have.</summary>
internal static class RunsToDecide
{
    /// <summary>The fewest with which a share can pass: if no further run misses the limit.</summary>
    public static int? WithNoMoreMisses(int met, int runs, double share, double confidence) =>
        Least(runs, total => ConfidenceBounds.Shows(total - (runs - met), total, share, confidence));

    /// <summary>An estimate of the runs that decide a share, either way, if runs keep missing the limit at the rate so far.</summary>
    public static int? AtTheSameRate(int met, int runs, double share, double confidence)
    {
        double rate = (double)met / runs;
        return rate > share
            ? Least(runs, total => ConfidenceBounds.Shows(rate * total, total, share, confidence))
            : Least(runs, total => ConfidenceBounds.Shows((1 - rate) * total, total, 1 - share, confidence));
    }

    /// <summary>
    /// An estimate of the runs that decide a mean, if it stays this far from the limit while its margin shrinks as 1 / sqrt(n).
    /// </summary>
    public static int? OfAMean(double distance, double margin, int runs) =>
        Math.Ceiling(runs * Math.Pow(margin / distance, 2)) is var total and < StudyFile.MostRuns ? Math.Max((int)total, runs + 1) : null;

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
