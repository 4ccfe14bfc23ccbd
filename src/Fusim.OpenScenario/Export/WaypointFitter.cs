using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;
using Fusim.Simulation;
using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Export;

/// <summary>
/// Chooses few waypoints whose spline stays on the played path. It asks the simulator's own spline, and halves each segment that strays.
/// </summary>
internal static class WaypointFitter
{
    /// <summary>Metres, metres a second and radians.</summary>
    private const double PositionTolerance = 0.002, VelocityTolerance = 0.03, HeadingTolerance = 0.001;

    /// <summary>Metres a second. A change of velocity by more within a step, at over 5 g, is a jump and no acceleration.</summary>
    private const double Jump = 0.5;

    /// <param name="appearance">The samples of the reference point.</param>
    /// <param name="point">The point to follow, in the entity's own axes.</param>
    public static List<Waypoint> Fit(Appearance appearance, Vec point)
    {
        var samples = appearance.Samples;
        var (positions, headings) = (new Vec[samples.Count], new double[samples.Count]);
        foreach (var (i, sample) in samples.Index())
        {
            positions[i] = sample.Position + point.Rotate(Vec.FromAngle(sample.Heading));
            headings[i] = i == 0 ? Angles.Between(0, sample.Heading) : headings[i - 1] + Angles.Between(headings[i - 1], sample.Heading);
        }

        Vec[] velocities = [.. samples.Select((sample, i) => Velocity(positions, i, Vec.FromAngle(sample.Heading) * sample.Speed))];
        double Time(int i) => (double)(appearance.FirstTick + i) / Play.StepsPerSecond;
        Waypoint At(int i) => new()
        {
            Time = Time(i),
            X = Round(positions[i].X, 5),
            Y = Round(positions[i].Y, 5),
            Vx = Round(velocities[i].X, 4),
            Vy = Round(velocities[i].Y, 4),
            YawDeg = Round(double.RadiansToDegrees(Angles.Between(0, headings[i])), 4),
        };

        for (List<int> knots = [.. ((int[])[0, samples.Count - 1]).Distinct()]; ;)
        {
            var waypoints = knots.ConvertAll(At);
            var path = knots.Count > 1 ? new WaypointPath(waypoints, canReverse: true) : null;
            bool Strays(int i) => path!.At(Time(i)) is var at
                && ((at.Position - positions[i]).Length > PositionTolerance || (at.Velocity - velocities[i]).Length > VelocityTolerance
                    || Math.Abs(Angles.Between(at.Heading.Angle, headings[i])) > HeadingTolerance);

            List<int> finer = [0];
            foreach (var (from, to) in knots.Zip(knots.Skip(1)))
            {
                if (Enumerable.Range(from + 1, to - from - 1).Any(Strays))
                    finer.Add((from + to) / 2);
                finer.Add(to);
            }

            if (finer.Count == knots.Count)
                return waypoints;
            knots = finer;
        }
    }

    /// <summary>Adding zero turns -0 into 0.</summary>
    public static double Round(double value, int decimals) => Math.Round(value, decimals) + 0.0;

    /// <summary>The central difference or, beside a jump, the side that agrees with the stated velocity.</summary>
    private static Vec Velocity(Vec[] positions, int i, Vec stated)
    {
        Vec Chord(int from) => (positions[from + 1] - positions[from]) * Play.StepsPerSecond;
        if (positions.Length < 3 || (stated == default && positions[Math.Max(i - 1, 0)] == positions[i]))
            return stated;
        int middle = Math.Clamp(i, 1, positions.Length - 2);
        var (before, after) = (Chord(middle - 1), Chord(middle));
        if ((after - before).Length <= Jump)
            return ((before + after) * 0.5) + ((after - before) * (i - middle));
        var nearer = (before - stated).Length < (after - stated).Length ? before : after;
        return (nearer - stated).Length <= Math.Max(Jump, stated.Length) ? nearer : stated;
    }
}
