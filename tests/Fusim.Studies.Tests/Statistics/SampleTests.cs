using MathNet.Numerics.Distributions;

namespace Fusim.Studies.Tests;

/// <summary>Figures with many digits are SciPy's.</summary>
public class SampleTests
{
    [Test]
    public void A_sample_is_described_without_its_missing_values()
    {
        var estimate = Sample.Describe([4, double.NaN, 1, 5, 2, 3])!;

        Assert.That((estimate.Count, estimate.Min, estimate.P50, estimate.Max), Is.EqualTo((5, 1.0, 3.0, 5.0)));
        Assert.That(
            new[] { estimate.Mean, estimate.Low, estimate.High, estimate.Deviation, estimate.P5, estimate.P95, estimate.P99 },
            Is.EqualTo(new[] { 3, 1.036756838522439, 4.9632431614775605, Math.Sqrt(2.5), 1.2, 4.8, 4.96 }).Within(1e-7));
    }

    [Test]
    public void One_value_has_no_interval_and_none_has_no_estimate()
    {
        Assert.That(Sample.Describe([7]), Is.EqualTo(new Estimate(1, 7, null, null, null, 7, 7, 7, 7, 7, 7)));
        Assert.That(Sample.Describe([double.NaN]), Is.Null);
    }

    [TestCase(5, false)]
    [TestCase(30, false)]
    [TestCase(200, true)]
    public void The_interval_covers_a_known_mean_in_95_percent_of_repetitions(int runs, bool skewed)
    {
        const int Repetitions = 4000;
        var random = new Random(runs);
        int covered = Enumerable.Range(0, Repetitions).Count(_ =>
        {
            double[] values =
                [.. Enumerable.Range(0, runs).Select(_ => skewed ? Exponential.Sample(random, 0.5) : Normal.Sample(random, 2, 3))];
            return Sample.Describe(values) is { Low: <= 2, High: >= 2 };
        });

        Assert.That((double)covered / Repetitions, Is.InRange(0.93, 0.97));
    }

    [Test]
    public void The_nees_band_is_chi_square()
    {
        var test = Sample.TestNees(2.7, 50);

        Assert.That(new[] { test.Low, test.High }, Is.EqualTo(new[] { 1.48443855, 2.59122394 }).Within(1e-6));
        Assert.That(test.Verdict, Is.EqualTo(Consistency.Overconfident));
        Assert.That(Sample.TestNees(1.4, 50).Verdict, Is.EqualTo(Consistency.Underconfident));
        Assert.That(Sample.TestNees(2, 1000).High, Is.EqualTo(ChiSquared.InvCDF(2000, 0.975) / 1000).Within(1e-5));
    }

    [Test]
    public void A_share_has_the_bounds_of_Clopper_and_Pearson()
    {
        var (low, high) = ConfidenceBounds.OfShare(95, 100, 0.95);

        Assert.That(new[] { low, high }, Is.EqualTo(new[] { 0.8977466223567255, 0.9800944363378281 }).Within(1e-6));
        Assert.That(ConfidenceBounds.OfShare(299, 299, 0.95).Low, Is.EqualTo(Math.Pow(0.05, 1.0 / 299)).Within(1e-6));
        Assert.That(ConfidenceBounds.OfShare(0, 10, 0.95).Low, Is.Zero);
    }

    [Test]
    public void A_percentile_is_bounded_by_order_statistics()
    {
        double[] ranks = [.. Enumerable.Range(1, 200).Select(rank => (double)rank)];

        // For Binomial(200, 0.95), P(X <= 194) = 0.938 and P(X <= 195) = 0.974; P(X <= 184) = 0.044 and P(X <= 185) = 0.078.
        Assert.That(ConfidenceBounds.OfQuantile(ranks, 0.95, 0.95), Is.EqualTo((185.0, 196.0)));
        Assert.That(ConfidenceBounds.OfQuantile(ranks.AsSpan(0, 59), 0.95, 0.95).High, Is.EqualTo(59));
        Assert.That(ConfidenceBounds.OfQuantile(ranks.AsSpan(0, 58), 0.95, 0.95).High, Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void The_bounds_hold_at_the_largest_study()
    {
        const int Runs = StudyFile.MostRuns;

        Assert.That(Sample.Margin(Math.Sqrt(Runs), Runs, 0.975), Is.EqualTo(1.959964).Within(1e-4));
        Assert.That(ConfidenceBounds.OfShare(Runs / 2, Runs, 0.95).Low, Is.EqualTo(0.5 - (1.644854 * 0.5 / Math.Sqrt(Runs))).Within(1e-6));
    }

    [Test]
    public void Influence_finds_the_shares_of_a_known_sum_even_where_correlation_is_blind()
    {
        const int Runs = 4000;
        double[] Axis(string name) => [.. Enumerable.Range(0, Runs).Select(run => new LatinHypercube(1, name, Runs)[run])];
        double[] slope = Axis("a"), vee = Axis("b"), idle = Axis("c");
        double[] Metric() => [.. slope.Zip(vee, (a, b) => a + (4 * Math.Abs(b - 0.5)))]; // variances 1/12 and 4/12
        double[] first = Metric(), second = Metric(), third = Metric();

        var (ofSlope, ofVee, ofIdle) =
            (SensitivityIndex.Of(slope, first), SensitivityIndex.Of(vee, second), SensitivityIndex.Of(idle, third));

        Assert.That(new[] { ofSlope.Share, ofVee.Share, ofIdle.Share }, Is.EqualTo(new[] { 0.2, 0.8, 0 }).Within(0.03));
        Assert.That(ofVee.Correlation, Is.Zero.Within(0.05));
        Assert.That(SensitivityIndex.Of([1, 2, 2, 4, 5, 9], [3, 1, 4, 4, 8, 7]).Correlation, Is.EqualTo(0.8088235294117647).Within(1e-12));
    }

    [Test]
    public void A_latin_hypercube_has_one_run_in_each_stratum([Values(1, 2, 7, 64, 65, 1000)] int runs)
    {
        var axis = new LatinHypercube(3, "x", runs);

        Assert.That(Enumerable.Range(0, runs).Select(run => (int)(axis[run] * runs)).Order(), Is.EqualTo(Enumerable.Range(0, runs)));
    }

    [Test]
    public void Distributions_give_their_quantiles()
    {
        Assert.That(new Distribution { Uniform = [2, 6] }.ValueAt(0.25), Is.EqualTo("3"));
        Assert.That(new Distribution { LogUniform = [1, 100] }.ValueAt(0.5), Is.EqualTo("10"));
        Assert.That(new Distribution { Normal = [1, 2] }.ValueAt(0.975), Is.EqualTo("4.91993"));
        Assert.That(new Distribution { Choice = ["gaussian", "uniform"] }.ValueAt(0.6), Is.EqualTo("uniform"));
        Assert.That(new Distribution { Uniform = [5_000_000, 5_000_001] }.ValueAt(0.125), Is.EqualTo("5000000.125"));
    }
}
