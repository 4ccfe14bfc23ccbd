using Fusim.OpenScenario.Roads;
using Fusim.Simulation;
using Road = Fusim.OpenScenario.Roads.Road;

namespace Fusim.OpenScenario.Export;

/// <summary>A road's paint, and the edges of its carriageway, as lines to draw.</summary>
internal static class RoadLines
{
    /// <summary>In metres: the spacing of the sampled points, the error allowed in a bend, and the gap in a double line.</summary>
    private const double Spacing = 1, Tolerance = 0.03, DoubleLineGap = 0.25;

    /// <summary>Metres to each side of an edge at which the ground is looked at.</summary>
    private const double Beyond = 0.2;

    /// <summary>
    /// The fractions of an edge's length at which the ground is checked. Those most likely to lie on another road come first.
    /// </summary>
    private static readonly double[] Probes = [0.5, 0.35, 0.65, 0.2, 0.8];

    public static IEnumerable<Marking> Of(Road road, RoadNetwork network)
    {
        foreach (var (index, section) in road.Sections.Index())
        {
            double end = road.SectionEnd(index);
            foreach (var lane in section.Lanes)
            {
                // Inside a junction the roads overlap, and an edge counts only if no other road lies beyond it.
                bool IsCovered(double share) => double.Lerp(section.Start, end, share) is var s
                    && road.LaneLine(section, lane.Id, s, 1).T is var t
                    && network.IsPaved(road.PositionAt(s, t + Beyond)) && network.IsPaved(road.PositionAt(s, t - Beyond));
                bool isEdge = IsEdge(section, lane) && !(road.IsInJunction && Probes.Any(IsCovered));
                (double From, string Type)[] marks = [(0, "none"), .. lane.Marks, (end - lane.Start, "")];
                foreach (var (mark, next) in marks.Zip(marks.Skip(1)))
                {
                    double from = Math.Max(lane.Start + mark.From, section.Start), to = Math.Min(lane.Start + next.From, end);
                    foreach (var (kind, shift) in to - from > 0.01 ? Strokes(mark.Type, isEdge) : [])
                    {
                        double left = lane.Id > 0 ? shift : -shift;
                        yield return Line(kind, from, to, s => road.PositionAt(s, road.LaneLine(section, lane.Id, s, 1).T + left));
                    }
                }
            }
        }
    }

    /// <summary>Metres from a point to a segment.</summary>
    public static double DistanceToSegment(Vec point, Vec from, Vec to)
    {
        var chord = to - from;
        double share = chord.LengthSquared > 0 ? Math.Clamp((point - from).Dot(chord) / chord.LengthSquared, 0, 1) : 0;
        return (point - from - (chord * share)).Length;
    }

    /// <summary>As few points of a curve as keep its chords within a tolerance, by Douglas and Peucker's method.</summary>
    public static List<Vec> Simplify(double from, double to, Func<double, Vec> curve, double tolerance)
    {
        int steps = (int)Math.Max(1, Math.Ceiling((to - from) / Spacing));
        Vec[] points = [.. Enumerable.Range(0, steps + 1).Select(i => curve(double.Lerp(from, to, (double)i / steps)))];
        var (kept, ends) = (new List<Vec> { points[0] }, new Stack<int>([steps]));
        for (int start = 0; ends.TryPeek(out int end);)
        {
            int worst = Enumerable.Range(start, end - start).MaxBy(i => DistanceToSegment(points[i], points[start], points[end]));
            if (DistanceToSegment(points[worst], points[start], points[end]) > tolerance)
                ends.Push(worst);
            else
                kept.Add(points[start = ends.Pop()]);
        }

        return kept;
    }

    /// <summary>Whether the carriageway ends at this lane's outer edge.</summary>
    private static bool IsEdge(LaneSection section, Lane lane)
    {
        bool IsPaved(int id) => section.Has(id) && section[id].IsPaved;
        return lane.Id == 0 ? IsPaved(1) != IsPaved(-1) : lane.IsPaved != IsPaved(lane.Id + Math.Sign(lane.Id));
    }

    /// <summary>
    /// The lines of a mark, each with its shift. A double one is named from the inside out, or on the centre from the left.
    /// </summary>
    private static (MarkingKind Kind, double Shift)[] Strokes(string type, bool isEdge) => type.Split(' ') switch
    {
        ["solid"] => [(MarkingKind.Solid, 0)],
        ["broken"] or ["botts", "dots"] => [(MarkingKind.Broken, 0)],
        [("solid" or "broken") and var first, ("solid" or "broken") and var second] =>
            [(Strokes(first, false)[0].Kind, -DoubleLineGap / 2), (Strokes(second, false)[0].Kind, DoubleLineGap / 2)],
        ["curb" or "edge"] => [(MarkingKind.Edge, 0)],
        _ => isEdge ? [(MarkingKind.Edge, 0)] : [],
    };

    private static Marking Line(MarkingKind kind, double from, double to, Func<double, Vec> curve)
    {
        var points = Simplify(from, to, curve, Tolerance);
        return new()
        {
            Kind = kind,
            X = points.ConvertAll(point => WaypointFitter.Round(point.X, 2)),
            Y = points.ConvertAll(point => WaypointFitter.Round(point.Y, 2)),
        };
    }
}
