namespace Fusim.OpenScenario.Motion;

/// <summary>
/// Straight segments. Stated headings are joined linearly; elsewhere it faces along the line, and turns near each corner.
/// </summary>
internal sealed class Polyline : Trajectory
{
    /// <summary>Metres before and after a corner over which the heading turns.</summary>
    private const double CornerReach = 2;

    private readonly Location[] vertices;
    private readonly double[] tangents;

    public Polyline(Location[] vertices, double[]? times)
        : base(Accumulate([.. vertices.Select(vertex => vertex.Position)]), times)
    {
        this.vertices = vertices;
        var chords = vertices.Zip(vertices.Skip(1), (from, to) => to.Position - from.Position).ToList();

        // A segment of no length, which is a wait, keeps the direction before it.
        double tangent = chords.FindIndex(chord => chord.Length > 1e-9) is var first and >= 0 ? chords[first].Angle : vertices[0].Heading;
        tangents = [.. chords.Select(chord => tangent = chord.Length > 1e-9 ? chord.Angle : tangent)];
    }

    protected override TrajectoryPoint At(int segment, double share)
    {
        var (from, to, tangent) = (vertices[segment], vertices[segment + 1], tangents[segment]);
        double length = Span(segment);
        double heading = Angles.Lerp(from.IsHeadingGiven ? from.Heading : tangent, to.IsHeadingGiven ? to.Heading : tangent, share)
            - (CornerTurn(segment, share * length) / 2) + (CornerTurn(segment + 1, (1 - share) * length) / 2);
        return new(
            Distances[segment] + (share * length), from.Position + ((to.Position - from.Position) * share), tangent, heading,
            from.IsHeadingGiven || to.IsHeadingGiven);
    }

    private double Span(int segment) => Distances[segment + 1] - Distances[segment];

    /// <summary>The turn at a vertex, fading with the distance from it.</summary>
    private double CornerTurn(int vertex, double away)
    {
        if (vertex == 0 || vertex == tangents.Length || vertices[vertex].IsHeadingGiven)
            return 0;
        double reach = Math.Min(CornerReach, Math.Min(Span(vertex - 1), Span(vertex)) / 2);
        return away < reach ? Angles.Between(tangents[vertex - 1], tangents[vertex]) * (1 - (away / reach)) : 0;
    }
}
