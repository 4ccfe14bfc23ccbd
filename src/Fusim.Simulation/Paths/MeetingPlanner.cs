using Fusim.Fusion;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Paths;

/// <summary>Delays or moves a target's path so that its box touches the ego's front as its <see cref="Meeting"/> asks.</summary>
internal sealed class MeetingPlanner(Stage stage, Role role, Meeting meeting)
{
    private const int MostRounds = 8;

    /// <summary>How much of its own path a target may need, in durations of the scenario. A shorter span is searched more finely.</summary>
    private static readonly double[] Horizons = [1, 4, 16];

    private readonly EgoBox box = EgoBox.Of(stage.Scenario.Ego!);
    private readonly Dimensions size = Dimensions.Of(role.Target);

    /// <summary>The role as it is, if its target is to meet nobody.</summary>
    public static Role Apply(Stage stage, Role role)
    {
        if (role.Target.Meet is not { } meeting)
            return role;
        var planner = new MeetingPlanner(stage, role, meeting);
        return meeting.Time is { } time ? planner.Moved(time) : planner.Delayed();
    }

    private Role Delayed()
    {
        // How far the target reaches towards the ego depends on their headings where they meet, and that place on the reach.
        double reach = 0, delay = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            var (egoTime, ownTime) = Crossing(reach);
            (delay, double tried, reach) = (egoTime - ownTime, reach, Reach(stage.EgoPath!.At(egoTime), role.Path.At(ownTime)));
            if (Math.Abs(reach - tried) < 1e-6)
                break;
        }

        // Times that the user stated stay; those that come from waypoints go with them.
        bool timed = role.Target.Waypoints is { Count: > 1 };
        return Shifted(delay, default) with
        {
            Appear = timed && role.Target.Appear is null ? role.Appear + delay : role.Appear,
            Leave = role.Target.Leave is null ? role.Leave + delay : role.Leave,
        };
    }

    private (double EgoTime, double OwnTime) Crossing(double reach)
    {
        double duration = stage.Scenario.Duration, start = role.Target.Waypoints?[0].Time ?? role.Appear;
        var front = new PathCrossing.Stretch(time => Before(stage.EgoPath!.At(time), reach), 0, duration);
        foreach (double horizon in Horizons)
        {
            double end = role.Target.Waypoints is [_, .., var last] ? last.Time : start + (horizon * duration);
            if (PathCrossing.Find(front, new(time => role.Path.At(time).Position, start, end)) is { } times)
                return times;
        }

        throw Refusal(
            "its path does not cross that of the ego's front within the duration. Lengthen the duration or move the path; "
            + "for a target that stands, or goes along the ego's path, give meet.time.");
    }

    private Role Moved(double time)
    {
        // On a road the shift is in the road's coordinates, so the miss is turned into them until it vanishes.
        var ego = stage.EgoPath!.At(time);
        Vec shift = default;
        for (int round = 0; round < 10 * MostRounds; round++)
        {
            var moved = Shifted(0, shift);
            var own = moved.Path.At(time);
            var miss = Before(ego, Reach(ego, own)) - own.Position;
            if (miss.Length < 1e-6)
                return moved;
            shift += miss.Unrotate(own.Heading).Rotate(moved.AsWritten.At(time).Heading);
        }

        throw Refusal("no place was found for it on this bend. Start it nearer to where it is to meet the ego.");
    }

    /// <summary>The point that lies this far ahead of the meeting's point of the ego's front.</summary>
    private Vec Before(in Movement ego, double metres) =>
        ego.Position + new Vec(box.X + (box.Length / 2) + metres, box.Y + ((meeting.Front - 0.5) * box.Width)).Rotate(ego.Heading);

    private double Reach(in Movement ego, in Movement own) =>
        RelativeBox.Reach(own.Heading.Unrotate(ego.Heading), new(size.Length / 2, size.Width / 2)).X;

    private Role Shifted(double delay, Vec shift)
    {
        var asWritten = new ShiftedPath(role.AsWritten, delay, shift);
        return role with { AsWritten = asWritten, Path = ActorPaths.InWorld(asWritten, role.Target, stage.Road) };
    }

    private SettingException Refusal(string problem) => new(
        $"targets[{stage.Scenario.Targets.ToList().IndexOf(role.Target)}].meet", $"target '{role.Target.Id}': {problem}");

    private sealed class ShiftedPath(IPath path, double delay, Vec shift) : IPath
    {
        public Movement At(double time) => path.At(time - delay).From(shift, Vec.UnitX);
    }
}
