namespace Fusim.Studies;

/// <summary>
/// Confidence bounds on a mean for a study that stops as soon as it is decided. Student's t bound is too tight for a skewed metric, above
/// all in a small sample that has missed the long tail, and such a study would stop on just those samples.
/// </summary>
internal static class SkewCorrectedMean
{
    public static (double Low, double High) Bounds(ReadOnlySpan<double> values, double confidence) =>
        (-Upper(values, sign: -1, confidence), Upper(values, sign: 1, confidence));

    private static double Upper(ReadOnlySpan<double> values, int sign, double confidence)
    {
        double[] padded = new double[values.Length + 1];
        var runs = padded.AsSpan(..^1);
        double greatest = double.NegativeInfinity;
        bool areCounts = true;
        for (int i = 0; i < runs.Length; i++)
        {
            runs[i] = sign * values[i];
            (greatest, areCounts) = (Math.Max(greatest, runs[i]), areCounts && double.IsInteger(runs[i]));
        }

        // One pseudo-observation is added, 1.5 times as far from the mean as the worst run. For a count it is at least 1 away.
        double seen = Sample.Moments(runs).Mean;
        padded[^1] = seen + Math.Max(1.5 * (greatest - seen), areCounts ? 1 : 0);
        var (mean, deviation) = Sample.Moments(padded);
        if (deviation == 0)
            return mean;

        // Cornish and Fisher's first term for a studentised mean: t + skewness (2 t² + 1) / (6 sqrt n), used only where it widens.
        int n = padded.Length;
        double t = Sample.Margin(Math.Sqrt(n), n, confidence), skewness = padded.Average(value => Math.Pow((value - mean) / deviation, 3));
        return mean + ((t + (Math.Max(skewness, 0) * ((2 * t * t) + 1) / (6 * Math.Sqrt(n)))) * deviation / Math.Sqrt(n));
    }
}
