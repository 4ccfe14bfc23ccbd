using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Roads;

/// <summary>A place in a road's coordinates: s along its reference line, and t to the left of that.</summary>
internal readonly record struct RoadPoint(Road Road, double S, double T)
{
    public Vec Position => Road.PositionAt(S, T);

    /// <summary>The lane that it lies in, or the nearest.</summary>
    public int Lane => Road.LaneAt(S, T);

    /// <summary>The heading of the road's reference line at this s.</summary>
    public double Heading => Road.Reference(S).Heading;

    /// <summary>1 if a heading points the way that s counts, and otherwise -1.</summary>
    public int Facing(double heading) => Motion.Angles.Agreement(heading, Heading);
}

/// <summary>A road as it is driven: with s (1) or against it (-1).</summary>
internal readonly record struct Leg(Road Road, int Direction)
{
    public double Entry => Direction > 0 ? 0 : Road.Length;

    public double Exit => Direction > 0 ? Road.Length : 0;
}

/// <summary>A way on from a road's end.</summary>
/// <param name="To">The road that follows.</param>
/// <param name="Lanes">For each lane that leads there, its id on that road.</param>
internal sealed record Link(Leg To, Dictionary<int, int> Lanes);

/// <summary>An OpenDRIVE road, seen from above.</summary>
internal sealed class Road(Element element, (double S, Pose Start, IGeometry Shape)[] geometries, LaneSection[] sections)
{
    private readonly double[] geometryStarts = [.. geometries.Select(geometry => geometry.S)];
    private readonly double[] sectionStarts = [.. sections.Select(section => section.Start)];
    private readonly PiecewiseCubic laneOffset = new(element.Child("lanes")?.All("laneOffset"), "s");
    private readonly PiecewiseCubic superelevation = new(element.Child("lateralProfile")?.All("superelevation"), "s");
    private readonly List<Link> atStart = [], atEnd = [];
    private readonly bool keepsLeft = element["rule"] == "LHT";

    public Element Element => element;

    public string Id { get; } = element.Text("id").Trim();

    public double Length { get; } = element.Number("length");

    public bool IsInJunction { get; } = element["junction"] is not (null or "" or "-1");

    public LaneSection[] Sections => sections;

    /// <summary>The ways on for someone who leaves it going with s (1) or against it (-1).</summary>
    public List<Link> Links(int direction) => direction > 0 ? atEnd : atStart;

    /// <summary>Whether a lane's traffic goes with s (1) or against it (-1).</summary>
    public int TrafficDirection(int lane) => (lane > 0) == keepsLeft || lane == 0 ? 1 : -1;

    /// <summary>The reference line, which goes straight on beyond the road's ends.</summary>
    public Pose Reference(double s)
    {
        double within = Math.Clamp(s, 0, Length);
        var (start, origin, shape) = geometries[Math.Max(Sorted.Floor(geometryStarts, within), 0)];
        var pose = origin.Then(shape.At(within - start));
        return within == s ? pose : pose.Then(new(new(s - within, 0), 0));
    }

    public Vec PositionAt(double s, double t) => Reference(s).Beside(t * BankCosine(s));

    /// <summary>The cosine of the superelevation. It turns t, which runs up the slope of a banked road, into metres on the map.</summary>
    public double BankCosine(double s) => superelevation.IsEmpty ? 1 : Math.Max(Math.Cos(superelevation.At(s).Value), 0.01);

    public int SectionIndex(double s) => Math.Max(Sorted.Floor(sectionStarts, s), 0);

    public LaneSection SectionAt(double s) => sections[SectionIndex(s)];

    public double SectionEnd(int index) => index + 1 < sections.Length ? sections[index + 1].Start : Length;

    /// <summary>The t of a line along a lane, from its inner edge (0) to its outer (1), and its slope.</summary>
    public (double T, double Slope) LaneLine(LaneSection section, int lane, double s, double share = 0.5)
    {
        var (offset, line) = (laneOffset.At(s), section.Line(lane, share, s));
        return (offset.Value + line.Value, offset.Slope + line.Slope);
    }

    public double LaneCentre(int lane, double s) => LaneLine(SectionAt(s), lane, s).T;

    public int LaneAt(double s, double t) => LaneAt(SectionAt(s), s, t);

    public int LaneAt(LaneSection section, double s, double t)
    {
        int side = (t > laneOffset.At(s).Value || !section.Has(-1)) && section.Has(1) ? 1 : -1, lane = side;
        while (section.Has(lane + side) && (t - LaneLine(section, lane, s, 1).T) * side > 0)
            lane += side;
        return lane;
    }

    /// <summary>Metres by which a point lies outside all lanes.</summary>
    public double Outside(double s, double t)
    {
        double within = Math.Clamp(s, 0, Length);
        var section = SectionAt(within);
        double left = LaneLine(section, section.Leftmost, within, 1).T, right = LaneLine(section, section.Rightmost, within, 1).T;
        return double.Hypot(s - within, Math.Max(0, Math.Max(t - left, right - t)));
    }
}
