using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>Warns when many objects count as missed only because their tracks sit on their outlines, away from their centres.</summary>
internal sealed class OutlineMissTally(double cutoff) : IMatchTally
{
    /// <summary>It warns from this many such misses, if they are also this share of all the objects in all frames.</summary>
    private const double LeastCount = 10, LeastShare = 0.05;

    private readonly List<TruthObject> missed = [];
    private readonly List<Track> unmatchedTracks = [];
    private FrameMatcher? matcher;
    private long objects, onOutline;

    public void Add(in MatchedFrame frame)
    {
        objects += frame.Truth.Length;
        frame.CollectUnmatched(missed, unmatchedTracks);
        missed.RemoveAll(item => item.Shape?.Length is null);
        if (missed.Count == 0 || unmatchedTracks.Count == 0)
            return;

        // Half the cutoff, so that a track just beyond the cutoff from a small object's centre does not count as on its outline.
        matcher ??= new(cutoff / 2, toOutline: true);
        matcher.MatchForGospa(CollectionsMarshal.AsSpan(missed), CollectionsMarshal.AsSpan(unmatchedTracks));
        for (int j = 0; j < unmatchedTracks.Count; j++)
            onOutline += matcher.ObjectOf(j) >= 0 ? 1 : 0;
    }

    public void AddTo(Scores scores)
    {
        if (onOutline < Math.Max(LeastCount, LeastShare * objects))
            return;
        string warning = $"{onOutline} of the {scores.Missed} misses have a track on the object's outline, "
            + "too far from its centre to match, and each also counts as a false track. "
            + "The tracker may be following the side that the sensors see. To score by the distance to the outline, use --match outline.";
        scores.Warnings = [.. scores.Warnings, warning];
    }
}
