using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>Estimates the autocorrelation of a series at lags of whole scans, and fits share x e^(-t / time) to it.</summary>
internal sealed class Autocorrelation
{
    /// <summary>Seconds: the longest lag looked at, and the longest time that is fitted.</summary>
    private const double Span = 3, LongestTime = 30;

    private const int MostLags = 40;

    /// <summary>The correlation at lag 1 counts only if it reaches this value, and this many standard errors.</summary>
    private const double LeastCorrelation = 0.05, LeastErrors = 3.5;

    private readonly double period;
    private readonly (double Sum, double Weight, double Squares)[] byLag;

    /// <param name="period">Seconds from one scan to the next.</param>
    public Autocorrelation(double period)
    {
        this.period = period;
        byLag = new (double, double, double)[1 + (int)Math.Clamp(Span / period, 2, MostLags)];
    }

    /// <summary>The greatest lag, in scans.</summary>
    public int Lags => byLag.Length - 1;

    /// <summary>Adds a product of two deviations from the mean. <c>whole</c> is its expected value at a correlation of 1.</summary>
    public void Add(int lag, double product, double whole = 1) =>
        byLag[lag] = (byLag[lag].Sum + product, byLag[lag].Weight + whole, byLag[lag].Squares + (product * product));

    /// <summary>Adds every pair in a series of deviations, each with its variance, in order of scan.</summary>
    public void Add((int Scan, double Deviation, double Variance)[] series)
    {
        for (int i = 0; i < series.Length; i++)
        {
            for (int j = i + 1; j < series.Length && series[j].Scan - series[i].Scan is var lag && lag <= Lags; j++)
                Add(lag, series[i].Deviation * series[j].Deviation, Math.Sqrt(series[i].Variance * series[j].Variance));
        }
    }

    /// <summary>Null if there is no significant correlation from one scan to the next.</summary>
    public Persistence? Fit()
    {
        if (!(byLag[1].Sum > Math.Max(LeastCorrelation * byLag[1].Weight, LeastErrors * Math.Sqrt(byLag[1].Squares))))
            return null;

        // Weighted least squares. Short lags count most, as they are the best measured and affect a tracker most.
        (double Time, double Correlation, double Weight)[] points =
        [
            .. byLag.Index().Skip(1).Where(one => one.Item.Weight > 0)
                .Select(one => (one.Index * period, one.Item.Sum / one.Item.Weight, one.Item.Weight / one.Index)),
        ];
        (double Misfit, double Time, double Share) best = (double.MaxValue, 0, 0);
        for (double time = period / 3; time <= Math.Max(LongestTime, period); time *= 1.02)
        {
            double Decay(double seconds) => Math.Exp(-seconds / time);
            double share = Math.Clamp(
                points.Sum(p => p.Weight * p.Correlation * Decay(p.Time)) / points.Sum(p => p.Weight * Decay(2 * p.Time)), 0, 1);
            double misfit = points.Sum(p => p.Weight * Math.Pow(p.Correlation - (share * Decay(p.Time)), 2));
            best = misfit < best.Misfit ? (misfit, time, share) : best;
        }

        return new() { Time = Math.Max(Math.Round(best.Time, 3), 0.001), Share = Math.Round(best.Share, 2) };
    }
}
