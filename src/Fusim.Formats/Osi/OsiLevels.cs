using Fusim.Formats.Osi.Wire;
using Fusim.Simulation;
using Fusim.Simulation.Paths;

namespace Fusim.Formats.Osi;

/// <summary>
/// Flattens a trace's heights onto the simulator's level ground. OSI's z is absolute, so the ground at a place is taken from the
/// underside of the road user that passed nearest to it.
/// </summary>
internal sealed class OsiLevels
{
    private const int Bridge = 2;
    private const int MostGroundPoints = 20_000;

    // A road that is this much higher or lower within a cell or two is another deck. A steep slope rises less.
    private const double Cell = 5, OtherDeck = 2.5;
    private const double LeastHeight = 0.01;

    private readonly Dictionary<(long X, long Y), List<double>> hostLevels = [];
    private readonly TruthObject[] ground;
    private readonly double highestSightLine;

    /// <param name="frames">The trace, with the height of each object's underside as its shape's z.</param>
    /// <param name="host">The object on whose level the scenario lies.</param>
    /// <param name="sensorHeight">That of the highest sensor.</param>
    public OsiLevels(IReadOnlyList<TruthFrame> frames, string host, double sensorHeight)
    {
        var placed = frames.SelectMany(frame => frame.Objects).Where(item => item.Shape!.Z is not null);
        foreach (var item in placed.Where(item => item.Id == host))
        {
            var levels = hostLevels[CellOf(item)] = hostLevels.GetValueOrDefault(CellOf(item)) ?? [];
            if (!levels.Exists(level => Math.Abs(level - item.Shape!.Z!.Value) < OtherDeck / 10))
                levels.Add(item.Shape!.Z!.Value);
        }

        OnOtherDecks = [.. placed.Where(item => item.Id != host).GroupBy(item => item.Id, GapToHost)
            .Where(gaps => gaps.Min() > OtherDeck).Select(gaps => gaps.Key)];
        var level = placed.Where(item => !OnOtherDecks.Contains(item.Id)).DistinctBy(item => (item.Id, CellOf(item))).ToList();
        ground = [.. level.Where((_, index) => index % ((level.Count / MostGroundPoints) + 1) == 0)];

        // The simulator's lines of sight run from a sensor to half an object's height.
        highestSightLine = level.Select(item => HeightOf(item.Shape!.Class!, item.Shape.Height) / 2).Append(sensorHeight).Max();
    }

    /// <summary>The objects that come near the host's path only above or below it, as on an overpass.</summary>
    public HashSet<string> OnOtherDecks { get; }

    /// <summary>The height of an object's underside, from that of its centre; null if the trace gives none.</summary>
    public static double? Underside(BaseMoving box, string objectClass) =>
        box.Position.HasZ ? box.Position.Z - (HeightOf(objectClass, box.Dimension?.Height) / 2) : null;

    /// <summary>A box from the ground to the object's top; null if the object is above every line of sight, or below the ground.</summary>
    public Obstacle? ToObstacle(StationaryObject item)
    {
        var (place, size) = (item.Base.Position, item.Base.Dimension);
        var obstacle = new Obstacle
        {
            X = place.X,
            Y = place.Y,
            Length = size.Length,
            Width = size.Width,
            Height = size.Height,
            YawDeg = double.RadiansToDegrees(Math.IEEERemainder(item.Base.Orientation?.Yaw ?? 0, Math.Tau)),
        };
        if (ground.Length == 0 || !place.HasZ)
            return obstacle;

        var nearest = ground.MinBy(point => ((point.X - place.X) * (point.X - place.X)) + ((point.Y - place.Y) * (point.Y - place.Y)));

        // A writer that knows no heights puts every centre at zero.
        if (place.Z == 0 && nearest.Shape!.Z == -HeightOf(nearest.Shape.Class!, nearest.Shape.Height) / 2)
            return obstacle;
        double top = place.Z + (size.Height / 2) - nearest.Shape!.Z!.Value;

        // One box may hold a bridge with its piers, and then the road runs through it.
        bool isArch = item.Classification?.Type == Bridge && Array.Exists(ground, point => RunsThrough(obstacle, point));
        return isArch || top < LeastHeight || top - size.Height > highestSightLine ? null : obstacle with { Height = Math.Round(top, 3) };
    }

    private static double HeightOf(string objectClass, double? stated) => stated > 0 ? stated.Value : Dimensions.Of(objectClass).Height;

    private static (long X, long Y) CellOf(TruthObject item) => ((long)Math.Floor(item.X / Cell), (long)Math.Floor(item.Y / Cell));

    /// <summary>Whether a road user's centre line, from this point to the next one kept, enters the box's footprint.</summary>
    private static bool RunsThrough(Obstacle box, TruthObject point)
    {
        const int Steps = 16;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(box.YawDeg));
        var (headingY, headingX) = Math.SinCos(point.Yaw ?? 0);
        return Enumerable.Range(0, Steps).Select(step => 1.5 * Cell * step / Steps).Any(ahead =>
        {
            double x = point.X + (ahead * headingX) - box.X, y = point.Y + (ahead * headingY) - box.Y;
            return Math.Abs((cos * x) + (sin * y)) < box.Length / 2 && Math.Abs((cos * y) - (sin * x)) < box.Width / 2;
        });
    }

    /// <summary>The least difference in level from the host's path nearby; null if that path is not near.</summary>
    private double? GapToHost(TruthObject item)
    {
        var (x, y) = CellOf(item);
        double? least = null;
        for (int i = 0; i < 9; i++)
        {
            if (hostLevels.TryGetValue((x + (i % 3) - 1, y + (i / 3) - 1), out var levels))
                least = Math.Min(least ?? double.MaxValue, levels.Min(level => Math.Abs(level - item.Shape!.Z!.Value)));
        }

        return least;
    }
}
