using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Fusim.Studies;

/// <summary>Means, intervals and percentiles of a metric over runs.</summary>
internal static class Sample
{
    // Each quantile is found by a root search, and a study asks for the same few thousands of times.
    private static readonly ConcurrentDictionary<(int Freedom, double Probability), double> StudentQuantiles = new();

    /// <summary>Describes the finite values, or gives null if there are none. The span is used as scratch.</summary>
    public static Estimate? Describe(Span<double> values)
    {
        int count = 0;
        foreach (double value in values)
        {
            if (double.IsFinite(value))
                values[count++] = value;
        }

        if (count == 0)
            return null;

        var sorted = values[..count];
        sorted.Sort();
        var (mean, deviation) = Moments(sorted);
        double? margin = count > 1 ? Margin(deviation, count, 0.975) : null;
        return new Estimate(
            count, mean, mean - margin, mean + margin, count > 1 ? deviation : null,
            sorted[0], Quantile(sorted, 0.05), Quantile(sorted, 0.5), Quantile(sorted, 0.95), Quantile(sorted, 0.99), sorted[^1]);
    }

    public static (double Mean, double Deviation) Moments(ReadOnlySpan<double> values)
    {
        // Welford's recurrence: equal values give exactly that value and no spread.
        double mean = 0, squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double step = values[i] - mean;
            mean += step / (i + 1);
            squares += step * (values[i] - mean);
        }

        return (mean, Math.Sqrt(squares / (values.Length - 1)));
    }

    /// <summary>t(n - 1, probability) s / sqrt(n).</summary>
    public static double Margin(double deviation, int count, double probability) =>
        StudentQuantiles.GetOrAdd((count - 1, probability), key => StudentT.InvCDF(0, 1, key.Freedom, key.Probability))
        * deviation / Math.Sqrt(count);

    /// <summary>Interpolates between order statistics, as NumPy, R and spreadsheets do by default.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        double fraction = position - below;
        return fraction == 0 || sorted[below] == sorted[below + 1]
            ? sorted[below]
            : ((1 - fraction) * sorted[below]) + (fraction * sorted[below + 1]);
    }

    /// <summary>Quantiles at even steps from the least value to the greatest, to six digits. Of few values, the values.</summary>
    public static double[] Quantiles(ReadOnlySpan<double> sorted, int most)
    {
        double[] quantiles = new double[Math.Min(sorted.Length, most)];
        for (int i = 0; i < quantiles.Length; i++)
            quantiles[i] = Figure.Round(sorted.Length <= most ? sorted[i] : Quantile(sorted, (double)i / (most - 1)), 6);
        return quantiles;
    }

    /// <summary>The sum of n consistent position NEES values is chi-square with 2n degrees of freedom.</summary>
    public static NeesTest TestNees(double mean, int runs)
    {
        double low = ChiSquareQuantile(2.0 * runs, 0.025) / runs, high = ChiSquareQuantile(2.0 * runs, 0.975) / runs;
        var verdict = mean > high ? Consistency.Overconfident : mean < low ? Consistency.Underconfident : Consistency.Consistent;
        return new NeesTest(mean, low, high, verdict);
    }

    private static double ChiSquareQuantile(double freedom, double probability)
    {
        if (freedom < 2000)
            return ChiSquared.InvCDF(freedom, probability);

        // Wilson and Hilferty's cube is good to six digits here, where the exact search grows slow.
        double variance = 2 / (9 * freedom);
        return freedom * Math.Pow(1 - variance + (Normal.InvCDF(0, 1, probability) * Math.Sqrt(variance)), 3);
    }
}
