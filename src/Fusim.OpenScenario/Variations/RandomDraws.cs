using System.Globalization;
using Fusim.OpenScenario.Parameters;
using MathNet.Numerics.Distributions;

namespace Fusim.OpenScenario.Variations;

/// <summary>The test runs of a Stochastic distribution, drawn as a Latin hypercube from the file's seed.</summary>
internal static class RandomDraws
{
    private const double LargestPoissonMean = 10_000;

    public static Assignment[][] Read(Node node, Func<string, bool> isWhole)
    {
        int runs = Math.Max(0, node.Whole("numberOfTestRuns"));
        ParameterVariation.CheckCount(runs, node);
        if ((double)runs * node.Element.Children.Count > 10 * Limits.Permutations)
            throw node.Error("it draws over ten million values, the limit. Lower numberOfTestRuns.");
        var random = new Random((int)((node.OptionalNumber("randomSeed") ?? 0) % int.MaxValue));
        var columns = node.Children.Select(distribution =>
        {
            string name = Scope.Bare(distribution.Element.Text("parameterName"));
            var quantile = Quantile(distribution.Choice, isWhole(name));
            int[] strata = [.. Enumerable.Range(0, runs)];
            random.Shuffle(strata);
            return Array.ConvertAll(
                strata, stratum => new Assignment(name, quantile((stratum + random.NextDouble()) / runs), distribution.Error));
        }).ToList();
        return [.. Enumerable.Range(0, runs).Select(run => columns.Select(column => column[run]).ToArray())];
    }

    /// <summary>The value below which a share of the draws lies.</summary>
    private static Func<double, string> Quantile(Node node, bool isWhole)
    {
        if (node.Name == "ProbabilityDistributionSet")
        {
            string[] values = [.. node.Children.Select(one => one.Element.Text("value"))];
            var pick = Weighted([.. node.Children.Select(one => one.Size("weight"))], node);
            return share => values[pick(share).Index];
        }

        var number = node.Name switch
        {
            "UniformDistribution" => UniformQuantile(Range(node.Need("Range"))),
            "Histogram" => HistogramQuantile(node),
            "PoissonDistribution" => PoissonQuantile(node),
            _ => NormalQuantile(node),
        };
        return share => number(share).ToString(isWhole ? "0" : "G9", CultureInfo.InvariantCulture);
    }

    private static (double Low, double High) Range(Node? node)
    {
        var range =
            (Low: node?.Number("lowerLimit") ?? double.NegativeInfinity, High: node?.Number("upperLimit") ?? double.PositiveInfinity);
        return range.Low <= range.High ? range : throw node!.Error("lowerLimit is above upperLimit. Swap them.");
    }

    private static Func<double, double> UniformQuantile((double Low, double High) range) =>
        share => double.Lerp(range.Low, range.High, share);

    private static Func<double, double> HistogramQuantile(Node node)
    {
        var bins = node.Children.Select(bin => UniformQuantile(Range(bin.Need("Range")))).ToList();
        var pick = Weighted([.. node.Children.Select(bin => bin.Size("weight"))], node);
        return share =>
        {
            var (index, within) = pick(share);
            return bins[index](within);
        };
    }

    private static Func<double, double> PoissonQuantile(Node node)
    {
        var (mean, (low, high)) = (node.Size("expectedValue"), Range(node.Child("Range")));
        if (mean is 0 or > LargestPoissonMean)
            throw node.Error(Invariant($"give an expectedValue above 0 and up to {LargestPoissonMean:N0}."));
        var counts = Enumerable.Range(0, (int)(mean + (10 * Math.Sqrt(mean)) + 20));
        var pick = Weighted([.. counts.Select(count => count >= low && count <= high ? Poisson.PMF(mean, count) : 0)], node);
        return share => pick(share).Index;
    }

    /// <summary>A normal or log-normal distribution with this mean and variance, cut to its range.</summary>
    private static Func<double, double> NormalQuantile(Node node)
    {
        var (mean, variance, (low, high)) = (node.Number("expectedValue"), node.Size("variance"), Range(node.Child("Range")));
        bool isLog = node.Name == "LogNormalDistribution";
        if (variance == 0 || (isLog && mean <= 0))
            throw node.Error("give a positive variance and, for a log-normal distribution, a positive expectedValue.");
        if (isLog)
        {
            // σ² = ln(1 + v / m²), μ = ln m - σ² / 2
            variance = Math.Log(1 + (variance / (mean * mean)));
            (mean, low, high) = (Math.Log(mean) - (variance / 2), Math.Log(Math.Max(low, 0)), Math.Log(Math.Max(high, 0)));
        }

        double sigma = Math.Sqrt(variance), from = Normal.CDF(0, 1, (low - mean) / sigma), to = Normal.CDF(0, 1, (high - mean) / sigma);
        if (!(to - from > 1e-12))
            throw node.Error("next to none of the distribution lies in its range. Widen the range.");
        return share =>
        {
            double deviate = Normal.InvCDF(0, 1, Math.Clamp(double.Lerp(from, to, share), 1e-15, 1 - 1e-15));
            double value = Math.Clamp(mean + (sigma * deviate), low, high);
            return isLog ? Math.Exp(value) : value;
        };
    }

    /// <summary>Finds the item that a share of the total weight falls in, and how far into it.</summary>
    private static Func<double, (int Index, double Within)> Weighted(double[] weights, Node at)
    {
        double total = 0;
        double[] starts = Array.ConvertAll(weights, weight => (total += weight) - weight);
        int last = Array.FindLastIndex(weights, weight => weight > 0);
        if (last < 0)
            throw at.Error("nothing in it has any weight. Give a value a positive one.");
        return share =>
        {
            int i = Math.Clamp(Simulation.Paths.Sorted.Floor(starts, share * total), 0, last);
            return (i, ((share * total) - starts[i]) / weights[i]);
        };
    }
}
