using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>The standing parts of a scene, as lines to draw.</summary>
internal static class SceneryLines
{
    private const double Margin = 200, LeastStep = 4;
    private const int MostPoints = 2000;

    public static IEnumerable<SceneryLine> Of(RunSetup setup)
    {
        (double, double) Point(Vec world)
        {
            var (x, y) = (world - setup.Origin.Position).Unrotate(setup.Origin.Heading);
            return (x, y);
        }

        foreach (var marking in setup.Scenario.Markings)
            yield return new(KindOf(marking.Kind), [.. marking.X.Zip(marking.Y, (x, y) => Point(new(x, y)))]);

        Vec[] corners = [new(1, 1), new(-1, 1), new(-1, -1), new(1, -1), new(1, 1)];
        foreach (var obstacle in setup.Obstacles)
        {
            var (size, at) = (obstacle.Size, obstacle.Movement);
            yield return new(SceneryKind.Obstacle, [.. corners.Select(
                corner => Point(at.Position + new Vec(corner.X * size.Length / 2, corner.Y * size.Width / 2).Rotate(at.Heading)))]);
        }

        var (from, to) = setup.Road is null ? default : DrivenRange(setup);
        foreach (var reflector in setup.Scenario.Scenery)
        {
            foreach (var (kind, points) in ReflectorLines.Of(reflector, setup.Road, from, to))
                yield return new(kind, [.. points.Select(Point)]);
        }

        if (setup.Road is not { } frame)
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
    private static (double From, double To) DrivenRange(RunSetup setup)
    {
        var world = new World(setup);
        double along = 0, from = double.MaxValue, to = double.MinValue;
        for (double time = 0; time < setup.Scenario.Duration + 1; time++)
        {
            var position = world.EgoAt(time).Position;
            along = setup.Scenario.Ego is { OnRoad: true, HasPath: true }
                ? setup.EgoAsWritten!.At(time).Position.X
                : setup.Road!.Along(position, along);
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
