using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Playing;

/// <summary>Turns the standard's positions and routes into places on the map, as things stand at this moment.</summary>
internal sealed class PositionResolver(Play play)
{
    /// <summary>Metres by which an s may lie beyond its road's end, as the rounded length of a road does.</summary>
    private const double Slack = 0.01;

    /// <summary>What one position costs, in the units of <see cref="Limits.Work"/>.</summary>
    private const int Cost = 50;

    private int entitiesAsked;

    private enum Reference
    {
        Absolute,
        Relative,
    }

    /// <summary>The place in an element such as Position.</summary>
    public Location Find(Node position)
    {
        var node = position.Choice;
        play.Spend(Cost, node.Element);
        return node.Name switch
        {
            "WorldPosition" =>
                new(new(node.Number("x"), node.Number("y")), node.OptionalNumber("h") ?? 0, node.Element["h"] is not null),
            "RelativeWorldPosition" or "RelativeObjectPosition" => Beside(node),
            "RoadPosition" => OnRoad(node, new(Road(node), node.Number("s"), node.Number("t")), null, 1),
            "LanePosition" => OnLane(node, Road(node), node.Number("s"), node.Whole("laneId"), node.OptionalNumber("offset") ?? 0),
            "RelativeRoadPosition" => RelativeToRoad(node),
            "RelativeLanePosition" => RelativeToLane(node),
            "RoutePosition" => OnRoute(node),
            _ => OnTrajectory(node),
        };
    }

    /// <summary>For a position that is needed at every step. It is found anew only if it depends on an entity.</summary>
    public Func<Location> Watch(Node position)
    {
        Location? still = null;
        return () =>
        {
            int before = entitiesAsked;
            var location = still ?? Find(position);
            if (still is null && entitiesAsked == before)
                still = location = location with { OnRoad = location.OnRoad ?? play.Roads.Locate(location.Position, location.Heading) };
            return location;
        };
    }

    /// <param name="node">A Route, or a reference to one.</param>
    public Route Route(Node node)
    {
        var route = play.Catalogs.Resolve(node, "Route");
        if (route.All("Waypoint").FirstOrDefault(one => one.OptionalText("routeStrategy") is "random" or "leastIntersections") is { } odd)
            throw odd.NotPlayed($"routeStrategy=\"{odd.Text("routeStrategy")}\"");
        List<(RoadPoint, int)> waypoints = [.. route.All("Waypoint").Select(one => Waypoint(one.Need("Position")))];
        play.Spend((double)waypoints.Count * Cost * play.Roads.Roads.Count(), route.Element);
        return waypoints.Count >= 2
            ? new Route(waypoints, route.Flag("closed", false), route.Element)
            : throw route.Error("it has fewer than two waypoints. Add one.");
    }

    public (RoadPoint Point, int Direction) Waypoint(Node position)
    {
        var location = Find(position);
        var point = location.OnRoad ?? play.Roads.Locate(location.Position, location.Heading)
            ?? throw position.Error("a route needs roads. Name an OpenDRIVE file in <LogicFile>.");
        if (location.Lane is { } lane)
            point = point with { T = point.Road.LaneCentre(lane, point.S) };
        return (point, location is { IsHeadingGiven: true, OnRoad: not null }
            ? point.Facing(location.Heading)
            : point.Road.TrafficDirection(point.T == 0 ? 0 : point.Lane));
    }

    public static int CheckLane(Node node, Road road, double s, int lane) => road.SectionAt(s) is var section && section.Has(lane)
        ? lane
        : throw node.Error(Invariant(
            $"road {road.Id} has no lane {lane} at s = {s:0.##}. Give one from {section.Rightmost} to {section.Leftmost}, other than 0."));

    private Road Road(Node node) => play.Roads.Named(node.Text("roadId"), node.Element);

    private Entity Entity(Node node)
    {
        entitiesAsked++;
        return play.Entities.Placed(node);
    }

    /// <summary>Applies a position's Orientation to the heading that it has without one.</summary>
    private Location Turn(Node node, Vec position, double usual)
    {
        if (node.Child("Orientation") is not { } orientation)
            return new(position, usual, false);
        var reference = orientation.Option<Reference>("type", play.MinorVersion < 3 ? Reference.Absolute : Reference.Relative);
        if (orientation.Element["type"] is null && reference == Reference.Absolute && Math.Cos(usual) < 0.99)
            play.Warn(orientation.Element, "it has no type, so h counts from the map's x axis. For the road's, add type=\"relative\".");
        return new(position, (orientation.OptionalNumber("h") ?? 0) + (reference == Reference.Relative ? usual : 0), true);
    }

    private Location Beside(Node node)
    {
        var (entity, offset) = (Entity(node), new Vec(node.Number("dx"), node.Number("dy")));
        var axis = node.Name == "RelativeObjectPosition" ? Vec.FromAngle(entity.Heading) : Vec.UnitX;
        return Turn(node, entity.Position + offset.Rotate(axis), entity.Heading);
    }

    private Location OnRoad(Node node, RoadPoint point, int? lane, int direction)
    {
        point = point with { S = CheckS(node, point.Road, point.S) };
        double heading = Angles.Towards(point.Heading, direction);
        return Turn(node, point.Position, heading) with { OnRoad = point, Lane = lane };
    }

    private Location OnLane(Node node, Road road, double s, int lane, double offset, int? direction = null)
    {
        s = CheckS(node, road, s);
        double t = road.LaneCentre(lane == 0 ? 0 : CheckLane(node, road, s, lane), s) + offset;
        return OnRoad(node, new(road, s, t), lane == 0 ? null : lane, direction ?? road.TrafficDirection(lane));
    }

    private static double CheckS(Node node, Road road, double s) => s >= -Slack && s <= road.Length + Slack
        ? Math.Clamp(s, 0, road.Length)
        : throw node.Error(Invariant($"s = {s:0.###} is not on road {road.Id}. Give from 0 to {road.Length:0.###}."));

    private Location RelativeToRoad(Node node)
    {
        var entity = Entity(node);
        var start = entity.NeedRoad(node);
        var (point, sign) = Along(node, entity, start with { T = start.T + node.Number("dt") }, node.Number("ds"), alongLane: false);
        return OnRoad(node, point, null, sign * start.Facing(entity.Heading));
    }

    private Location RelativeToLane(Node node)
    {
        var entity = Entity(node);
        var start = entity.NeedRoad(node);
        bool alongLane = node.Element["dsLane"] is not null;
        if (alongLane && node.Element["ds"] is not null)
            throw node.Error("it has both ds and dsLane. Keep one.");
        double distance = alongLane
            ? node.Number("dsLane") * start.Facing(entity.Heading)
            : node.Number("ds");
        var (point, sign) =
            Along(node, entity, start with { T = start.Road.LaneCentre(start.Lane, start.S) }, distance, alongLane, start.Lane);
        int lane = LaneSection.Beside(point.Lane, sign * node.Whole("dLane"));
        return OnLane(node, point.Road, point.S, lane, sign * (node.OptionalNumber("offset") ?? 0));
    }

    /// <summary>
    /// Goes on in the direction of s, into the next roads if need be. The sign is -1 if the last one counts the other way.
    /// </summary>
    private (RoadPoint Point, int Sign) Along(Node node, Entity entity, RoadPoint start, double distance, bool alongLane, int? lane = null)
    {
        double s = start.S + distance;
        if (!alongLane && s >= 0 && s <= start.Road.Length
            && (lane is null || start.Road.SectionIndex(s) == start.Road.SectionIndex(start.S)))
            return (start with { S = s, T = lane is { } same ? start.Road.LaneCentre(same, s) : start.T }, 1);

        play.Spend(Math.Abs(distance) * Cost, node.Element);
        int facing = start.Facing(entity.Heading);
        var course = new LaneCourse(start, lane ?? start.Lane, Angles.Towards(start.Heading, facing));
        course.Follow(entity.Route);

        // Metres of path differ from metres of s in a bend, so the latter are approached in steps.
        double rest = distance;
        for (int i = 0; i < 1000 + (4 * Math.Abs(distance)) && Math.Abs(rest) > 1e-6 && !course.IsAtEnd; i++)
        {
            double stride = Math.Clamp(rest, -1, 1);
            var before = course.Point;
            course.Advance(stride * facing);
            rest -= alongLane ? stride : Math.CopySign(play.Roads.InFrameOf(before, course.Point)?.S - before.S ?? stride, stride);
        }

        return course.IsAtEnd
            ? throw node.Error(Invariant($"the road ends {Math.Abs(rest):0} m short of this place. Give a smaller distance."))
            : (course.Point, course.Facing * facing);
    }

    /// <summary>
    /// Lane ids and offsets count as on the route's first road, so they keep their side where a later road runs the other way.
    /// </summary>
    private Location OnRoute(Node node)
    {
        var (route, within) = (Route(node.Need("RouteRef").Choice), node.Need("InRoutePosition").Choice);
        if (within.Name == "FromCurrentEntity")
        {
            var point = Entity(within).NeedRoad(within);
            return route.Legs.FirstOrDefault(leg => leg.Road == point.Road) is { Road: not null } leg
                ? OnRoad(node, point, null, leg.Direction)
                : throw within.Error($"{within.Text("entityRef")} is not on this route. Place it there first.");
        }

        var (index, s) = route.At(within.Number("pathS")) ?? throw within.Error("pathS lies beyond the route's roads. Give a smaller one.");
        var (road, direction) = route.Legs[index];
        int sign = direction * route.Legs[0].Direction;
        return within.Name == "FromRoadCoordinates"
            ? OnRoad(node, new(road, s, sign * within.Number("t")), null, direction)
            : OnLane(node, road, s, sign * within.Whole("laneId"), sign * (within.OptionalNumber("laneOffset") ?? 0), direction);
    }

    private Location OnTrajectory(Node node)
    {
        var trajectory = TrajectoryReader.Read(node.Need("TrajectoryRef").Choice, null, play);
        double s = node.Size("s");
        if (s > trajectory.Length + Slack && !trajectory.IsClosed)
            throw node.Error(Invariant($"s = {s:0.###} lies beyond the trajectory's end. Give from 0 to {trajectory.Length:0.###}."));
        var point = trajectory.At(s);
        return Turn(node, new Pose(point.Position, point.Tangent).Beside(node.OptionalNumber("t") ?? 0), point.Tangent);
    }
}
