namespace Fusim.Simulation.Paths;

/// <summary>
/// A cubic spline through at least two knots. The slope may be given at any; elsewhere the second derivative is continuous.
/// </summary>
internal sealed class Spline
{
    private readonly double[] times, values, slopes;

    /// <param name="times">Rising.</param>
    /// <param name="values">One for each time.</param>
    /// <param name="givenSlope">The slope at a knot, or null to leave it free.</param>
    public Spline(double[] times, double[] values, Func<int, double?> givenSlope)
    {
        (this.times, this.values, slopes) = (times, values, new double[times.Length]);

        // With a = 1/h[i-1] and b = 1/h[i], zero beyond the ends: a m[i-1] + 2 (a + b) m[i] + b m[i+1] = 3 (a² dy[i-1] + b² dy[i])
        int last = times.Length - 1;
        double[] upper = new double[times.Length];
        for (int i = 0; i <= last; i++)
        {
            if (givenSlope(i) is { } given)
            {
                slopes[i] = given;
                continue;
            }

            int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, last);
            double a = i > 0 ? 1 / (times[i] - times[before]) : 0, b = i < last ? 1 / (times[after] - times[i]) : 0;
            double right = 3 * ((a * a * (values[i] - values[before])) + (b * b * (values[after] - values[i])));
            double pivot = (2 * (a + b)) - (a * upper[before]);
            (upper[i], slopes[i]) = (b / pivot, (right - (a * slopes[before])) / pivot);
        }

        for (int i = last - 1; i >= 0; i--)
            slopes[i] -= upper[i] * slopes[i + 1];
    }

    public (double Value, double Slope, double Bend) At(int segment, double time)
    {
        double span = times[segment + 1] - times[segment], t = time - times[segment];
        double mean = (values[segment + 1] - values[segment]) / span, first = slopes[segment], second = slopes[segment + 1];
        double square = ((3 * mean) - (2 * first) - second) / span, cube = (first + second - (2 * mean)) / (span * span);
        return (
            values[segment] + (t * (first + (t * (square + (t * cube))))),
            first + (t * ((2 * square) + (3 * t * cube))),
            (2 * square) + (6 * t * cube));
    }
}
