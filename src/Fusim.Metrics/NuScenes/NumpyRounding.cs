namespace Fusim.Metrics.NuScenes;

/// <summary>
/// A mean and an interpolation that round as NumPy's do. A score threshold often equals a track's score, so the last bit of either
/// decides whether that track counts.
/// </summary>
internal static class NumpyRounding
{
    private const int Accumulators = 8, LongestBlock = 128;

    public static double Mean(ReadOnlySpan<double> values) => PairwiseSum(values) / values.Length;

    /// <summary>The value at x of the line through two points.</summary>
    public static double Interpolate(double x, double x0, double y0, double x1, double y1) => (y1 - y0) / (x1 - x0) * (x - x0) + y0;

    private static double PairwiseSum(ReadOnlySpan<double> values)
    {
        if (values.Length > LongestBlock)
        {
            int half = values.Length / 2 / Accumulators * Accumulators;
            return PairwiseSum(values[..half]) + PairwiseSum(values[half..]);
        }

        Span<double> sums = stackalloc double[Accumulators];
        int whole = values.Length / Accumulators * Accumulators;
        for (int i = 0; i < whole; i++)
            sums[i % Accumulators] += values[i];
        double sum = sums[0] + sums[1] + (sums[2] + sums[3]) + (sums[4] + sums[5] + (sums[6] + sums[7]));
        foreach (double value in values[whole..])
            sum += value;
        return sum;
    }
}
