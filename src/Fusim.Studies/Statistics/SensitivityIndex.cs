namespace Fusim.Studies;

/// <summary>How strongly one drawn parameter drives a metric, from runs in which all the parameters vary at once.</summary>
internal static class SensitivityIndex
{
    /// <summary>Fewer runs than this say nothing.</summary>
    public const int FewestRuns = 8;

    /// <summary>
    /// The first-order share of variance, Var(E[y|x]) / Var(y), and Spearman's correlation. The share also finds what a correlation
    /// misses, such as an error that grows on both sides of zero. Both arrays are used as scratch.
    /// </summary>
    public static (double Share, double Correlation) Of(double[] parameter, double[] metric)
    {
        Array.Sort(parameter, metric);
        double share = Share(parameter, metric);
        ToRanks(parameter);
        Array.Sort(metric, parameter);
        ToRanks(metric);
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(parameter, metric);
        return (share, double.IsFinite(correlation) ? correlation : 0);
    }

    // An analysis of variance over about sqrt(n) bins of x: 1 - (variance within bins) / (variance in all).
    private static double Share(double[] sortedX, double[] y)
    {
        int size = (int)Math.Ceiling(Math.Sqrt(y.Length)), bins = 0;
        double within = 0;
        for (int start = 0, end; start < y.Length; start = end, bins++)
        {
            end = Math.Min(start + size, y.Length);

            // A choice that has many runs is a bin of its own, and equal values are never split.
            int tie = start;
            while (tie < y.Length && sortedX[tie] == sortedX[start])
                tie++;
            end = tie - start > 1 ? tie : end;
            while (end < y.Length && sortedX[end] == sortedX[end - 1])
                end++;

            if (end - start > 1)
                within += Math.Pow(Sample.Moments(y.AsSpan(start..end)).Deviation, 2) * (end - start - 1);
        }

        double total = Math.Pow(Sample.Moments(y).Deviation, 2);
        return total > 0 && bins < y.Length ? Math.Clamp(1 - (within / (y.Length - bins) / total), 0, 1) : 0;
    }

    private static void ToRanks(double[] sorted)
    {
        for (int start = 0, end; start < sorted.Length; start = end)
        {
            end = start + 1;
            while (end < sorted.Length && sorted[end] == sorted[start])
                end++;
            sorted.AsSpan(start..end).Fill((start + end + 1) / 2.0);
        }
    }
}
