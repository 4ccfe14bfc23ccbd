using Fusim.Fusion;
using Fusim.Fusion.Numerics;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>A frame as GOSPA matched it, without what is ignored. It is valid only during the call that it is given to.</summary>
internal readonly ref struct MatchedFrame(
    Timestamp time, ReadOnlySpan<TruthObject> truth, ReadOnlySpan<Track> tracks, ReadOnlySpan<int> targets, SparseAssignment pairs,
    ReadOnlySpan<(double Distance, BoxErrors Box)> measures)
{
    private readonly ReadOnlySpan<(double Distance, BoxErrors Box)> measures = measures;

    public Timestamp Time { get; } = time;

    public ReadOnlySpan<TruthObject> Truth { get; } = truth;

    public ReadOnlySpan<Track> Tracks { get; } = tracks;

    /// <summary>For each of <see cref="Truth"/>, the object's number in order of first appearance.</summary>
    public ReadOnlySpan<int> Targets { get; } = targets;

    /// <summary>The index of an object's track, or -1.</summary>
    public int TrackOf(int truthIndex) => pairs.ColumnOf(truthIndex);

    public bool IsFalse(int trackIndex) => pairs.RowOf(trackIndex) < 0;

    /// <summary>An object that has a track, with errors along the heading that has this cosine and sine.</summary>
    public MatchDetail MatchOf(int truthIndex, double cos, double sin) =>
        new(Truth[truthIndex], Tracks[TrackOf(truthIndex)], cos, sin, measures[truthIndex].Distance, measures[truthIndex].Box);

    /// <summary>Fills the lists with the missed objects and the false tracks.</summary>
    public void CollectUnmatched(List<TruthObject> missed, List<Track> unmatchedTracks)
    {
        missed.Clear();
        unmatchedTracks.Clear();
        for (int i = 0; i < Truth.Length; i++)
        {
            if (TrackOf(i) < 0)
                missed.Add(Truth[i]);
        }

        for (int j = 0; j < Tracks.Length; j++)
        {
            if (IsFalse(j))
                unmatchedTracks.Add(Tracks[j]);
        }
    }
}

/// <summary>Takes further figures from the matches, frame by frame in order of time.</summary>
internal interface IMatchTally
{
    void Add(in MatchedFrame frame);

    void AddTo(Scores scores);
}
