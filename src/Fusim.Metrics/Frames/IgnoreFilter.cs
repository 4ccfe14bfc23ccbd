using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>
/// Takes the ignored objects out of a frame, and with each at most one track near its outline that no counted object matches.
/// Every metric then sees the same frame.
/// </summary>
internal sealed class IgnoreFilter(double cutoff, bool toOutline)
{
    private readonly List<TruthObject> keptTruth = [], ignored = [];
    private readonly List<Track> keptTracks = [], spare = [], excused = [];
    private FrameMatcher? counted, excuses;

    /// <summary>The objects taken out of the last frame.</summary>
    public IReadOnlyList<TruthObject> Ignored => ignored;

    /// <summary>The tracks taken out of the last frame.</summary>
    public IReadOnlyList<Track> Excused => excused;

    /// <summary>What is left is in the same order, and valid until the next call.</summary>
    public void Apply(ref ReadOnlySpan<TruthObject> truth, ref ReadOnlySpan<Track> tracks)
    {
        ignored.Clear();
        excused.Clear();
        foreach (ref readonly var item in truth)
        {
            if (item.Ignore)
                ignored.Add(item);
        }

        if (ignored.Count == 0)
            return;
        keptTruth.Clear();
        foreach (ref readonly var item in truth)
        {
            if (!item.Ignore)
                keptTruth.Add(item);
        }

        truth = CollectionsMarshal.AsSpan(keptTruth);
        tracks = WithoutExcused(truth, tracks);
    }

    private ReadOnlySpan<Track> WithoutExcused(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks)
    {
        counted ??= new(cutoff, toOutline);
        excuses ??= new(cutoff, toOutline: true);
        counted.MatchForGospa(truth, tracks);
        spare.Clear();
        for (int j = 0; j < tracks.Length; j++)
        {
            if (counted.ObjectOf(j) < 0)
                spare.Add(tracks[j]);
        }

        excuses.MatchMost(CollectionsMarshal.AsSpan(ignored), CollectionsMarshal.AsSpan(spare));
        keptTracks.Clear();
        for (int j = 0, nextSpare = 0; j < tracks.Length; j++)
            (counted.ObjectOf(j) < 0 && excuses.ObjectOf(nextSpare++) >= 0 ? excused : keptTracks).Add(tracks[j]);
        return CollectionsMarshal.AsSpan(keptTracks);
    }
}
