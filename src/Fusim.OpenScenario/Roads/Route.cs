namespace Fusim.OpenScenario.Roads;

/// <summary>The roads that lead through some waypoints by the shortest way, in the direction of their lanes' traffic.</summary>
internal sealed class Route
{
    /// <summary>
    /// The cost of a lane change, in metres. It is high because an entity on a route changes lane only if an action tells it to.
    /// </summary>
    private const double LaneChangeCost = 1e4;

    private readonly List<Leg> legs = [];
    private readonly double start;

    /// <param name="waypoints">At least two, each with the direction in which it is passed.</param>
    /// <param name="closed">Whether it leads back to the first, and round again.</param>
    /// <param name="at">The element that errors point to.</param>
    public Route(IReadOnlyList<(RoadPoint Point, int Direction)> waypoints, bool closed, Element at)
    {
        var (from, direction) = waypoints[0];
        (start, IsClosed) = (from.S, closed);
        legs.Add(new(from.Road, direction));
        foreach (var (to, _) in closed ? [.. waypoints.Skip(1), waypoints[0]] : waypoints.Skip(1))
        {
            if (to.Road != from.Road || (to.S - from.S) * legs[^1].Direction < 0)
            {
                legs.AddRange(Search(legs[^1], from, to) ?? throw at.Error(Invariant(
                    $"no way leads from lane {from.Lane} of road {from.Road.Id} to road {to.Road.Id}. Check the lanes' directions.")));
            }

            from = to;
        }

        if (closed && legs.Count > 1 && legs[^1] == legs[0])
            legs.RemoveAt(legs.Count - 1);
    }

    public bool IsClosed { get; }

    public IReadOnlyList<Leg> Legs => legs;

    /// <summary>The leg and its s at a distance from the first waypoint, along the reference lines. Null beyond the last road.</summary>
    public (int Leg, double S)? At(double distance)
    {
        distance += (start - legs[0].Entry) * legs[0].Direction;
        if (IsClosed)
            distance %= legs.Sum(leg => leg.Road.Length);
        for (int i = 0; i < legs.Count && distance >= 0; distance -= legs[i++].Road.Length)
        {
            if (distance <= legs[i].Road.Length + 1e-6)
                return (i, legs[i].Entry + (legs[i].Direction * Math.Min(distance, legs[i].Road.Length)));
        }

        return null;
    }

    /// <summary>The leg after this many more, if the route goes so far.</summary>
    public Leg? After(int leg, int count) => IsClosed || leg + count < legs.Count ? legs[(leg + count) % legs.Count] : null;

    /// <summary>Dijkstra's search over roads and lanes. It gives the legs after the first.</summary>
    private static List<Leg>? Search(Leg first, RoadPoint from, RoadPoint to)
    {
        var queue = new PriorityQueue<Step, double>([(new Step(first, from.Lane, null), 0)]);
        var seen = new HashSet<(Leg, int)>();
        while (queue.TryDequeue(out var step, out double cost))
        {
            var (leg, lane, before) = step;
            if (before is not null && leg.Road == to.Road && IsRightWay(leg, lane, to))
                return Unwind(step);
            if (before is not null && !seen.Add((leg, lane)))
                continue;
            int last = LaneAtExit(leg, lane, before is null ? from.S : leg.Entry);
            foreach (var link in leg.Road.Links(leg.Direction))
            {
                foreach (var (exit, entry) in link.Lanes.Where(pair => Math.Sign(pair.Key) == Math.Sign(lane)))
                    queue.Enqueue(new(link.To, entry, step), cost + leg.Road.Length + (exit == last ? 0 : LaneChangeCost));
                if (link.Lanes.Count == 0)
                    queue.Enqueue(new(link.To, lane * leg.Direction * link.To.Direction, step), cost + leg.Road.Length);
            }
        }

        return null;
    }

    /// <summary>A waypoint on the reference line belongs to both sides.</summary>
    private static bool IsRightWay(Leg leg, int lane, RoadPoint to) =>
        to.T == 0 || Math.Sign(lane) == Math.Sign(to.Lane) || leg.Road.TrafficDirection(to.Lane) == leg.Direction;

    private static int LaneAtExit(Leg leg, int lane, double s)
    {
        int last = leg.Direction > 0 ? leg.Road.Sections.Length - 1 : 0;
        for (int i = leg.Road.SectionIndex(s); i != last && leg.Road.Sections[i].Has(lane); i += leg.Direction)
            lane = leg.Road.Sections[i][lane].Next(leg.Direction) ?? lane;
        return lane;
    }

    private static List<Leg> Unwind(Step step)
    {
        var legs = new List<Leg>();
        for (; step.Before is not null; step = step.Before)
            legs.Add(step.Leg);
        legs.Reverse();
        return legs;
    }

    private sealed record Step(Leg Leg, int Lane, Step? Before);
}
