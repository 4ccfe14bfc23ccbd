using System.Runtime.CompilerServices;
using Fusim.OpenScenario.Roads;
using Fusim.Simulation;

namespace Fusim.OpenScenario.Export;

/// <summary>What stands still on a road network: the lines to draw, and the things that block the view.</summary>
internal sealed record RoadScenery(List<Marking> Markings, List<Obstacle> Obstacles)
{
    /// <summary>Metres from the ego's way within which they are kept; beyond the reach of a car's sensors.</summary>
    private const double Reach = 350;

    private static readonly ConditionalWeakTable<RoadNetwork, RoadScenery> Made = [];

    public static RoadScenery Of(RoadNetwork network) =>
        Made.GetValue(network, static one => new([.. one.Roads.SelectMany(road => RoadLines.Of(road, one))], RoadObjects.Of(one.Roads)));

    /// <summary>Fresh copies of the parts near some places.</summary>
    public RoadScenery Near(List<Vec> places)
    {
        // The places are kept as the squares that they lie in, since there may be many of both.
        const double Side = 50;
        Vec[] squares = [.. places.Select(place => new Vec(Math.Round(place.X / Side), Math.Round(place.Y / Side)) * Side).Distinct()];
        bool IsNear(Vec from, Vec to, double size) =>
            Array.Exists(squares, square => RoadLines.DistanceToSegment(square, from, to) <= Reach + size);
        bool PassesNear(Marking line) =>
            Enumerable.Range(1, line.X.Count - 1).Any(i => IsNear(new(line.X[i - 1], line.Y[i - 1]), new(line.X[i], line.Y[i]), 0));
        bool StandsNear(Obstacle box) => IsNear(new(box.X, box.Y), new(box.X, box.Y), (box.Length + box.Width) / 2);
        return new(
            [.. Markings.Where(PassesNear).Select(line => line with { })], [.. Obstacles.Where(StandsNear).Select(box => box with { })]);
    }
}
