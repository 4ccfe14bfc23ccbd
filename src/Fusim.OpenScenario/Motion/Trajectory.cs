using Fusim.OpenScenario.Roads;
using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Motion;

/// <param name="Distance">Metres from the start.</param>
/// <param name="Position">On the map.</param>
/// <param name="Tangent">The direction in which the line runs.</param>
/// <param name="Heading">The direction in which its follower faces.</param>
/// <param name="IsHeadingGiven">Whether the scenario states that, so that it holds in reverse too.</param>
internal readonly record struct TrajectoryPoint(double Distance, Vec Position, double Tangent, double Heading, bool IsHeadingGiven = false);

/// <summary>A line through at least two knots, which may have times. Unless it is closed, it goes straight on beyond its ends.</summary>
internal abstract class Trajectory(double[] distances, double[]? times)
{
    public double Length => distances[^1];

    public bool IsClosed { get; set; }

    public double[]? Times => times;

    protected double[] Distances => distances;

    public TrajectoryPoint At(double distance)
    {
        if (IsClosed && Length > 0)
            distance -= Length * Math.Floor(distance / Length);
        double within = Math.Clamp(distance, 0, Length);
        var (segment, share) = Find(distances, within);
        var point = At(segment, share);
        return point with { Distance = distance, Position = point.Position + (Vec.FromAngle(point.Tangent) * (distance - within)) };
    }

    /// <summary>It waits at the start before its first time, and keeps its last speed after its last.</summary>
    public TrajectoryPoint AtTime(double time)
    {
        var (segment, share) = Find(times!, Math.Max(time, times![0]));
        return share > 1 ? At(double.Lerp(distances[segment], distances[segment + 1], share)) : At(segment, share);
    }

    public double TimeAt(double distance)
    {
        var (segment, share) = Find(distances, distance);
        return distance <= 0 ? times![0] : double.Lerp(times![segment], times[segment + 1], share);
    }

    protected abstract TrajectoryPoint At(int segment, double share);

    protected static double[] Accumulate(IReadOnlyList<Vec> points)
    {
        double[] sums = new double[points.Count];
        for (int i = 1; i < sums.Length; i++)
            sums[i] = sums[i - 1] + (points[i] - points[i - 1]).Length;
        return sums;
    }

    private static (int Segment, double Share) Find(double[] knots, double key)
    {
        int segment = Math.Clamp(Sorted.Floor(knots, key), 0, knots.Length - 2);
        double span = knots[segment + 1] - knots[segment];
        return (segment, span > 0 ? (key - knots[segment]) / span : 1);
    }
}

/// <summary>
/// Straight segments. Stated headings are joined linearly; elsewhere it faces along the line, and turns near each corner.
/// </summary>
internal sealed class Polyline : Trajectory
{
    /// <summary>Metres before and after a corner over which the heading turns.</summary>
    private const double CornerReach = 2;

    private readonly Spot[] vertices;
    private readonly double[] tangents;

    public Polyline(Spot[] vertices, double[]? times)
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

/// <summary>A curve through close poses, joined by cubics.</summary>
internal sealed class SmoothCurve(Pose[] poses, double[] distances, double[]? times) : Trajectory(distances, times)
{
    public SmoothCurve(Pose[] poses, double[]? times)
        : this(poses, Accumulate([.. poses.Select(pose => pose.Position)]), times)
    {
    }

    protected override TrajectoryPoint At(int segment, double share)
    {
        var (from, to) = (poses[segment], poses[segment + 1]);
        double length = Distances[segment + 1] - Distances[segment], rest = 1 - share;

        // Hermite: p = p0 + u² (3 - 2u) (p1 - p0) + L u (1 - u) ((1 - u) t0 - u t1)
        var position = from.Position + ((to.Position - from.Position) * (share * share * (3 - (2 * share))))
            + (((Vec.FromAngle(from.Heading) * rest) - (Vec.FromAngle(to.Heading) * share)) * (length * share * rest));
        double heading = Angles.Lerp(from.Heading, to.Heading, share);
        return new(Distances[segment] + (share * length), position, heading, heading);
    }
}
