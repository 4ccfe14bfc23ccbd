using Fusim.OpenScenario.Roads;
using Fusim.Simulation;
using Road = Fusim.OpenScenario.Roads.Road;

namespace Fusim.OpenScenario.Export;

/// <summary>
/// The objects beside a road that block the view, as boxes. An outline or an unbroken repeat becomes a row of thin walls.
/// </summary>
internal static class RoadObjects
{
    /// <summary>In metres: a wall's least thickness, the error allowed in a bend, and the smallest size that can hide anything.</summary>
    private const double Thickness = 0.1, Tolerance = 0.1, LeastSize = 0.3;

    /// <summary>Metres. An object whose base is higher, such as a sign over the road, does not block the view.</summary>
    private const double HighestBase = 1;

    /// <summary>Kinds that are flat, thin or open below.</summary>
    private static readonly string[] Transparent =
        ["pole", "streetLamp", "tree", "gantry", "crosswalk", "parkingSpace", "patch", "roadMark", "roadSurface", "trafficIsland", "wind"];

    public static List<Obstacle> Of(IEnumerable<Road> roads)
    {
        var boxes = new List<Obstacle>();
        double walls = 0;
        foreach (var road in roads)
        {
            foreach (var thing in (road.Element.Child("objects")?.All("object") ?? []).Where(one => !Transparent.Contains(one["type"])))
            {
                walls += thing.All("repeat").Sum(repeat => Math.Clamp(repeat.Number("length"), 0, road.Length));
                boxes.AddRange(Boxes(thing, road).Take(ScenarioLimits.Objects + 1).OfType<Obstacle>());
                if (boxes.Count > ScenarioLimits.Objects || walls > 10 * Limits.NetworkLength)
                    throw thing.Error(Invariant($"the roads have more than {ScenarioLimits.Objects:N0} objects, the limit. Cut the map."));
            }
        }

        return boxes;
    }

    private static IEnumerable<Obstacle?> Boxes(Element thing, Road road)
    {
        if (thing.Child("repeat") is not null)
            return thing.All("repeat").SelectMany(repeat => Repeated(thing, repeat, road));
        var pose = Place(thing, road, thing.Number("s"), thing.Number("t"));
        var outlines = thing.All("outline").Concat(thing.Child("outlines")?.All("outline") ?? []).ToList();
        return outlines.Count > 0
            ? outlines.SelectMany(outline => Outlined(thing, outline, pose, road))
            : [Solid(pose, name => thing.OptionalNumber(name))];
    }

    private static Pose Place(Element thing, Road road, double s, double t) =>
        new(road.PositionAt(s, t), road.Reference(s).Heading + (thing.OptionalNumber("hdg") ?? 0));

    private static Obstacle? Solid(Pose pose, Func<string, double?> size) => Box(
        pose, size("length") is > 0 and var length ? length : 2 * size("radius") ?? 0,
        size("width") is > 0 and var width ? width : 2 * size("radius") ?? 0, size("zOffset") ?? 0, size("height") ?? 0, LeastSize);

    private static IEnumerable<Obstacle?> Repeated(Element thing, Element repeat, Road road)
    {
        double start = Math.Clamp(repeat.Number("s"), 0, road.Length), length = Math.Clamp(repeat.Number("length"), 0, road.Length - start);
        double? At(string name, double s) => (repeat.OptionalNumber($"{name}Start") ?? thing.OptionalNumber(name)) is { } first
            ? double.Lerp(first, repeat.OptionalNumber($"{name}End") ?? first, length > 0 ? (s - start) / length : 0)
            : null;

        if (repeat.Number("distance") is > 0 and var distance)
        {
            return Enumerable.Range(0, 1 + (int)Math.Min(length / distance, ScenarioLimits.Objects)).Select(i => start + (i * distance))
                .Select(s => Solid(Place(thing, road, s, At("t", s) ?? 0), name => At(name, s)));
        }

        double middle = start + (length / 2);
        var points = RoadLines.Simplify(start, start + length, s => road.PositionAt(s, At("t", s) ?? 0), Tolerance);
        return points.Zip(
            points.Skip(1), (from, to) => Wall(from, to, At("width", middle) ?? 0, At("zOffset", middle) ?? 0, At("height", middle) ?? 0));
    }

    private static IEnumerable<Obstacle?> Outlined(Element thing, Element outline, Pose pose, Road road)
    {
        var corners = outline.Children.Where(corner => corner.Name is "cornerRoad" or "cornerLocal").Select(corner => (
            Position: corner.Name == "cornerRoad"
                ? road.PositionAt(corner.Number("s"), corner.Number("t"))
                : pose.Then(new(new(corner.Number("u"), corner.Number("v")), 0)).Position,
            Base: corner.OptionalNumber("dz") ?? ((corner.OptionalNumber("z") ?? 0) + (thing.OptionalNumber("zOffset") ?? 0)),
            Height: corner.OptionalNumber("height") ?? thing.OptionalNumber("height") ?? 0)).ToList();
        if (corners.Count > 2 && outline["closed"] != "false")
            corners.Add(corners[0]);
        return corners.Zip(
            corners.Skip(1), (from, to) => Wall(from.Position, to.Position, 0, (from.Base + to.Base) / 2, (from.Height + to.Height) / 2));
    }

    private static Obstacle? Wall(Vec from, Vec to, double width, double bottom, double height) =>
        Box(new((from + to) * 0.5, (to - from).Angle), (to - from).Length, Math.Max(width, Thickness), bottom, height, 0.01);

    private static Obstacle? Box(Pose pose, double length, double width, double bottom, double height, double leastSize) =>
        bottom > HighestBase || bottom + height < LeastSize || Math.Max(length, width) < leastSize
            ? null
            : new()
            {
                X = WaypointFitter.Round(pose.Position.X, 3),
                Y = WaypointFitter.Round(pose.Position.Y, 3),
                Length = Math.Round(Math.Max(length, 0.01), 3),
                Width = Math.Round(Math.Max(width, 0.01), 3),
                Height = Math.Round(bottom + height, 3),
                YawDeg = WaypointFitter.Round(double.RadiansToDegrees(Motion.Angles.Between(0, pose.Heading)), 3),
            };
}
