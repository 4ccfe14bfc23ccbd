using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>Finds the objects and tracks of a frame that are within a radius of each other, through a grid when there are many.</summary>
internal sealed class NearPairs(double radius)
{
    private const int MostPairsWithoutGrid = 1024;

    private readonly List<(int Truth, int Track, double Distance)> pairs = [];
    private readonly Dictionary<long, int> firstInCell = [];
    private readonly List<int> nextInCell = [];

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

    // Cells are two radii wide, so a circle touches two of them along each axis.
    private void FindInGrid(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks)
    {
        firstInCell.Clear();
        nextInCell.Clear();
        for (int j = 0; j < tracks.Length; j++)
        {
            ref int first = ref CollectionsMarshal.GetValueRefOrAddDefault(
                firstInCell, Key(Cell(tracks[j].X), Cell(tracks[j].Y)), out bool used);
            nextInCell.Add(used ? first : -1);
            first = j;
        }

        for (int i = 0; i < truth.Length; i++)
        {
            long x = Cell(truth[i].X - radius), y = Cell(truth[i].Y - radius);
            for (int corner = 0; corner < 4; corner++)
            {
                for (int j = firstInCell.GetValueOrDefault(Key(x + corner / 2, y + corner % 2), -1); j >= 0; j = nextInCell[j])
                    Consider(i, truth[i], j, tracks[j]);
            }
        }
    }

    private void Consider(int i, in TruthObject truth, int j, in Track track)
    {
        double dx = track.X - truth.X, dy = track.Y - truth.Y, squared = dx * dx + dy * dy;
        if (squared < radius * radius)
            pairs.Add((i, j, Math.Sqrt(squared)));
    }

    private long Cell(double metres) => (long)Math.Floor(metres / (2 * radius));

    // A long hashes as the XOR of its halves, so two packed coordinates would collide along every diagonal.
    private static long Key(long x, long y) => unchecked(x * 0x2545F4914F6CDD1D + y);
}
