using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Roads;

/// <summary>A curve u(p), v(p) of two cubics. A table turns arc length into p.</summary>
internal sealed class CubicCurve : IGeometry
{
    private const int Pieces = 64;

    private readonly Cubic u, v;
    private readonly double step, scale = 1;
    private readonly double[] lengths = new double[Pieces + 1];

    /// <param name="u">Along x.</param>
    /// <param name="v">Along y.</param>
    /// <param name="end">The last p.</param>
    /// <param name="length">The s that stands for the last p; null if s is the true length, which may stop short of it.</param>
    public CubicCurve(Cubic u, Cubic v, double end, double? length)
    {
        (this.u, this.v, step) = (u, v, end / Pieces);
        for (int i = 0; i < Pieces; i++)
            lengths[i + 1] = lengths[i] + Length(i * step, (i + 1) * step);
        scale = lengths[^1] / length ?? 1;
    }

    public bool IsPoint => !(lengths[^1] > 0);

    public Pose At(double s)
    {
        s *= scale;
        int piece = Math.Clamp(Sorted.Floor(lengths, s), 0, Pieces - 1);
        double from = piece * step, p = from + (step * (s - lengths[piece]) / (lengths[piece + 1] - lengths[piece]));
        p -= (lengths[piece] + Length(from, p) - s) / Math.Max(Tangent(p).Length, 1e-9);

        // κ = (u' v'' - v' u'') / |(u', v')|³
        var tangent = Tangent(p);
        double curvature = tangent.Cross(new(u.SecondDerivative(p), v.SecondDerivative(p)))
            / Math.Max(tangent.LengthSquared * tangent.Length, 1e-18);
        return new(new(u.Value(p), v.Value(p)), tangent.Angle, curvature);
    }

    private Vec Tangent(double p) => new(u.Slope(p), v.Slope(p));

    private double Length(double from, double to)
    {
        double sum = 0;
        foreach (var (share, weight) in Quadrature.Points)
            sum += Tangent(double.Lerp(from, to, share)).Length * weight;
        return sum * (to - from);
    }
}
