using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Motion;

/// <summary>The basis of a non-uniform rational B-spline.</summary>
internal sealed class Nurbs(int order, double[] knots, double[] weights)
{
    /// <summary>The control points' values at a share of the knots' range, by de Boor's algorithm.</summary>
    public double Blend(double[] values, double share)
    {
        int degree = order - 1;
        double u = double.Lerp(knots[degree], knots[weights.Length], Math.Clamp(share, 0, 1));
        int span = Math.Clamp(Sorted.Floor(knots, u), degree, weights.Length - 1);
        while (span > degree && knots[span] == knots[span + 1])
            span--;

        // Each entry is (w x, w), so that the blend of both gives the rational curve.
        Span<Vec> row = stackalloc Vec[order];
        for (int j = 0; j < order; j++)
            row[j] = new Vec(values[span - degree + j], 1) * weights[span - degree + j];
        for (int level = 1; level < order; level++)
        {
            for (int j = degree; j >= level; j--)
            {
                double low = knots[span - degree + j], high = knots[span + 1 + j - level];
                row[j] = row[j - 1] + ((row[j] - row[j - 1]) * (high > low ? (u - low) / (high - low) : 0));
            }
        }

        return row[degree].X / row[degree].Y;
    }
}
