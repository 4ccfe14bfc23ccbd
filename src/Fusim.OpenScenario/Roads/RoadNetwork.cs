using System.Collections.Concurrent;
using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Roads;

/// <summary>The roads of one file, and the way from the map's coordinates to theirs. Safe on many threads.</summary>
internal sealed class RoadNetwork(IReadOnlyDictionary<string, Road> roads)
{
    /// <summary>Metres between the points from which a search for the nearest place starts.</summary>
    private const double Spacing = 4;
    private const int PointsInStretch = 16;

    private readonly ConcurrentDictionary<(Road, Road), (double Origin, int Sign)[]> frames = new();

    public static RoadNetwork Empty { get; } = new(new Dictionary<string, Road>());

    public IEnumerable<Road> Roads => roads.Values;

    private Stretch[] Stretches => field ??= [.. roads.Values.SelectMany(Divide)];

    public Road Named(string id, Element at) => roads.GetValueOrDefault(id.Trim()) ?? throw at.Error(roads.Count == 0
        ? "the scenario has no roads. Name an OpenDRIVE file in <LogicFile>, or use world positions."
        : $"there is no road {PlainText.Quote(id)}. {Spelling.Suggest(id, roads.Keys)}");

    /// <summary>
    /// The nearest place on a road. Where roads overlap, as in a junction, it is on the lane that best suits the heading.
    /// </summary>
    public RoadPoint? Locate(Vec position, double heading)
    {
        double reach = double.PositiveInfinity;
        foreach (var stretch in Stretches)
            reach = Math.Min(reach, (stretch.Middle - position).Length);

        (RoadPoint? Point, double Cost) best = (null, double.PositiveInfinity);
        foreach (var stretch in Stretches)
        {
            if ((stretch.Middle - position).Length > reach + stretch.Radius)
                continue;
            var point = Project(stretch, position);
            var (road, s) = (point.Road, Math.Clamp(point.S, 0, point.Road.Length));
            int lane = road.LaneAt(s, point.T);
            double agreement = Math.Cos(heading - road.Reference(s).Heading) * road.TrafficDirection(lane);
            double cost = (100 * (road.Outside(point.S, point.T) + (point.Position - position).Length))
                + (1 - agreement) + (0.01 * Math.Abs(point.T - road.LaneCentre(lane, s)));
            if (cost < best.Cost)
                best = (point with { S = s }, cost);
        }

        return best.Point;
    }

    /// <summary>Whether any road has its carriageway there.</summary>
    public bool IsPaved(Vec position) => Stretches.Where(stretch => (stretch.Middle - position).Length <= stretch.Radius)
        .Select(stretch => Project(stretch, position))
        .Any(point => point.Road.Outside(point.S, point.T) == 0 && (point.Position - position).Length < 0.01
            && point.Road.SectionAt(point.S)[point.Lane].IsPaved);

    /// <summary>A point in the coordinates of another's road, continued along the shortest way to it. Null if there is no way.</summary>
    public (double S, double T, int Sign)? InFrameOf(RoadPoint from, RoadPoint point)
    {
        (double S, double T, int Sign)? nearest = null;
        foreach (var (origin, sign) in frames.GetOrAdd((from.Road, point.Road), static pair => FramesOf(pair.Item1, pair.Item2)))
        {
            double s = origin + (sign * point.S);
            if (nearest is null || Math.Abs(s - from.S) < Math.Abs(nearest.Value.S - from.S))
                nearest = (s, sign * point.T, sign);
        }

        return nearest;
    }

    /// <summary>For each way from one road to another, the other's s as origin + sign x s in the first one's coordinates.</summary>
    private static (double Origin, int Sign)[] FramesOf(Road from, Road to)
    {
        List<(double, int)> found = from == to ? [(0, 1)] : [];
        foreach (int direction in (int[])[1, -1])
        {
            var start = new Leg(from, direction);
            var queue = new PriorityQueue<Leg, double>(from.Links(direction).Select(link => (link.To, 0.0)));
            var seen = new HashSet<Leg>();
            while (queue.TryDequeue(out var leg, out double between))
            {
                if (leg.Road == to)
                {
                    int sign = direction * leg.Direction;
                    found.Add((start.Exit + (direction * between) - (sign * leg.Entry), sign));
                    break;
                }

                if (seen.Add(leg))
                    queue.EnqueueRange(leg.Road.Links(leg.Direction).Select(link => link.To), between + leg.Road.Length);
            }
        }

        return [.. found];
    }

    private static RoadPoint Project(Stretch stretch, Vec position)
    {
        int nearest = 0;
        for (int i = 1; i < stretch.Points.Length; i++)
        {
            if ((stretch.Points[i].Position - position).LengthSquared < (stretch.Points[nearest].Position - position).LengthSquared)
                nearest = i;
        }

        // Newton's method on the distance along the tangent, which changes by 1 - κ t for each metre of s.
        var (s, local) = (stretch.Points[nearest].S, default(Vec));
        for (int i = 0; i < 8; i++)
        {
            var pose = stretch.Road.Reference(s);
            local = (position - pose.Position).Unrotate(Vec.FromAngle(pose.Heading));
            if (Math.Abs(local.X) < 1e-7)
                break;
            s += Math.Clamp(local.X / Math.Max(1 - (pose.Curvature * local.Y), 0.1), -Spacing, Spacing);
        }

        return new(stretch.Road, s, local.Y / stretch.Road.BankCosine(s));
    }

    private static IEnumerable<Stretch> Divide(Road road)
    {
        int steps = (int)Math.Ceiling(road.Length / Spacing);
        return Enumerable.Range(0, steps + 1).Select(i => road.Length * i / steps).Chunk(PointsInStretch).Select(places =>
        {
            double middle = places[places.Length / 2];
            var section = road.SectionAt(middle);
            double halfWidth = ((int[])[section.Leftmost, section.Rightmost]).Max(id => Math.Abs(road.LaneLine(section, id, middle, 1).T));
            return new Stretch(
                road, [.. places.Select(s => (s, road.Reference(s).Position))], road.Reference(middle).Position,
                (Spacing * PointsInStretch / 2) + halfWidth);
        });
    }

    /// <summary>A part of a road's reference line, with a circle that holds its lanes.</summary>
    private sealed record Stretch(Road Road, (double S, Vec Position)[] Points, Vec Middle, double Radius);
}
