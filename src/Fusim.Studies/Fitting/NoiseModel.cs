using Fusim.Fusion;
using MathNet.Numerics.Statistics;

namespace Fusim.Studies.Fitting;

/// <summary>A detection and the object that it is of, in the scan with this number.</summary>
internal readonly record struct Pair(Detection Residual, IdealDetection Expected, int Scan);

/// <summary>
/// Each value's error as Bias + Sigma x (1 + Growth x range / 100 m) x unit noise. NaN marks a value that was never measured.
/// </summary>
internal sealed record NoiseModel(double[] Bias, double[] Sigma, double Growth)
{
    /// <summary>The standard deviation of a normal distribution over its median absolute deviation.</summary>
    public const double MadToSigma = 1.4826;

    // Noise that grows with range is accepted only if it raises the log-likelihood by this much for each pair, and in all.
    private const double LeastGain = 0.01, LeastTotalGain = 10;

    public double Scale(double range) => 1 + Growth * range / 100;

    /// <summary>A robust fit from the median and the median absolute deviation, which wrong pairs hardly move.</summary>
    public static NoiseModel Rough(List<Pair> pairs, int size)
    {
        double[] bias = [.. Enumerable.Range(0, size).Select(k => Known(pairs, k).Select(pair => pair.Residual[k]).Median())];
        double[] sigma =
            [.. bias.Select((middle, k) => MadToSigma * Known(pairs, k).Select(p => Math.Abs(p.Residual[k] - middle)).Median())];
        return new NoiseModel(bias, sigma, 0);
    }

    /// <summary>By maximum likelihood.</summary>
    public static NoiseModel Fit(List<Pair> pairs, int size)
    {
        double[] bias = [.. Enumerable.Range(0, size).Select(k => Known(pairs, k).Select(pair => pair.Residual[k]).Mean())];
        NoiseModel With(double growth)
        {
            var model = new NoiseModel(bias, new double[size], growth);
            for (int k = 0; k < size; k++)
                model.Sigma[k] = Known(pairs, k)
                    .Select(pair => (pair.Residual[k] - bias[k]) / model.Scale(pair.Expected.Range)).RootMeanSquare();
            return model;
        }

        // A ternary search: the likelihood has one peak.
        double low = 0, high = 20;
        while (high - low > 0.02)
        {
            double a = (2 * low + high) / 3, b = (low + 2 * high) / 3;
            (low, high) = With(a).LogLikelihood(pairs) < With(b).LogLikelihood(pairs) ? (a, high) : (low, b);
        }

        var (even, growing) = (With(0), With(Math.Round((low + high) / 2, 2)));
        return growing.LogLikelihood(pairs) - even.LogLikelihood(pairs) > Math.Max(LeastTotalGain, LeastGain * pairs.Count)
            ? growing
            : even;
    }

    /// <summary>The kurtosis of uniform noise is 1.8, and of normal noise 3.</summary>
    public bool IsUniform(List<Pair> pairs) =>
        pairs.Count >= 100 && Noisy().SelectMany(k => Known(pairs, k).Select(pair => Math.Pow(Standardised(pair, k), 4))).Mean() < 2.2;

    /// <summary>
    /// Seconds by which the timestamps are ahead of the truth's, from the regression residual = -offset x rate. It is zero unless the
    /// offset is six standard errors from zero and explains a tenth of the variance.
    /// </summary>
    public double ClockOffset(List<Pair> pairs)
    {
        double product = 0, information = 0, count = 0;
        foreach (int k in Noisy())
        {
            var usable = Known(pairs, k).Where(pair => double.IsFinite(pair.Expected.Rates[k])).ToList();
            double meanRate = usable.Select(pair => pair.Expected.Rates[k]).Mean();
            foreach (var pair in usable)
            {
                double rate = (pair.Expected.Rates[k] - meanRate) / (Sigma[k] * Scale(pair.Expected.Range));
                (product, information, count) = (product + rate * Standardised(pair, k), information + rate * rate, count + 1);
            }
        }

        return product * product / information > Math.Max(36, count / 10) ? -product / information : 0;
    }

    public double Standardised(in Pair pair, int k) => (pair.Residual[k] - Bias[k]) / (Sigma[k] * Scale(pair.Expected.Range));

    // The squared residuals add a constant once the sigmas are fitted.
    private double LogLikelihood(List<Pair> pairs) =>
        -Noisy().Sum(k => Known(pairs, k).Sum(pair => Math.Log(Sigma[k] * Scale(pair.Expected.Range))));

    public IEnumerable<int> Noisy() => Enumerable.Range(0, Sigma.Length).Where(k => Sigma[k] > 1e-6);

    private static IEnumerable<Pair> Known(List<Pair> pairs, int k) => pairs.Where(pair => !double.IsNaN(pair.Residual[k]));
}
