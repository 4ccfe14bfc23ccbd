using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Conditions;

/// <summary>The conditions on distances, and on the times that they take.</summary>
internal static class DistanceConditions
{
    /// <summary>What one measurement costs, in the units of <see cref="Limits.Work"/>.</summary>
    private const int Cost = 10;

    public static Func<Entity, bool> Read(Node node, Play play)
    {
        var target = Target(node.Child("TimeToCollisionConditionTarget") ?? node, play);
        if (node.Name == "ReachPositionCondition")
        {
            double tolerance = node.Size("tolerance");
            return entity => (target().Position - entity.Position).Length <= tolerance;
        }

        var measure = DistanceMeasure.Read(node, play.Roads);
        return EntityConditions.Compared(node, entity =>
        {
            play.Spend(Cost, node.Element);
            var other = target();
            if (other.Entity?.IsPresent == false || measure.Measure(entity, other) is not var (distance, isAhead, closing))
                return null;

            // There is no headway to what is behind, and no collision with what draws away.
            return node.Name switch
            {
                "TimeHeadwayCondition" => isAhead && entity.Speed > 0 ? distance / entity.Speed : null,
                "TimeToCollisionCondition" => closing > 0 ? distance / closing : null,
                _ => distance,
            };
        });
    }

    /// <summary>Whether the lanes beside an entity exist, and are free for some metres ahead of it and behind it.</summary>
    public static Func<Entity, bool> Clearance(Node node, Play play)
    {
        var (ahead, behind) = (node.OptionalSize("distanceForward") ?? 0, node.OptionalSize("distanceBackward") ?? 0);
        bool withOncoming = node.Flag("oppositeLanes");
        var measure = new DistanceMeasure(play.Roads, node, CoordinateSystem.Road, DistanceType.Longitudinal, node.Flag("freeSpace"));
        List<(int From, int To)> ranges =
        [
            .. node.All("RelativeLaneRange")
                .Select(one => (one.OptionalWhole("from") ?? int.MinValue, one.OptionalWhole("to") ?? int.MaxValue)),
        ];
        var others = node.Child("EntityRef") is null ? play.Entities.All : [.. node.All("EntityRef").SelectMany(play.Entities.Several)];
        return entity =>
        {
            play.Spend(Cost * (10.0 + others.Count + ranges.Count), node.Element);
            var here = entity.NeedRoad(node);
            int own = here.Lane, facing = here.Facing(entity.Heading);
            bool IsAsked(int lane) => (withOncoming || Math.Sign(lane) == Math.Sign(own)) && (ranges.Count == 0
                || ranges.Exists(range => facing * (Rank(lane) - Rank(own)) is var apart && apart >= range.From && apart <= range.To));
            bool IsInTheWay(Entity other)
            {
                var there = other.NeedRoad(node);
                return measure.Separate(entity, new(other)) is { } apart && apart.Longitudinal <= (apart.Offset.X >= 0 ? ahead : behind)
                    && IsAsked(there.Lane * play.Roads.InFrameOf(here, there)!.Value.Sign);
            }

            return here.Road.SectionAt(here.S).Lanes.Any(lane => lane.Id != 0 && lane.IsDrivable && IsAsked(lane.Id))
                && !others.Exists(other => other != entity && other.IsPresent && IsInTheWay(other));
        };

        static int Rank(int lane) => lane > 0 ? lane - 1 : lane;
    }

    private static Func<DistanceTarget> Target(Node node, Play play)
    {
        if (node.Child("Position") is { } position)
        {
            var location = play.Positions.Watch(position);
            return () => new(null, location());
        }

        var entity = play.Entities.One(node.Child("EntityRef") ?? node);
        return () => new(entity);
    }
}
