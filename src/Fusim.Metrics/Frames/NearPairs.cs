using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Fusion.Numerics;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>Finds the objects and tracks of a frame that are within a radius of each other, through a grid when there are many.</summary>
/// <param name="radius">Metres.</param>
/// <param name="toOutline">Whether to measure from a track to the object's outline, and not to its centre.</param>
internal sealed class NearPairs(double radius, bool toOutline = false)
{
    private const int MostPairsWithoutGrid = 1024;

    private readonly List<(int Truth, int Track, double Distance)> pairs = [];
    private CircleIndex? index;
    private Buffer<int>? near;

    /// <summary>In order of truth; valid until the next call.</summary>
    public ReadOnlySpan<(int Truth, int Track, double Distance)> Find(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks)
    {
        pairs.Clear();
        if ((long)truth.Length * tracks.Length > MostPairsWithoutGrid)
        {
            FindInGrid(truth, tracks);
        }
        else
        {
            for (int i = 0; i < truth.Length; i++)
            {
                for (int j = 0; j < tracks.Length; j++)
                    Consider(i, truth[i], j, tracks[j]);
            }
        }

        return CollectionsMarshal.AsSpan(pairs);
    }

    private void FindInGrid(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks)
    {
        var (originX, originY) = (truth[0].X, truth[0].Y);
        (index, near) = (index ?? new(), near ?? new());
        index.Clear(tracks.Length);
        for (int j = 0; j < tracks.Length; j++)
            index.Set(j, tracks[j].X - originX, tracks[j].Y - originY, 0);
        index.Build();
        for (int i = 0; i < truth.Length; i++)
        {
            // The index holds floats, so the search widens by their rounding; each pair is then measured exactly.
            double x = truth[i].X - originX, y = truth[i].Y - originY;
            double reach = toOutline ? radius + GroundBox.Of(truth[i]).Radius : radius;
            index.Query(x, y, reach + 1e-6 * (Math.Abs(x) + Math.Abs(y)), near);
            foreach (int j in near.Span)
                Consider(i, truth[i], j, tracks[j]);
            if (pairs.Count > PairLimit.InFrame(truth.Length + tracks.Length))
                throw PairLimit.TooDense(truth.Length, tracks.Length, "For real objects, give a smaller cutoff.");
        }
    }

    private void Consider(int i, in TruthObject truth, int j, in Track track)
    {
        double dx = track.X - truth.X, dy = track.Y - truth.Y, squared = dx * dx + dy * dy;
        if (!toOutline)
        {
            if (squared < radius * radius)
                pairs.Add((i, j, Math.Sqrt(squared)));
            return;
        }

        // All tracks inside a box are at distance 0, so a tiny term breaks the tie in favour of the one nearest to its centre.
        var box = GroundBox.Of(truth);
        if (Math.Sqrt(squared) < radius + box.Radius && box.DistanceTo(track.X, track.Y) is var metres && metres < radius)
            pairs.Add((i, j, metres + 1e-10 * (1 - metres / radius) * Math.Sqrt(squared)));
    }
}
