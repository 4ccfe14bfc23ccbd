using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Motion;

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
