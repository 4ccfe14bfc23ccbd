using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Fusim.Studies;

/// <summary>One-sided bounds that assume nothing of the metric's distribution. Each side holds with the given confidence.</summary>
internal static class ConfidenceBounds
{
    /// <summary>Clopper and Pearson's exact bounds on a probability.</summary>
    public static (double Low, double High) OfShare(int successes, int trials, double confidence) =>
        (LowerShare(successes, trials, confidence), 1 - LowerShare(trials - successes, trials, confidence));

    /// <summary>The order statistics that bound a quantile; infinite on a side for which the sample is too small.</summary>
    public static (double Low, double High) OfQuantile(ReadOnlySpan<double> sorted, double probability, double confidence)
    {
        int upper = UpperRank(sorted.Length, probability, confidence);
        int lower = sorted.Length + 1 - UpperRank(sorted.Length, 1 - probability, confidence);
        return (lower < 1 ? double.NegativeInfinity : sorted[lower - 1],
            upper > sorted.Length ? double.PositiveInfinity : sorted[upper - 1]);
    }

    /// <summary>Whether the lower bound on a probability reaches a share. The successes may be an expected number, and not whole.</summary>
    public static bool Shows(double successes, int trials, double share, double confidence) =>
        successes > 0 && AtLeast(successes, trials, share) <= 1 - confidence;

    private static double LowerShare(int successes, int trials, double confidence) => successes == 0
        ? 0
        : Bisection.FindRoot(p => AtLeast(successes, trials, p) - (1 - confidence), 0, 1, accuracy: 1e-7, maxIterations: 200);

    // The k-th smallest value lies below the quantile only if at least k values do.
    private static int UpperRank(int count, double probability, double confidence)
    {
        int low = 1, high = count + 1;
        while (low < high)
        {
            int rank = (low + high) / 2;
            if (AtLeast(rank, count, probability) <= 1 - confidence)
                high = rank;
            else
                low = rank + 1;
        }

        return low;
    }

    // P(Binomial(n, p) >= k) = I_p(k, n - k + 1)
    private static double AtLeast(double k, int n, double p) => SpecialFunctions.BetaRegularized(k, n - k + 1, p);
}
