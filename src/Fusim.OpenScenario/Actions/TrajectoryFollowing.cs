using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Actions;

/// <summary>FollowTrajectoryAction. The line is followed exactly in both modes. With a timing, its times set the speed too.</summary>
internal sealed class TrajectoryFollowing : Activity
{
    private readonly Entity entity;
    private readonly Play play;
    private readonly Trajectory trajectory;
    private readonly TrajectoryCourse course;

    /// <summary>The play's time is origin + scale x the trajectory's.</summary>
    private readonly (double Origin, double Scale)? clock;

    private TrajectoryFollowing(Node node, Trajectory trajectory, Entity entity, Play play)
    {
        (this.entity, this.play, this.trajectory) = (entity, play, trajectory);
        double start = node.OptionalSize("initialDistanceOffset") ?? 0;
        if (start > trajectory.Length)
            throw node.Error(Invariant($"initialDistanceOffset lies beyond the end. Give from 0 to {trajectory.Length:0.###}."));
        entity.Take(course = new(trajectory, start));
        if (Timing(node) is not { } timing)
        {
            course.Engage(entity.Speed);
            return;
        }

        if (trajectory.IsClosed)
            throw timing.NotPlayed("the timing of a closed trajectory");
        if (trajectory.Times is not { } times || times[^1] <= times[0]
            || times.Zip(times.Skip(1)).Any(pair => pair.Second < pair.First - 1e-9))
            throw timing.Error("the trajectory's times are missing, or do not rise. Give them all, or write <None/> in place of this.");
        double scale = timing.Size("scale") is var given and > 0 ? given : throw timing.Error("scale is 0. Give 1 to keep the times.");
        bool isRelative = timing.Option<TimeDomain>("domainAbsoluteRelative") == TimeDomain.Relative;
        clock = (timing.Number("offset") + (isRelative ? play.Time - (scale * (trajectory.TimeAt(start) - times[0])) : 0), scale);
        course.JumpTo(OwnTime(play.Time));
        entity.Speed = ((TrajectoryCourse)course.Copy()).JumpTo(OwnTime(play.Time + Play.Step)) / Play.Step;
    }

    private enum TimeDomain
    {
        Absolute,
        Relative,
    }

    public override bool EndsByTheClock => clock is not null;

    public static Activity Start(Node node, Entity entity, Play play)
    {
        var source = node.Child("TrajectoryRef")?.Choice ?? node.Child("Trajectory") ?? node.Child("CatalogReference")
            ?? node.Need("TrajectoryRef");
        var trajectory = TrajectoryReader.Read(source, entity, play);
        return play.Begin(
            entity, Timing(node) is null ? Domain.Lateral : Domain.Both, () => new TrajectoryFollowing(node, trajectory, entity, play));
    }

    public override void BeforeMove()
    {
        if (clock is null)
            return;
        double moved = course.JumpTo(OwnTime(play.Time + Play.Step));
        (entity.NextSpeed, entity.IsCarried) = (Math.Round(moved / Play.Step, 9), true);
        entity.Odometer += Math.Abs(moved);
    }

    public override void AfterMove()
    {
        bool isAtEnd = clock is null ? course.Distance >= trajectory.Length : OwnTime(play.Time) >= trajectory.Times![^1] - 1e-9;
        if (isAtEnd && !trajectory.IsClosed)
            Finish();
    }

    protected override void Release() => entity.Place(new(course.Position, course.Heading, true));

    private static Node? Timing(Node node) => node.Child("TimeReference")?.Child("Timing");

    private double OwnTime(double time) => (time - clock!.Value.Origin) / clock.Value.Scale;
}
