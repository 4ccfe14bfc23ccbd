using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Actions;

/// <summary>
/// SpeedProfileAction. The speed goes linearly from entry to entry. In the mode "follow" the slopes keep within the limits, and each corner
/// is rounded at the greatest jerk allowed.
/// </summary>
internal sealed class SpeedProfile : Activity
{
    private readonly Entity entity;
    private readonly Entity? reference;
    private readonly Play play;
    private readonly Element element;
    private readonly List<Corner> corners = [];
    private readonly double first, end;
    private int steps;

    public SpeedProfile(Node node, Entity entity, Play play)
    {
        (this.entity, this.play, element) = (entity, play, node.Element);
        reference = node.Element["entityRef"] is null ? null : play.Entities.One(node);
        bool follows = node.Option<Mode>("followingMode") == Mode.Follow;
        var stated = node.Child("DynamicConstraints") is { } given ? Performance.Read(given)
            : follows ? entity.Definition.Performance : null;
        var limits = follows ? stated! : Performance.Read(null);

        double time = 0, speed = first = entity.Speed - (reference?.Speed ?? 0), slope = 0;
        foreach (var entry in node.All("SpeedProfileEntry"))
        {
            double change = Math.Clamp(entry.Number("speed"), -limits.Speed, limits.Speed) - speed;
            double Quickest(Performance? by) =>
                change == 0 || by is null ? 0 : Math.Abs(change) / (change > 0 ? by.Acceleration : by.Deceleration);
            double span = entry.OptionalSize("time") is { } seconds ? Math.Max(seconds, Quickest(limits)) : Quickest(stated);
            if (!double.IsFinite(span))
                throw entry.Error("its speed cannot be reached with an acceleration limited to zero. Raise the limit.");
            if (span == 0 && change == 0)
                continue;

            // A jump is a slope within one step.
            span = Math.Max(span, Play.Step);
            AddCorner(time, (change / span) - slope, limits);
            (time, speed, slope) = (time + span, speed + change, change / span);
        }

        AddCorner(time, -slope, limits);
        DelayStart();
        end = corners.Select(corner => corner.Time + (corner.Width / 2)).Append(time).Max();
    }

    private enum Mode
    {
        Position,
        Follow,
    }

    public override bool EndsByTheClock => true;

    public override void BeforeMove()
    {
        play.Spend(corners.Count, element);
        double time = ++steps * Play.Step, speed = first + (reference?.Speed ?? 0);
        foreach (var (middle, change, width) in corners)
        {
            // The ramp max(0, x), with a parabola in place of its corner.
            double x = time - middle;
            speed += change * (x >= width / 2 ? x : x <= -width / 2 ? 0 : (x + (width / 2)) * (x + (width / 2)) / (2 * width));
        }

        entity.NextSpeed = Math.Round(speed, 9);
        if (time >= end - 1e-9)
            Finish();
    }

    private void AddCorner(double time, double change, Performance limits)
    {
        double jerk = change > 0 ? limits.AccelerationRate : limits.DecelerationRate;
        if (Math.Abs(change) > 1e-12)
            corners.Add(new(time, change, jerk > 0 ? Math.Abs(change) / jerk : 0));
    }

    /// <summary>
    /// A corner cannot be rounded before the action starts. So the first ramp is delayed, and the time is made up at the next corner.
    /// </summary>
    private void DelayStart()
    {
        double delay = corners.Select(corner => (corner.Width / 2) - corner.Time).Append(0).Max();
        if (delay == 0)
            return;

        // The delayed line a0 (t - delay) meets the second one later by a0 delay / (a0 - a1).
        double later = corners.Count > 1 ? -corners[0].Change * delay / corners[1].Change : 0;
        bool isFirstAlone = (corners[0].Width / 2) - corners[0].Time == delay;
        if (later > 0 && isFirstAlone && (corners.Count == 2 || corners[1].Time + later < corners[2].Time))
        {
            corners[0] = corners[0] with { Time = corners[0].Time + delay };
            corners[1] = corners[1] with { Time = corners[1].Time + later };
            return;
        }

        for (int i = 0; i < corners.Count; i++)
            corners[i] = corners[i] with { Time = corners[i].Time + delay };
    }

    /// <summary>A change of acceleration, spread over a width in seconds about a time.</summary>
    private readonly record struct Corner(double Time, double Change, double Width);
}
