using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;
using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Actions;

/// <summary>LaneChangeAction and LaneOffsetAction. Both bring the entity to an offset from a lane's centre.</summary>
internal sealed class LateralShift : Activity
{
    private readonly Entity entity;
    private readonly LaneCourse course;
    private readonly Transition transition;
    private readonly Func<double>? movingGoal;
    private readonly double change;
    private double done;

    /// <param name="entity">Who moves.</param>
    /// <param name="course">Its course, with the lane that the offset counts from.</param>
    /// <param name="goal">The offset, to the entity's own left.</param>
    /// <param name="transition">The way there, given the metres to go.</param>
    /// <param name="isContinuous">Whether it then keeps to the goal, wherever that goes.</param>
    private LateralShift(Entity entity, LaneCourse course, Func<double> goal, Func<double, Transition> transition, bool isContinuous)
    {
        (this.entity, this.course, change, movingGoal) = (entity, course, goal() - course.Left, isContinuous ? goal : null);
        this.transition = transition(change);
        if (this.transition.IsOver)
            course.Shift(done = change);
        AfterMove();
    }

    public override bool EndsByTheClock => transition.EndsByTheClock;

    public static LateralShift ChangeLane(Node node, Entity entity, Play play)
    {
        var (course, target) = (entity.JoinLane(node), node.Need("LaneChangeTarget").Choice);
        var here = course.Point;
        int lane = target.Whole("value");
        if (target.Name == "RelativeTargetLane")
        {
            // The lanes count to the left of the other entity, as it faces.
            var other = play.Entities.Placed(target);
            var (there, sign) = Seen(here, other, target, play);
            int facing = there.Facing(other.Heading);
            lane = LaneSection.Beside(sign * there.Lane, sign * facing * lane);
        }

        course.Adopt(course.Section.Has(lane) ? lane : throw target.Error(Invariant(
            $"at {play.Time} s, road {here.Road.Id} has no lane {lane} beside {entity.Name}. Give another lane, or another moment.")));
        double offset = (node.OptionalNumber("targetLaneOffset") ?? 0) * course.Facing;
        return new(entity, course, () => offset, change => Transition.Read(node.Need("LaneChangeActionDynamics"), change), false);
    }

    public static LateralShift Offset(Node node, Entity entity, Play play)
    {
        var (course, target) = (entity.JoinLane(node), node.Need("LaneOffsetTarget").Choice);
        double value = target.Number("value"), absolute = value * course.Facing;
        var other = target.Name == "RelativeTargetLaneOffset" ? play.Entities.Placed(target) : null;
        double Goal()
        {
            if (other is null)
                return absolute;
            var (there, sign) = Seen(course.Point, other, target, play);
            return course.Left + (((sign * there.T) + value - course.Point.T) * course.Facing);
        }

        var dynamics = node.Need("LaneOffsetActionDynamics");
        return new(entity, course, Goal, change => WithinAcceleration(dynamics, change), node.Flag("continuous"));
    }

    public override void BeforeMove()
    {
        if (movingGoal is not null && transition.IsOver)
        {
            course.Drift = movingGoal() - course.Left;
            return;
        }

        transition.Advance(entity.Speed);
        double whole = movingGoal is null ? change : movingGoal() - course.Left + done;
        course.Drift = (whole * transition.Share) - done;
        done += course.Drift;
    }

    public override void AfterMove()
    {
        if (movingGoal is null && transition.IsOver)
            Finish();
    }

    /// <summary>Another entity's place, and -1 if its road counts the other way.</summary>
    private static (RoadPoint Point, int Sign) Seen(RoadPoint from, Entity other, Node at, Play play)
    {
        var there = other.NeedRoad(at);
        return (there, play.Roads.InFrameOf(from, there)?.Sign ?? throw at.Error($"no road leads to {other.Name}. Name another entity."));
    }

    /// <summary>The greatest acceleration is k |change| / T², with k = π²/2 for a sinusoid and 6 for a cubic.</summary>
    private static Transition WithinAcceleration(Node dynamics, double change)
    {
        var (shape, most) = (dynamics.Option<Shape>("dynamicsShape"), dynamics.Bound("maxLateralAcc"));
        if (shape == Shape.Linear && double.IsFinite(most))
            throw dynamics.NotPlayed("a linear shape, whose corners no maxLateralAcc can allow,");
        return new(shape, change == 0 ? 0 : Math.Sqrt((shape == Shape.Cubic ? 6 : Math.PI * Math.PI / 2) * Math.Abs(change) / most));
    }
}
