using Fusim.Fusion;
using Fusim.Fusion.Numerics;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>Pairs a frame's objects with its tracks, one to one and within the cutoff.</summary>
/// <param name="cutoff">Metres.</param>
/// <param name="toOutline">Whether distance is to an object's outline, and not to its centre.</param>
internal sealed class FrameMatcher(double cutoff, bool toOutline)
{
    private readonly NearPairs near = new(cutoff, toOutline);
    private readonly SparseAssignment assignment = new();

    /// <summary>The object that a track was paired with, or -1.</summary>
    public int ObjectOf(int track) => assignment.RowOf(track);

    /// <summary>The pairs that make GOSPA least.</summary>
    public void MatchForGospa(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks) => Match(truth, tracks, cutoff);

    /// <summary>As many pairs as there can be, and of those the nearest. One more pair is worth more than all distances together.</summary>
    public void MatchMost(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks) => Match(truth, tracks, cutoff * (truth.Length + 1));

    private void Match(ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks, double reward)
    {
        assignment.Clear(truth.Length, tracks.Length);
        foreach (var (i, j, metres) in near.Find(truth, tracks))
            assignment.Add(i, j, metres - reward);
        assignment.Solve();
    }
}
