using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>Fits boxes to the pieces of an outline that are in sight, as a detector that clusters a LiDAR's points does.</summary>
internal sealed class BoxFitter(double splitProbability)
{
    /// <summary>Points further apart than this many metres fall into different clusters.</summary>
    private const double ClusterGap = 1.5;

    /// <summary>Radians from one beam to the next: 0.2°.</summary>
    private const double BeamSpacing = 0.0035;

    /// <summary>Metres: the thickness of a box on a single side, the shortest side that may split, and the gap that it then has.</summary>
    private const double Thinnest = 0.1, ShortestToSplit = 5, SplitGap = 0.6;

    private readonly List<Footprint> boxes = [];
    private readonly List<Vec> cluster = [];

    /// <summary>One box or more, each with its longer side as its length; valid until the next call.</summary>
    public List<Footprint> Fit(in Footprint whole, ReadOnlySpan<Stretch> stretches, Draws draws)
    {
        boxes.Clear();
        foreach (var stretch in stretches)
        {
            // Beams land r² spacing / d apart on a side whose line passes at the distance d, so a slanting side is lost with range.
            if (stretch.Within(Math.Sqrt(ClusterGap * stretch.LineDistance / BeamSpacing)) is not { } part)
                continue;
            if (cluster.Count > 0 && (part.Right - cluster[^1]).Length > ClusterGap)
                Close(whole);
            cluster.Add(part.Right);
            if (part.Length > ShortestToSplit && draws.Chance(splitProbability))
            {
                double share = draws.Between(0.2, 0.8), half = SplitGap / 2 / part.Length;
                cluster.Add(part.At(share - half));
                Close(whole);
                cluster.Add(part.At(share + half));
            }

            cluster.Add(part.Left);
        }

        if (cluster.Count == 0)
            cluster.Add(stretches[0].Nearest);
        Close(whole);
        return boxes;
    }

    private void Close(in Footprint whole)
    {
        Vec least = new(double.MaxValue, double.MaxValue), most = -least;
        foreach (var point in cluster)
        {
            var (x, y) = point.Unrotate(whole.Heading);
            (least, most) = (new(Math.Min(least.X, x), Math.Min(least.Y, y)), new(Math.Max(most.X, x), Math.Max(most.Y, y)));
        }

        var (along, across) = most - least;
        var (longer, shorter) = (Math.Max(along, across), Math.Min(along, across));
        var size = new Dimensions(Math.Max(longer, Thinnest), Math.Max(shorter, Thinnest), whole.Size.Height);
        boxes.Add(new(((least + most) * 0.5).Rotate(whole.Heading), along >= across ? whole.Heading : whole.Heading.Left, size));
        cluster.Clear();
    }
}
