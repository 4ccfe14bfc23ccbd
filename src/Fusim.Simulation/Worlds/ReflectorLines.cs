using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Worlds;

/// <summary>What a radar returns from, as lines to draw: an unbroken line as a rail, and each post as a small obstacle.</summary>
internal static class ReflectorLines
{
    /// <summary>A long drive has only its first posts drawn.</summary>
    private const int MostLines = 300, Steps = 10;

    private static readonly Vec[] Post = [new(0.3, 0), new(0, 0.3), new(-0.3, 0), new(0, -0.3), new(0.3, 0)];

    /// <summary>In the world frame, with its repetitions between two distances along the road.</summary>
    public static IEnumerable<(SceneryKind Kind, IEnumerable<Vec> Points)> Of(Reflector reflector, RoadFrame? road, double from, double to)
    {
        IEnumerable<(SceneryKind, IEnumerable<Vec>)> OfCopy(long copy)
        {
            Vec At(double along) => reflector.PlaceAt(copy, along, road);

            return reflector.IsUnbroken
                ? [(SceneryKind.GuardRail, Enumerable.Range(0, Steps + 1).Select(step => At(reflector.Length * step / Steps)))]
                : Enumerable.Range(0, reflector.Posts)
                    .Select(post => (SceneryKind.Obstacle, Post.Select(corner => At(post * (reflector.Spacing ?? 0)) + corner)));
        }

        var (first, last) = reflector.CopiesBetween(from, to);
        return Enumerable.Range(0, (int)Math.Clamp(last - first + 1, 0, MostLines)).SelectMany(i => OfCopy(first + i)).Take(MostLines);
    }
}
