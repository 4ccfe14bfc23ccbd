using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>
/// Where a sensor's latest clutter fell. What hides objects hides clutter too, which shows a gap's shape where objects are few.
/// </summary>
internal sealed class ClutterMap(View view)
{
    private const int Capacity = 64;

    // Noise puts a little clutter over the edge of a true gap: this share of what would fall there.
    private const double Spill = 0.08;

    private readonly (float X, float Y, double Time)[] ring = new (float, float, double)[Capacity];
    private int next, count;

    public void Add((double X, double Y) place, double now)
    {
        ring[next] = ((float)place.X, (float)place.Y, now);
        (next, count) = ((next + 1) % Capacity, Math.Min(count + 1, Capacity));
    }

    public int CountSince(double since)
    {
        int all = 0;
        foreach (var (_, _, time) in ring.AsSpan(0, count))
            all += time > since ? 1 : 0;
        return all;
    }

    /// <summary>
    /// The log-odds against evenly spread clutter having avoided a region since a time by chance; zero if it has not avoided it.
    /// </summary>
    public double Avoidance(in BlindRegion region, double since)
    {
        (int all, int inside) = (CountSince(since), 0);
        foreach (var (x, y, time) in ring.AsSpan(0, count))
            inside += time > since && region.Contains(x, y) ? 1 : 0;
        double share = region.To > region.From
            ? (region.To - region.From) / view.Width
            : 1 - view.Width / 2 * region.Beyond * region.Beyond / view.Area;
        share = Math.Clamp(share, 0, 0.95);
        return inside > Spill * share * all ? 0 : -Math.Log(1 - share) * (all - inside);
    }
}
