using Fusim.Fusion.Numerics;

namespace Fusim.Metrics.Identity;

/// <summary>The counts behind HOTA, MOTA and IDF1. Those of several sequences add up, and the ratios are taken last.</summary>
/// <param name="Truth">Objects, summed over frames.</param>
/// <param name="Tracks">Tracks, summed over frames.</param>
/// <param name="Levels">HOTA's counts at each threshold.</param>
/// <param name="Clear">MOTA's counts.</param>
/// <param name="IdentityMatches">Matches under the best lasting pairing of objects and tracks.</param>
internal sealed record IdentityCounts(int Truth, int Tracks, HotaLevel[] Levels, ClearMot Clear, int IdentityMatches)
{
    public double Hota => Levels.Average(level => Math.Sqrt(Detection(level) * Association(level)));

    public double DetA => Levels.Average(Detection);

    public double AssA => Levels.Average(Association);

    public int Missed => Truth - Clear.Matches;

    public int FalseTracks => Tracks - Clear.Matches;

    // TrackEval gives 0 where there is no truth at all.
    public double Mota => Truth > 0 ? (double)(Clear.Matches - FalseTracks - Clear.Switches) / Truth : 0;

    public double? MeanSimilarity => Clear.Matches > 0 ? Clear.Similarity / Clear.Matches : null;

    public double Idf1 => 2.0 * IdentityMatches / Math.Max(1, Truth + Tracks);

    public static IdentityCounts Of(SimilaritySequence sequence, SparseAssignment assignment, SwitchHandler? onSwitch = null) => new(
        sequence.TruthCount,
        sequence.TrackCount,
        HotaLevel.Of(sequence, assignment),
        ClearMot.Of(sequence, assignment, onSwitch),
        BestLastingPairing(sequence, assignment));

    public static IdentityCounts operator +(IdentityCounts a, IdentityCounts b) => new(
        a.Truth + b.Truth,
        a.Tracks + b.Tracks,
        [.. a.Levels.Zip(b.Levels, (left, right) => left + right)],
        a.Clear + b.Clear,
        a.IdentityMatches + b.IdentityMatches);

    private double Detection(HotaLevel level) => (double)level.Matches / Math.Max(1, Truth + Tracks - level.Matches);

    private static double Association(HotaLevel level) => level.Association / Math.Max(1, level.Matches);

    // Ristani et al. minimise identity misses plus false positives, which is to maximise the frames that paired ids share.
    private static int BestLastingPairing(SimilaritySequence sequence, SparseAssignment assignment)
    {
        int[] shared = new int[sequence.Links.Count];
        foreach (var pair in sequence.AllPairs)
            shared[pair.Link] += pair.Similarity >= SimilaritySequence.MatchThreshold ? 1 : 0;

        assignment.Clear(sequence.TruthIds.Count, sequence.TrackIds.Count);
        for (int link = 0; link < shared.Length; link++)
            assignment.Add(sequence.Links[link].Truth, sequence.Links[link].Track, -shared[link]);
        assignment.Solve();
        return shared.Where((_, link) => assignment.ColumnOf(sequence.Links[link].Truth) == sequence.Links[link].Track).Sum();
    }
}
