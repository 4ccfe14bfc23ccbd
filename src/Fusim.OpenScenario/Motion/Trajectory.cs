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
