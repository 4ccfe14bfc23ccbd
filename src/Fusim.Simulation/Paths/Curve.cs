using System.Runtime.InteropServices;

namespace Fusim.Simulation.Paths;

/// <summary>A point of a curve. The sharpness is the curvature's rate of change along it.</summary>
internal readonly record struct CurvePoint(Vec Position, Vec Tangent, double Curvature, double Sharpness);

/// <summary>Straights, arcs and clothoids, end to end from the origin along x, so that the curvature never jumps.</summary>
internal sealed class Curve
{
    /// <summary>The most radians between knots. Within it, the series and the quadrature below err by under 1e-8 of the length.</summary>
    private const double KnotAngle = 0.05;

    private readonly List<double> distances = [];
    private readonly List<CurvePoint> knots = [];

    public double Length { get; private set; }

    public CurvePoint End { get; private set; } = new(default, Vec.UnitX, 0, 0);

    public CurvePoint At(double distance)
    {
        int knot = Math.Max(Sorted.Floor(CollectionsMarshal.AsSpan(distances), distance), 0);
        return Follow(knots[knot], distance - distances[knot]);
    }

    public Curve AddStraight(double length) => Add(length, 0, 0);

    /// <summary>Adds an eased bend that, up to half a circle, ends where the circular arc of this radius would.</summary>
    public Curve AddBend(double angle, double radius)
    {
        double matched = Math.Min(Math.Abs(angle), Math.PI);
        double easedChord = new Curve().AddEased(matched, 1).End.Position.Length;
        return AddEased(angle, radius * 2 * Math.Sin(matched / 2) / easedChord);
    }

    public Curve AddBendOfLength(double angle, double length) => AddEased(angle, length / (Math.Abs(angle) + (2 * EaseAngle(angle))));

    /// <summary>The radians turned while the curvature builds up, and again while it dies away.</summary>
    private static double EaseAngle(double angle) => Math.Min(Math.Abs(angle) / 6, 0.15);

    private static CurvePoint Follow(in CurvePoint knot, double distance)
    {
        var (curvature, sharpness) = (knot.Curvature, knot.Sharpness);
        if (curvature == 0 && sharpness == 0)
            return knot with { Position = knot.Position + (knot.Tangent * distance) };

        Vec Tangent(double s) => SmallTurn(s * (curvature + (sharpness * s / 2)));

        // position = integral of the tangent, by three-point Gauss-Legendre
        double half = distance / 2, spread = half * Math.Sqrt(0.6);
        var chord = (((Tangent(half - spread) + Tangent(half + spread)) * 5) + (Tangent(half) * 8)) * (half / 9);
        var position = knot.Position + chord.Rotate(knot.Tangent);
        return new(position, Tangent(distance).Rotate(knot.Tangent), curvature + (sharpness * distance), sharpness);
    }

    private static Vec SmallTurn(double angle)
    {
        double square = angle * angle;
        return new(
            1 + (square * ((-1.0 / 2) + (square * ((1.0 / 24) - (square * (1.0 / 720)))))),
            angle * (1 + (square * ((-1.0 / 6) + (square * ((1.0 / 120) - (square * (1.0 / 5040))))))));
    }

    private Curve AddEased(double angle, double tightestRadius)
    {
        double ease = 2 * EaseAngle(angle) * tightestRadius, curvature = Math.Sign(angle) / tightestRadius;
        int mostKnots = knots.Count + 3 + (int)((Math.Abs(angle) + (2 * EaseAngle(angle))) / KnotAngle);
        knots.EnsureCapacity(mostKnots);
        distances.EnsureCapacity(mostKnots);
        return Add(ease, 0, curvature).Add((Math.Abs(angle) * tightestRadius) - ease, curvature, curvature).Add(ease, curvature, 0);
    }

    private Curve Add(double length, double fromCurvature, double toCurvature)
    {
        int steps = 1 + (int)(length * Math.Max(Math.Abs(fromCurvature), Math.Abs(toCurvature)) / KnotAngle);
        End = End with { Curvature = fromCurvature, Sharpness = (toCurvature - fromCurvature) / length };
        for (int i = 0; i < steps; i++)
        {
            distances.Add(Length);
            knots.Add(End);
            End = Follow(End, length / steps);
            Length += length / steps;
        }

        return this;
    }
}
