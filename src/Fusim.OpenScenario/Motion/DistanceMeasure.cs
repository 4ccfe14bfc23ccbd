using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Motion;

internal enum CoordinateSystem
{
    Entity,
    Lane,
    Road,
    Trajectory,
    World,
}

internal enum DistanceType
{
    Longitudinal,
    Lateral,
    EuclidianDistance,
    CartesianDistance,
}

/// <summary>The far end of a distance: an entity, or a place.</summary>
internal readonly record struct DistanceTarget(Entity? Entity, Location Location = default)
{
    public Vec Position => Entity?.Position ?? Location.Position;

    public Vec Velocity => Entity?.Velocity ?? default;

    public Box Box => Entity?.Box ?? new(Location.Position, Vec.UnitX, 0, 0);
}

/// <summary>One of the standard's ways to measure a distance.</summary>
internal sealed record DistanceMeasure(RoadNetwork Roads, Node Node, CoordinateSystem System, DistanceType Type, bool IsFreeSpace)
{
    public static DistanceMeasure Read(Node node, RoadNetwork roads, DistanceType absent = DistanceType.EuclidianDistance)
    {
        // Version 1.0 has alongRoute in place of the other two attributes.
        bool alongRoute = node.Flag("alongRoute", false);
        var system = node.Option<CoordinateSystem>("coordinateSystem", alongRoute ? CoordinateSystem.Road : CoordinateSystem.Entity);
        var type = node.Option<DistanceType>("relativeDistanceType", alongRoute ? DistanceType.Longitudinal : absent);
        if (node.OptionalText("routingAlgorithm") is not (null or "shortest" or "undefined" or "assignedRoute") and var algorithm)
            throw node.NotPlayed($"routingAlgorithm=\"{algorithm}\"");
        if (type is DistanceType.EuclidianDistance or DistanceType.CartesianDistance)
            return new(roads, node, CoordinateSystem.Entity, DistanceType.EuclidianDistance, node.Flag("freespace"));
        return system == CoordinateSystem.Trajectory
            ? throw node.NotPlayed("coordinateSystem=\"trajectory\"")
            : new(roads, node, system, type, node.Flag("freespace"));
    }

    /// <summary>The distance, whether the target is ahead, and the closing speed. Null if no road joins the two.</summary>
    public (double Distance, bool IsAhead, double Closing)? Measure(Entity from, DistanceTarget to)
    {
        if (Separate(from, to) is not { } apart)
            return null;
        var (distance, axis) = Type switch
        {
            DistanceType.Longitudinal => (apart.Longitudinal, new Vec(Math.Sign(apart.Offset.X), 0)),
            DistanceType.Lateral => (apart.Lateral, new Vec(0, Math.Sign(apart.Offset.Y))),
            _ => (IsFreeSpace ? from.Box.GapTo(to.Box) : apart.Offset.Length, apart.Offset.Unit),
        };
        return (distance, apart.Offset.X >= 0, -apart.Velocity.Dot(axis));
    }

    public Separation? Separate(Entity from, DistanceTarget to)
    {
        if (System is CoordinateSystem.Road or CoordinateSystem.Lane)
            return AlongRoad(from, to);
        var axis = System == CoordinateSystem.World ? Vec.UnitX : Vec.FromAngle(from.Heading);
        var velocity = (to.Velocity - from.Velocity).Unrotate(axis);
        return IsFreeSpace
            ? new((to.Box.Centre - from.Box.Centre).Unrotate(axis), Extent(from.Box, axis) + Extent(to.Box, axis), velocity)
            : new((to.Position - from.Position).Unrotate(axis), default, velocity);
    }

    private static Vec Extent(Box box, Vec axis) => new(box.Reach(axis), box.Reach(axis.Left));

    private Separation? AlongRoad(Entity from, DistanceTarget to)
    {
        var here = from.NeedRoad(Node);
        var there = to.Entity?.NeedRoad(Node) ?? to.Location.OnRoad ?? Roads.Locate(to.Position, to.Location.Heading)!.Value;
        if (Roads.InFrameOf(here, there) is not var (s, t, sign))
            return null;

        // Each end is seen in the axes of the road where it is, both turned the way that the first one faces.
        var (near, far) = (here.Road.Reference(here.S), there.Road.Reference(there.S));
        int facing = Angles.Agreement(from.Heading, near.Heading);
        var (nearAxis, farAxis) = (Vec.FromAngle(near.Heading) * facing, Vec.FromAngle(far.Heading) * (facing * sign));
        double along = s - here.S;
        if (System == CoordinateSystem.Lane)
            along -= here.Road.LaneCentre(here.Lane, here.S) * Angles.Between(nearAxis.Angle, farAxis.Angle);

        var offset = new Vec(along, t - here.T) * facing;
        var velocity = to.Velocity.Unrotate(farAxis) - from.Velocity.Unrotate(nearAxis);
        if (!IsFreeSpace)
            return new(offset, default, velocity);
        offset += (to.Box.Centre - to.Position).Unrotate(farAxis) - (from.Box.Centre - from.Position).Unrotate(nearAxis);
        return new(offset, Extent(from.Box, nearAxis) + Extent(to.Box, farAxis), velocity);
    }
}
