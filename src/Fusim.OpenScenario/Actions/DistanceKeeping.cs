using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Actions;

/// <summary>
/// LongitudinalDistanceAction and LateralDistanceAction. Without constraints the entity is put at the distance at once. With them it gets
/// there as fast as they allow.
/// </summary>
internal sealed class DistanceKeeping : Activity
{
    /// <summary>Metres, and metres a second, within which the distance is reached.</summary>
    private const double Tolerance = 0.05;

    /// <summary>Per second: how fast the last of the error dies away.</summary>
    private const double Gain = 2;

    private readonly Node node;
    private readonly Play play;
    private readonly Entity entity, other;
    private readonly DistanceMeasure measure;
    private readonly Performance? limits;
    private readonly bool isLateral, isContinuous;
    private readonly double distance, timeGap;

    /// <summary>1 if the entity keeps ahead of the other or to its left, by its own heading, and otherwise -1.</summary>
    private readonly int side;
    private double sideways, acceleration;

    public DistanceKeeping(Node node, Entity entity, Play play)
    {
        (this.node, this.entity, this.play, other) = (node, entity, play, play.Entities.Placed(node));
        (isLateral, isContinuous) = (node.Name == "LateralDistanceAction", node.Flag("continuous"));
        if (other == entity)
            throw node.Error($"{entity.Name} cannot keep a distance from itself. Name another entity.");
        if (!isLateral && node.Element["distance"] is null == node.Element["timeGap"] is null)
            throw node.Error("give either distance or timeGap.");
        (distance, timeGap) = (node.OptionalSize("distance") ?? 0, node.OptionalSize("timeGap") ?? 0);
        measure = DistanceMeasure.Read(node, play.Roads, isLateral ? DistanceType.Lateral : DistanceType.Longitudinal);
        limits = node.Child("DynamicConstraints") is { } constraints ? Performance.Read(constraints) : null;
        if (isLateral)
            entity.JoinLane(node);
        else if (entity.Course is StraightCourse && Math.Abs(Math.Cos(entity.Heading - other.Heading)) < 0.5)
            throw node.NotPlayed($"a distance from {other.Name} for {entity.Name}, which faces across its way,");

        var usual = isLateral || play.MinorVersion == 0 ? Displacement.Any : Displacement.TrailingReferencedEntity;
        side = node.Option<Displacement>("displacement", usual) switch
        {
            Displacement.Any => Apart().Offset > 0 ? -1 : 1,
            Displacement.LeadingReferencedEntity or Displacement.LeftToReferencedEntity => Angles.Agreement(entity.Heading, other.Heading),
            _ => -Angles.Agreement(entity.Heading, other.Heading),
        };
        AfterMove();
    }

    private enum Displacement
    {
        Any,
        TrailingReferencedEntity,
        LeadingReferencedEntity,
        LeftToReferencedEntity,
        RightToReferencedEntity,
    }

    /// <summary>The other's speed in the direction in which the entity faces.</summary>
    private double OtherSpeed => other.Speed * Angles.Agreement(entity.Heading, other.Heading);

    public override void BeforeMove()
    {
        if (limits is null)
            return;

        // The speed from which the error can still be braked away with half the limit: v = sqrt(2 (a / 2) e).
        double error = Error(), braking = Math.Min(limits.Acceleration, limits.Deceleration);
        double approach = error == 0 ? 0 : Math.CopySign(Math.Min(Gain * Math.Abs(error), Math.Sqrt(braking * Math.Abs(error))), error);
        if (isLateral)
        {
            // The other's sideways speed is matched too, or the entity would lag behind its changes of lane.
            double others = entity.Speed == 0 ? 0 : measure.Separate(entity, new(other))!.Value.Velocity.Y + sideways;
            sideways = limits.Reach(sideways, others + approach, Play.Step);
            (entity.Course as LaneCourse)?.Drift = sideways * Play.Step;
            return;
        }

        // It does not reverse to open a gap. Under a limit on jerk, it eases off in time: a = sqrt(2 (j / 2) Δv).
        double wanted = OtherSpeed >= 0 ? Math.Max(0, OtherSpeed + approach) : OtherSpeed + approach;
        double asked = (limits.Reach(entity.Speed, wanted, Play.Step) - entity.Speed) / Play.Step;
        double jerk = Math.Min(limits.AccelerationRate, limits.DecelerationRate);
        double most = asked == 0 ? 0 : Math.Sqrt(jerk * Math.Max(Math.Abs(wanted - entity.Speed), 1e-12));
        acceleration = Math.Clamp(
            Math.Clamp(asked, -most, most), acceleration - (limits.DecelerationRate * Play.Step),
            acceleration + (limits.AccelerationRate * Play.Step));
        entity.NextSpeed = entity.Speed + (acceleration * Play.Step);
    }

    public override void AfterMove()
    {
        if (limits is null)
            PlaceAtDistance();
        double lag = isLateral ? sideways : entity.Speed - OtherSpeed;
        if (!isContinuous && (limits is null || (Math.Abs(Error()) < Tolerance && Math.Abs(lag) < Tolerance)))
            Finish();
    }

    private (double Offset, double Contact) Apart() => measure.Separate(entity, new(other)) is { } apart
        ? isLateral ? (apart.Offset.Y, apart.Contact.Y) : (apart.Offset.X, apart.Contact.X)
        : throw node.Error($"no road leads from {entity.Name} to {other.Name}. Use coordinateSystem=\"entity\".");

    /// <summary>Metres that the entity has to move forwards, or to its left. A time gap is that of whichever is behind.</summary>
    private double Error()
    {
        var (offset, contact) = Apart();
        return offset + (side * (contact + distance + (timeGap * Math.Abs(side > 0 ? other.Speed : entity.Speed))));
    }

    private void PlaceAtDistance()
    {
        if (isContinuous && !isLateral)
            entity.Speed = OtherSpeed;

        // In a bend the move changes the axes that the error is measured in, so it is repeated.
        for (int i = 0; i < 20 && Error() is var error && Math.Abs(error) > 1e-6; i++)
        {
            play.Spend(10 + Math.Abs(error * 10), node.Element);
            if (isLateral)
                (entity.Course as LaneCourse)?.Shift(error);
            else
                entity.Course.Advance(error);
        }

        if (Math.Abs(Error()) > Tolerance)
            play.Warn(node.Element, $"{entity.Name} cannot get to that distance from {other.Name} on its way.");
    }
}
