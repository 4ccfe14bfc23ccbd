using Fusim.Simulation.Paths;

namespace Fusim.Studies.Fitting;

/// <summary>
/// Finds each value's noise from errors across sides. Sides that lie at different angles tell the values of position apart. The errors
/// are taken as a mixture of normal ones and of scenery spread evenly over the gate, and fitted by expectation-maximisation.
/// </summary>
internal static class SideNoise
{
    private const int Rounds = 15;

    /// <summary>Starts from the sigmas of the round before, and keeps them for a position that the errors do not determine.</summary>
    public static NoiseModel Fit(List<SideError> errors, double[] before)
    {
        // across = l₀ e₀ + l₁ e₁, so its mean is linear in the biases, and its variance in the variances.
        Vec variance = Squares(new(before[0], before[1])), bias = default;
        double share = 0.9;
        (SideError Error, double Responsibility)[] weighted = [];
        double VarianceOf(SideError error) => Squares(error.Jacobian).Dot(variance) + 1e-8;
        double Square(SideError error) => Math.Pow(error.Across - error.Jacobian.Dot(bias), 2);
        double Density(SideError error) =>
            share * Math.Exp(-Square(error) / VarianceOf(error) / 2) / Math.Sqrt(Math.Tau * VarianceOf(error));

        for (int round = 0; round < Rounds; round++)
        {
            weighted = [.. errors.Select(error => (error, Density(error) / (Density(error) + ((1 - share) / (2 * error.Reach)))))];
            share = Math.Min(weighted.Average(one => one.Responsibility), 0.999);
            bias = Regress(weighted.Select(one => (one.Error.Jacobian, one.Error.Across, one.Responsibility / VarianceOf(one.Error))))
                ?? default;
            var rows = weighted.Select(one =>
                (Squares(one.Error.Jacobian), Square(one.Error), one.Responsibility / Math.Pow(VarianceOf(one.Error), 2)));
            if (Regress(rows) is var (first, second))
                variance = new(Math.Max(first, variance.X / 2), Math.Max(second, variance.Y / 2));
        }

        // A range rate is compared at the measured bearing, which adds an error of its own.
        var third = before.Length > 2
            ? Moments(weighted, error => (error.Third, error.BearingCoupling * error.BearingCoupling * variance.Y), before[2])
            : default;
        var fourth = before.Length > 3 ? Moments(weighted, error => (error.Fourth, 0), before[3]) : default;
        double[] biases = [bias.X, bias.Y, third.Mean, fourth.Mean], variances = [variance.X, variance.Y, third.Variance, fourth.Variance];
        return new(biases[..before.Length], Array.ConvertAll(variances[..before.Length], Math.Sqrt), 0);
    }

    private static Vec Squares(Vec vector) => new(vector.X * vector.X, vector.Y * vector.Y);

    /// <summary>
    /// The mean and variance of values that each carry a known added variance, which is subtracted and lowers their weight. NaN if there
    /// are no values.
    /// </summary>
    private static (double Mean, double Variance) Moments(
        (SideError Error, double Responsibility)[] weighted, Func<SideError, (double Value, double Added)> pick, double sigma)
    {
        var known = (
            from one in weighted
            let item = pick(one.Error)
            where !double.IsNaN(item.Value)
            select (item.Value, item.Added, Weight: one.Responsibility / Math.Pow((sigma * sigma) + item.Added + 1e-8, 2))).ToList();
        double total = known.Sum(one => one.Weight), mean = known.Sum(one => one.Weight * one.Value) / total;
        return (mean, Math.Max(known.Sum(one => one.Weight * (Math.Pow(one.Value - mean, 2) - one.Added)) / total, 0));
    }

    /// <summary>Weighted least squares for two unknowns; null if the rows cannot tell them apart.</summary>
    private static Vec? Regress(IEnumerable<(Vec Row, double Value, double Weight)> rows)
    {
        double xx = 0, xy = 0, yy = 0;
        Vec sum = default;
        foreach (var (row, value, weight) in rows)
        {
            (xx, xy, yy) = (xx + (weight * row.X * row.X), xy + (weight * row.X * row.Y), yy + (weight * row.Y * row.Y));
            sum += row * (weight * value);
        }

        double determinant = (xx * yy) - (xy * xy);
        return determinant > 1e-3 * xx * yy ? new Vec((yy * sum.X) - (xy * sum.Y), (xx * sum.Y) - (xy * sum.X)) * (1 / determinant) : null;
    }
}
