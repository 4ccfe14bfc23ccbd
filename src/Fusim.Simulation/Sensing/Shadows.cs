using System.Numerics;
using System.Runtime.InteropServices;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>
/// What hides what from one viewpoint. Boxes are filed in bins of direction, about one bin for each box, so that a line of sight
/// is tested, exactly and in three dimensions, against only the few boxes in its bin.
/// </summary>
internal sealed class Shadows
{
    /// <summary>Lines of sight to each object, spread over its width at half its height.</summary>
    public const int Rays = 5;

    public const int AllRays = (1 << Rays) - 1;

    private const int LeastRaysToSee = 2, MostBinsPerBox = 4;
    private const double FullCircle = 4;

    private readonly List<Blocker> blockers = [];
    private int[] binStarts = [], filed = [];
    private int bins;
    private double eyeHeight;

    public static bool IsVisible(int openRays) => BitOperations.PopCount((uint)openRays) >= LeastRaysToSee;

    /// <summary>Where a ray, or a place between two, meets the line from an object's right edge to its left.</summary>
    public static Vec Aim((Vec Right, Vec Left) edges, double ray) => edges.Right + ((edges.Left - edges.Right) * ((ray + 0.5) / Rays));

    public void Cast(Viewpoint view, World world)
    {
        eyeHeight = view.Height;
        blockers.Clear();
        double covered = 0;
        for (int i = 0; i < world.Bodies.Count; i++)
            covered += Add(view, world.Bodies[i], i);
        foreach (var obstacle in world.Stage.Obstacles)
            covered += Add(view, obstacle, -1);

        // Fewer bins where boxes are wide, which keeps the filing linear in their number.
        double wanted = Math.Min(blockers.Count, MostBinsPerBox * blockers.Count * FullCircle / (covered + 1e-9));
        bins = (int)BitOperations.RoundUpToPowerOf2((uint)wanted + 1);
        File();
    }

    /// <summary>A bit for each line of sight that reaches the world's body of this index, from its right edge to its left.</summary>
    public int OpenRays(int body, in Footprint footprint)
    {
        if (footprint.HoldsSensor)
            return AllRays;
        var edges = footprint.Silhouette();
        int open = 0;
        for (int ray = 0; ray < Rays; ray++)
            open |= IsBlocked(Aim(edges, ray), footprint.Size.Height / 2, body) ? 0 : 1 << ray;
        return open;
    }

    /// <summary>Rises with the azimuth from 0 to 4 round the circle, and needs no arctangent.</summary>
    private static double Direction(Vec point)
    {
        double share = point.X / (Math.Abs(point.X) + Math.Abs(point.Y));
        return point.Y >= 0 ? 1 - share : 3 + share;
    }

    private double Add(Viewpoint view, Body body, int index)
    {
        var footprint = view.FootprintOf(body);
        if (!view.MayReach(footprint.Centre, footprint.Size) || footprint.HoldsSensor)
            return 0;
        var (right, left) = footprint.Silhouette();
        double from = Direction(right), to = Direction(left);
        to += to < from ? FullCircle : 0;
        blockers.Add(new(from, to, index, footprint));
        return to - from;
    }

    private int Bin(double direction) => (int)(direction * (bins / FullCircle));

    /// <summary>A counting sort of the blockers into every bin that they span.</summary>
    private void File()
    {
        if (binStarts.Length <= bins)
            binStarts = new int[bins + 1];
        Array.Clear(binStarts, 0, bins + 1);
        var all = CollectionsMarshal.AsSpan(blockers);
        foreach (ref var blocker in all)
        {
            for (int bin = Bin(blocker.From), last = Bin(blocker.To); bin <= last; bin++)
                binStarts[bin & (bins - 1)]++;
        }

        for (int bin = 1; bin <= bins; bin++)
            binStarts[bin] += binStarts[bin - 1];
        if (filed.Length < binStarts[bins])
            filed = new int[2 * binStarts[bins]];
        for (int i = 0; i < all.Length; i++)
        {
            for (int bin = Bin(all[i].From), last = Bin(all[i].To); bin <= last; bin++)
                filed[--binStarts[bin & (bins - 1)]] = i;
        }
    }

    private bool IsBlocked(Vec point, double height, int self)
    {
        double direction = Direction(point);
        int bin = Bin(direction) & (bins - 1);
        var all = CollectionsMarshal.AsSpan(blockers);
        foreach (int index in filed.AsSpan(binStarts[bin]..binStarts[bin + 1]))
        {
            ref var blocker = ref all[index];
            if (blocker.Body == self || (direction < blocker.From ? direction + FullCircle : direction) > blocker.To)
                continue;
            var (enter, exit) = blocker.Footprint.Crossing(point);
            if (enter < exit && double.Lerp(eyeHeight, height, height < eyeHeight ? exit : enter) < blocker.Footprint.Size.Height)
                return true;
        }

        return false;
    }

    private readonly record struct Blocker(double From, double To, int Body, Footprint Footprint);
}
