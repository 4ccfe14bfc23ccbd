using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>The ground that the ego, the obstacles and the targets placed so far take up, moment by moment.</summary>
internal sealed class Clearance
{
    /// <summary>Seconds between the moments that are compared, and from the start to the last of them.</summary>
    private const double Step = 0.1, Horizon = 600;

    /// <summary>Metres that boxes keep from each other.</summary>
    private const double Gap = 0.3;

    private readonly int moments;
    private readonly Sweep? ego;
    private readonly List<Sweep> taken = [];

    public Clearance(RunSetup setup)
    {
        moments = MomentsIn(setup.Scenario.Duration);
        foreach (var obstacle in setup.Obstacles)
            taken.Add(new([(obstacle.Movement.Position, obstacle.Movement.Heading)], obstacle.Size, 0, moments));
        if (setup.EgoPath is not { } path)
            return;
        var box = EgoBox.Of(setup.Scenario.Ego!);
        ego = Follow(path, new(box.Length, box.Width, 0), 0, double.PositiveInfinity, new(box.X, box.Y));
    }

    public static int MomentsIn(double duration) => 1 + (int)Math.Ceiling(Math.Min(duration, Horizon) / Step);

    public bool IsClearOfEgo(ScriptedTarget scripted) => ego is null || !ego.Meets(Follow(scripted));

    public void Add(ScriptedTarget scripted) => taken.Add(Follow(scripted));

    /// <summary>Adds a target if it keeps clear of the obstacles and the targets.</summary>
    public bool TryAdd(ScriptedTarget scripted)
    {
        var sweep = Follow(scripted);
        if (taken.Exists(sweep.Meets))
            return false;
        taken.Add(sweep);
        return true;
    }

    private Sweep Follow(ScriptedTarget scripted) => Follow(scripted.Path, Dimensions.Of(scripted.Target), scripted.Appear, scripted.Leave);

    private Sweep Follow(IPath path, Dimensions size, double appear, double leave, Vec centre = default)
    {
        int first = (int)Math.Clamp(Math.Floor(appear / Step), 0, moments), end = (int)Math.Clamp((leave / Step) + 1, first, moments);
        var poses = Enumerable.Range(first, end - first).Select(moment => path.At(moment * Step));
        return new([.. poses.Select(pose => (pose.Position + centre.Rotate(pose.Heading), pose.Heading))], size, first, end);
    }

    /// <summary>A box at each moment from the first until the end. It stays at its last pose.</summary>
    private sealed record Sweep((Vec Position, Vec Heading)[] Poses, Dimensions Size, int First, int End)
    {
        public bool Meets(Sweep other)
        {
            double reach = ((Size.Length + Size.Width + other.Size.Length + other.Size.Width) / 2) + (2 * Gap);
            for (int moment = Math.Max(First, other.First); moment < Math.Min(End, other.End); moment++)
            {
                var (own, others) = (At(moment), other.At(moment));
                var between = others.Position - own.Position;
                bool Separates(Vec axis) =>
                    Math.Abs(between.Dot(axis)) > HalfExtent(own.Heading, axis) + other.HalfExtent(others.Heading, axis) + Gap;

                if (between.LengthSquared < reach * reach && !Separates(own.Heading) && !Separates(own.Heading.Left)
                    && !Separates(others.Heading) && !Separates(others.Heading.Left))
                    return true;
            }

            return false;
        }

        private (Vec Position, Vec Heading) At(int moment) => Poses[Math.Min(moment - First, Poses.Length - 1)];

        private double HalfExtent(Vec heading, Vec axis) =>
            ((Size.Length * Math.Abs(heading.Dot(axis))) + (Size.Width * Math.Abs(heading.Cross(axis)))) / 2;
    }
}
