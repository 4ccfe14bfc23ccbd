using Fusim.Fusion.Numerics;

namespace Fusim.Metrics.Identity;

/// <summary>The counts behind HOTA (Luiten et al.) at one threshold of similarity.</summary>
/// <param name="Matches">Matches that reach the threshold.</param>
/// <param name="Association">The sum over those matches of their pairing's Jaccard index.</param>
internal readonly record struct HotaLevel(int Matches, double Association)
{
    /// <summary>The thresholds are 0.05, 0.10, ... 0.95.</summary>
    public const int Count = 19;

    public static HotaLevel[] Of(SimilaritySequence sequence, SparseAssignment assignment)
    {
        double[] alignment = Alignment(sequence);

        // For each pairing that is ever matched, its matches by the highest threshold that they reach. In a crowd most never are.
        int[]?[] reached = new int[sequence.Links.Count][];
        for (int index = 0; index < sequence.FrameCount; index++)
        {
            var frame = sequence[index];
            assignment.Clear(frame.Truth.Length, frame.Tracks.Length);
            foreach (var pair in frame.Pairs)
                assignment.Add(pair.Row, pair.Column, -alignment[pair.Link] * pair.Similarity);
            assignment.Solve();
            foreach (var pair in frame.Pairs)
            {
                if (assignment.ColumnOf(pair.Row) == pair.Column && HighestLevel(pair.Similarity) is >= 0 and var level)
                    (reached[pair.Link] ??= new int[Count])[level]++;
            }
        }

        var levels = new HotaLevel[Count];
        for (int link = 0; link < sequence.Links.Count; link++)
        {
            if (reached[link] is not { } counts)
                continue;
            for (int level = Count - 1, matches = 0; level >= 0; level--)
            {
                matches += counts[level];
                levels[level] += new HotaLevel(matches, matches * Jaccard(sequence, link, matches));
            }
        }

        return levels;
    }

    public static HotaLevel operator +(HotaLevel a, HotaLevel b) => new(a.Matches + b.Matches, a.Association + b.Association);

    // How well each object and track go together over the whole sequence, before any matching.
    private static double[] Alignment(SimilaritySequence sequence)
    {
        double[] shared = new double[sequence.Links.Count];
        double[] sums = [];
        for (int index = 0; index < sequence.FrameCount; index++)
        {
            var frame = sequence[index];
            int rows = frame.Truth.Length, size = rows + frame.Tracks.Length;
            if (sums.Length < size)
                sums = new double[2 * size];
            sums.AsSpan(0, size).Clear();
            foreach (var pair in frame.Pairs)
            {
                sums[pair.Row] += pair.Similarity;
                sums[rows + pair.Column] += pair.Similarity;
            }

            foreach (var pair in frame.Pairs)
            {
                if (pair.Similarity > 0)
                    shared[pair.Link] += pair.Similarity / (sums[pair.Row] + sums[rows + pair.Column] - pair.Similarity);
            }
        }

        for (int link = 0; link < shared.Length; link++)
            shared[link] = Jaccard(sequence, link, shared[link]);
        return shared;
    }

    private static double Jaccard(SimilaritySequence sequence, int link, double shared) =>
        shared / (sequence.TruthLengths[sequence.Links[link].Truth] + sequence.TrackLengths[sequence.Links[link].Track] - shared);

    private static int HighestLevel(double similarity)
    {
        int level = Math.Min((int)(similarity / 0.05), Count - 1);
        while (level >= 0 && similarity < 0.05 + level * 0.05 - SimilaritySequence.Rounding)
            level--;
        return level;
    }
}
