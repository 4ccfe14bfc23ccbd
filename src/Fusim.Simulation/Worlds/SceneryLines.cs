using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>The standing parts of a scene, as lines to draw.</summary>
internal static class SceneryLines
{
    private const double Margin = 200, LeastStep = 4;
    private const int MostPoints = 2000;

    public static IEnumerable<SceneryLine> Of(Stage stage)
    {
        (double, double) Point(Vec world)
        {
            var (x, y) = (world - stage.Origin.Position).Unrotate(stage.Origin.Heading);
            return (x, y);
        }

        foreach (var marking in stage.Scenario.Markings)
            yield return new(KindOf(marking.Kind), [.. marking.X.Zip(marking.Y, (x, y) => Point(new(x, y)))]);

        Vec[] corners = [new(1, 1), new(-1, 1), new(-1, -1), new(1, -1), new(1, 1)];
        foreach (var obstacle in stage.Obstacles)
        {
            var (size, at) = (obstacle.Size, obstacle.Movement);
            yield return new(SceneryKind.Obstacle, [.. corners.Select(
                corner => Point(at.Position + new Vec(corner.X * size.Length / 2, corner.Y * size.Width / 2).Rotate(at.Heading)))]);
        }

        var (from, to) = stage.Road is null ? default : Stretch(stage);
        foreach (var reflector in stage.Scenario.Scenery)
        {
            foreach (var (kind, points) in ReflectorLines.Of(reflector, stage.Road, from, to))
                yield return new(kind, [.. points.Select(Point)]);
        }

        if (stage.Road is not { } frame)
            yield break;
        int steps = frame.IsStraight ? 1 : (int)Math.Min((to - from) / LeastStep, MostPoints);
        CurvePoint[] centres = [.. Enumerable.Range(0, steps + 1).Select(i => frame.At(double.Lerp(from, to, (double)i / steps)))];
        foreach (var (kind, offset) in Offsets(frame))
            yield return new(kind, [.. centres.Select(centre => Point(centre.Position + (centre.Tangent.Left * offset)))]);
    }

    private static SceneryKind KindOf(MarkingKind kind) => kind switch
    {
        MarkingKind.Solid => SceneryKind.SolidLine,
        MarkingKind.Broken => SceneryKind.LaneLine,
        _ => SceneryKind.RoadEdge,
    };

    /// <summary>The distances along the road between which the ego drives, with a margin.</summary>
    private static (double From, double To) Stretch(Stage stage)
    {
        var world = new World(stage);
        double along = 0, from = double.MaxValue, to = double.MinValue;
        for (double time = 0; time < stage.Scenario.Duration + 1; time++)
        {
            var position = world.EgoAt(time).Position;
            along = stage.Scenario.Ego is { OnRoad: true, HasPath: true }
                ? stage.EgoAsWritten!.At(time).Position.X
                : stage.Road!.Along(position, along);
            (from, to) = (Math.Min(from, along), Math.Max(to, along));
        }

        return (from - Margin, to + Margin);
    }

    private static IEnumerable<(SceneryKind Kind, double Offset)> Offsets(RoadFrame frame)
    {
        var road = frame.Road;
        int lanes = road.Lanes + road.OncomingLanes;
        for (int lane = 0; lane < lanes; lane++)
        {
            if (lane == 0 || lane == road.Lanes)
                yield return (SceneryKind.RoadEdge, road.LaneCentre(lane) - (road.LaneWidth / 2));
            bool last = lane == road.Lanes - 1 || lane == lanes - 1;
            yield return (last ? SceneryKind.RoadEdge : SceneryKind.LaneLine, road.LaneCentre(lane) + (road.LaneWidth / 2));
        }

        if (!road.GuardRails)
            yield break;
        yield return (SceneryKind.GuardRail, frame.RightRail);
        yield return (SceneryKind.GuardRail, frame.LeftRail);
    }
}
