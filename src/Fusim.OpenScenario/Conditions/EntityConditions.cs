using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Parameters;
using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Conditions;

/// <summary>The conditions on one entity's motion, and on its motion beside another's.</summary>
internal static class EntityConditions
{
    /// <summary>Metres a second below which an entity stands.</summary>
    private const double Standing = 1e-6;

    private enum Direction
    {
        Longitudinal,
        Lateral,
        Vertical,
    }

    public static Func<Entity, bool> Read(Node node, Play play) => node.Name switch
    {
        "EndOfRoadCondition" => HeldFor(node, play, entity => entity.Course is LaneCourse { IsAtEnd: true }),
        "OffroadCondition" => HeldFor(node, play, entity => !play.Roads.IsPaved(entity.Position)),
        "StandStillCondition" => HeldFor(node, play, entity => Math.Abs(entity.Speed) < Standing),
        "CollisionCondition" => Collides(play.Entities.Several(node.Choice), node, play),
        "SpeedCondition" => Compared(node, Component(node, entity => new(entity.Speed, 0))),
        "AccelerationCondition" => Compared(node, Component(node, entity => entity.Acceleration)),
        "RelativeSpeedCondition" => Compared(node, RelativeSpeed(node, play.Entities.One(node))),
        "TraveledDistanceCondition" => Travelled(node.Size("value")),
        "AngleCondition" => Faces(node, null),
        "RelativeAngleCondition" => Faces(node, play.Entities.One(node)),
        "RelativeClearanceCondition" => DistanceConditions.Clearance(node, play),
        _ => DistanceConditions.Read(node, play),
    };

    /// <summary>Holds a quantity against the element's rule and value. One that has no value meets no rule.</summary>
    public static Func<Entity, bool> Compared(Node node, Func<Entity, double?> quantity)
    {
        var (rule, value) = (node.Option<Rule>("rule"), node.Number("value"));
        return entity => quantity(entity) is { } measured && rule.Holds(measured, value);
    }

    private static Func<Entity, bool> Travelled(double distance) => entity => Rule.GreaterOrEqual.Holds(entity.Odometer, distance);

    private static Func<Entity, bool> HeldFor(Node node, Play play, Func<Entity, bool> test)
    {
        double duration = node.Size("duration");
        play.Expect(wait: duration);
        var intervals = new Dictionary<Entity, (int First, int Last)>();
        return entity =>
        {
            if (!test(entity))
                return false;
            int first = intervals.TryGetValue(entity, out var interval) && interval.Last >= play.Tick - 1 ? interval.First : play.Tick;
            intervals[entity] = (first, play.Tick);
            return Rule.GreaterOrEqual.Holds((play.Tick - first) * Play.Step, duration);
        };
    }

    private static Func<Entity, bool> Collides(List<Entity> others, Node node, Play play) => entity =>
    {
        play.Spend(others.Count, node.Element);
        foreach (var other in others)
        {
            if (other != entity && other.IsPresent && entity.Box.Touches(other.Box))
                return true;
        }

        return false;
    };

    /// <summary>Of a vector in the entity's own axes. The world is flat, so nothing is vertical.</summary>
    private static Func<Entity, double?> Component(Node node, Func<Entity, Vec> vector) =>
        node.Option<Direction>("direction", Direction.Longitudinal) switch
        {
            Direction.Longitudinal => entity => vector(entity).X,
            Direction.Lateral => entity => vector(entity).Y,
            _ => throw node.NotPlayed("direction=\"vertical\""),
        };

    private static Func<Entity, double?> RelativeSpeed(Node node, Entity other)
    {
        var speed = node.Element["direction"] is null
            ? entity => entity.Speed - other.Speed
            : Component(node, entity => (entity.Velocity - other.Velocity).Unrotate(Vec.FromAngle(entity.Heading)));
        return entity => other.IsPresent ? speed(entity) : null;
    }

    private static Func<Entity, bool> Faces(Node node, Entity? other)
    {
        if (node.Text("angleType") != "heading")
            throw node.NotPlayed($"angleType=\"{node.Text("angleType")}\"");
        var (angle, tolerance) = (node.Number("angle"), node.Size("angleTolerance"));
        Func<Entity, double> heading = node.Option<CoordinateSystem>("coordinateSystem", CoordinateSystem.World) switch
        {
            CoordinateSystem.Trajectory => throw node.NotPlayed("coordinateSystem=\"trajectory\""),
            CoordinateSystem.Road or CoordinateSystem.Lane => entity => entity.Heading - entity.NeedRoad(node).Heading,
            _ => entity => entity.Heading,
        };
        return entity => other?.IsPresent != false
            && Math.Abs(Angles.Between(angle, heading(entity) - (other is null ? 0 : heading(other)))) <= tolerance;
    }
}
