using Fusim.Fusion;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Paths;

/// <summary>Delays or moves a target's path so that its box touches the ego's front as its <see cref="Meeting"/> asks.</summary>
internal sealed class MeetingPlanner(RunSetup setup, ScriptedTarget scripted, Meeting meeting)
{
    private const int MostRounds = 8;

    /// <summary>How much of its own path a target may need, in durations of the scenario. A shorter span is searched more finely.</summary>
    private static readonly double[] Horizons = [1, 4, 16];

    private readonly EgoBox box = EgoBox.Of(setup.Scenario.Ego!);
    private readonly Dimensions size = Dimensions.Of(scripted.Target);

    /// <summary>A target with no meeting is returned unchanged.</summary>
    public static ScriptedTarget Apply(RunSetup setup, ScriptedTarget scripted)
    {
        if (scripted.Target.Meet is not { } meeting)
            return scripted;
        var planner = new MeetingPlanner(setup, scripted, meeting);
        return meeting.Time is { } time ? planner.Moved(time) : planner.Delayed();
    }

    private ScriptedTarget Delayed()
    {
        // Fixed-point iteration: how far the target's box reaches towards the ego depends on their headings at the meeting,
        // and the place of the meeting depends on that reach.
        double reach = 0, delay = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            var (egoTime, ownTime) = Crossing(reach);
            (delay, double tried, reach) = (egoTime - ownTime, reach, Reach(setup.EgoPath!.At(egoTime), scripted.Path.At(ownTime)));
            if (Math.Abs(reach - tried) < 1e-6)
                break;
        }

        // Times to appear and leave that the user gave are kept. Those taken from the waypoints are delayed too.
        bool timed = scripted.Target.Waypoints is { Count: > 1 };
        return Shifted(delay, default) with
        {
            Appear = timed && scripted.Target.Appear is null ? scripted.Appear + delay : scripted.Appear,
            Leave = scripted.Target.Leave is null ? scripted.Leave + delay : scripted.Leave,
        };
    }

    private (double EgoTime, double OwnTime) Crossing(double reach)
    {
        double duration = setup.Scenario.Duration, start = scripted.Target.Waypoints?[0].Time ?? scripted.Appear;
        var front = new PathCrossing.TimedCurve(time => Before(setup.EgoPath!.At(time), reach), 0, duration);
        foreach (double horizon in Horizons)
        {
            double end = scripted.Target.Waypoints is [_, .., var last] ? last.Time : start + (horizon * duration);
            if (PathCrossing.Find(front, new(time => scripted.Path.At(time).Position, start, end)) is { } times)
                return times;
        }

        throw Refusal(
            "its path does not cross that of the ego's front within the duration. Lengthen the duration or move the path; "
            + "for a target that stands, or goes along the ego's path, give meet.time.");
    }

    private ScriptedTarget Moved(double time)
    {
        // On a road the shift is in road coordinates, so the remaining error is rotated into them and added until it vanishes.
        var ego = setup.EgoPath!.At(time);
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

    private ScriptedTarget Shifted(double delay, Vec shift)
    {
        var asWritten = new ShiftedPath(scripted.AsWritten, delay, shift);
        return scripted with { AsWritten = asWritten, Path = ActorPaths.InWorld(asWritten, scripted.Target, setup.Road) };
    }

    private SettingException Refusal(string problem)
    {
        // By id, since a varied target is a changed copy of the scenario's.
        int index = setup.Scenario.Targets.ToList().FindIndex(target => target.Id == scripted.Target.Id);
        return new($"targets[{index}].meet", $"target '{scripted.Target.Id}': {problem}");
    }

    private sealed class ShiftedPath(IPath path, double delay, Vec shift) : IPath
    {
        public Movement At(double time) => path.At(time - delay).From(shift, Vec.UnitX);
    }
}
