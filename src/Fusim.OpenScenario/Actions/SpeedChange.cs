using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Actions;

/// <summary>SpeedAction.</summary>
internal sealed class SpeedChange : Activity
{
    private readonly Entity entity;
    private readonly Func<double> target;
    private readonly Transition transition;
    private readonly Action warnOfLimit;
    private readonly bool isContinuous, isStep;
    private readonly double first;

    public SpeedChange(Node node, Entity entity, Play play)
    {
        var goal = node.Need("SpeedActionTarget").Choice;
        isContinuous = goal.Flag("continuous", false);
        var wanted = Target(goal, goal.Name == "RelativeTargetSpeed" ? play.Entities.One(goal) : null);
        double once = wanted();
        (this.entity, first, target) = (entity, entity.Speed, isContinuous ? wanted : () => once);
        transition = Transition.Read(node.Need("SpeedActionDynamics"), once - first, MeanSize(first, once));
        warnOfLimit =
            () => play.Warn(node.Element, $"it asks more of {entity.Name} than its <Performance> allows, which therefore limits it.");

        isStep = transition.IsOver;
        if (isStep)
            entity.Speed = Limited(once);
        AfterMove();
    }

    private enum Relation
    {
        Delta,
        Factor,
    }

    public override bool EndsByTheClock => transition.EndsByTheClock;

    /// <summary>The speed that an element with a value asks for: that value or, given an entity, one relative to its speed.</summary>
    public static Func<double> Target(Node goal, Entity? reference)
    {
        double value = goal.Number("value");
        if (reference is null)
            return () => value;
        return goal.Option<Relation>("speedTargetValueType") == Relation.Delta
            ? () => reference.Speed + value
            : () => reference.Speed * value;
    }

    public override void BeforeMove()
    {
        transition.Advance(entity.Speed);
        entity.NextSpeed = Limited(double.Lerp(first, target(), transition.Share));
    }

    public override void AfterMove()
    {
        double most = entity.Definition.Performance.Speed;
        if (!isContinuous && transition.IsOver && Math.Abs(entity.Speed - Math.Clamp(target(), -most, most)) < 1e-9)
            Finish();
    }

    /// <summary>The mean of |v| while v goes evenly from one speed to the other, perhaps through zero.</summary>
    private static double MeanSize(double from, double to) =>
        from * to >= 0 ? Math.Abs(from + to) / 2 : ((from * from) + (to * to)) / (2 * Math.Abs(to - from));

    private double Limited(double wanted)
    {
        var limits = entity.Definition.Performance;
        double speed = isStep ? Math.Clamp(wanted, -limits.Speed, limits.Speed) : limits.Reach(entity.Speed, wanted, Play.Step);
        if (Math.Abs(speed - wanted) > 1e-6)
            warnOfLimit();
        return speed;
    }
}
