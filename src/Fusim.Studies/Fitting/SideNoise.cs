using Fusim.Simulation.Paths;
using MathNet.Numerics.Statistics;

namespace Fusim.Studies.Fitting;

/// <summary>Finds each value's noise from errors across sides. Sides that lie at different angles tell the values of position apart.</summary>
internal static class SideNoise
{
    private const int Rounds = 5;

    /// <summary>The sigmas of a round before weight the errors, and stay for a value that the errors say nothing of.</summary>
    public static NoiseModel Fit(List<SideError> errors, double[] before)
    {
        // across = l₀ e₀ + l₁ e₁, so its mean is linear in the biases, and its variance in the variances.
        Vec variance = new(before[0] * before[0], before[1] * before[1]), bias = default;
        for (int round = 0; round < Rounds; round++)
        {
            double Spread(SideError error) => Squares(error.Leverage).Dot(variance) + 1e-8;

            bias = Regress(errors.Select(error => (error.Leverage, error.Across, 1 / Spread(error)))) ?? default;
            var found = Regress(errors.Select(error =>
                (Squares(error.Leverage), Math.Pow(error.Across - error.Leverage.Dot(bias), 2), Math.Pow(Spread(error), -2))));
            variance = found is var (first, second) ? new(Math.Max(first, variance.X / 10), Math.Max(second, variance.Y / 10)) : variance;
        }

        var (third, fourth) = (errors.FindAll(error => !double.IsNaN(error.Third)), errors.FindAll(error => !double.IsNaN(error.Fourth)));

        // A range rate is compared at the measured bearing, which adds its own error; those that it adds least to count most.
        double Weight(SideError error) => Math.Pow((before[2] * before[2]) + (error.Swing * error.Swing * variance.Y) + 1e-8, -2);
        double thirdBias = third.Select(error => error.Third).Mean();
        double thirdVariance = third.Sum(error => Weight(error) * (Math.Pow(error.Third - thirdBias, 2) - (error.Swing * error.Swing * variance.Y)))
            / third.Sum(Weight);
        double[] biases = [bias.X, bias.Y, thirdBias, fourth.Select(error => error.Fourth).Mean()];
        double[] variances = [variance.X, variance.Y, Math.Max(thirdVariance, 0), fourth.Select(error => error.Fourth).Variance()];
        return new(biases[..before.Length], Array.ConvertAll(variances[..before.Length], Math.Sqrt), 0);
    }

    private static Vec Squares(Vec vector) => new(vector.X * vector.X, vector.Y * vector.Y);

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
