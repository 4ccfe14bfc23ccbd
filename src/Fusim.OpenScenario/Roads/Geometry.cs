using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Roads;

/// <summary>A point of a curve, with its heading in radians and its curvature, positive to the left.</summary>
internal readonly record struct Pose(Vec Position, double Heading, double Curvature = 0)
{
    /// <summary>The point at this distance to the left.</summary>
    public Vec Beside(double offset) => Position + (Vec.FromAngle(Heading).Left * offset);

    /// <summary>A pose that is given in this one's frame, in the parent's.</summary>
    public Pose Then(Pose local) =>
        new(Position + local.Position.Rotate(Vec.FromAngle(Heading)), Heading + local.Heading, local.Curvature);
}

/// <summary>A curve by its arc length, which leaves the origin along x.</summary>
internal interface IGeometry
{
    Pose At(double s);
}

/// <summary>A curve whose curvature is linear in its length: a line, an arc or a spiral.</summary>
internal sealed class Clothoid : IGeometry
{
    /// <summary>Radians. Quadrature over a turn of this size is good to far under a micrometre.</summary>
    private const double TurnBetweenKnots = 0.2;
    private const double MostTurning = 200;

    private readonly double curvature, rate, spacing;
    private readonly Vec[] knots = [default];

    /// <param name="curvature">At the start.</param>
    /// <param name="rate">Its change in a metre.</param>
    /// <param name="length">Metres.</param>
    /// <param name="at">For errors.</param>
    public Clothoid(double curvature, double rate, double length, Element at)
    {
        (this.curvature, this.rate, spacing) = (curvature, rate, length);
        if (rate == 0)
            return;
        double turning = length * Math.Max(Math.Abs(curvature), Math.Abs(curvature + (rate * length)));
        if (!(turning <= MostTurning))
            throw at.Error($"it winds through more than {MostTurning} radians. Give curvatures in 1/m.");
        knots = new Vec[1 + (int)(turning / TurnBetweenKnots)];
        spacing = length / knots.Length;
        for (int i = 1; i < knots.Length; i++)
            knots[i] = knots[i - 1] + Chord((i - 1) * spacing, i * spacing);
    }

    public Pose At(double s)
    {
        if (rate == 0)
        {
            // chord = 2 sin(κ s / 2) / κ, at half the turn
            double half = curvature * s / 2;
            return new(half == 0 ? new(s, 0) : Vec.FromAngle(half) * (s * Math.Sin(half) / half), 2 * half, curvature);
        }

        int knot = Math.Clamp((int)(s / spacing), 0, knots.Length - 1);
        return new(knots[knot] + Chord(knot * spacing, s), Heading(s), curvature + (rate * s));
    }

    private double Heading(double s) => s * (curvature + (rate * s / 2));

    private Vec Chord(double from, double to)
    {
        Vec sum = default;
        foreach (var (share, weight) in Quadrature.Points)
            sum += Vec.FromAngle(Heading(double.Lerp(from, to, share))) * weight;
        return sum * (to - from);
    }
}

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
        double curvature = tangent.Cross(new(u.Bend(p), v.Bend(p))) / Math.Max(tangent.LengthSquared * tangent.Length, 1e-18);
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

internal static class Quadrature
{
    /// <summary>Four-point Gauss-Legendre on [0, 1].</summary>
    public static readonly (double Share, double Weight)[] Points =
    [
        (0.0694318442029737, 0.1739274225687269), (0.3300094782075719, 0.3260725774312731),
        (0.6699905217924281, 0.3260725774312731), (0.9305681557970263, 0.1739274225687269),
    ];
}
