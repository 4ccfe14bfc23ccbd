namespace Fusim.OpenScenario.Roads;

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
    /// <param name="at">The element that errors point to.</param>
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
