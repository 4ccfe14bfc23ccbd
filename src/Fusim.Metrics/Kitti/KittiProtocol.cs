using System.Globalization;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Identity;

namespace Fusim.Metrics.Kitti;

/// <summary>The protocol of the KITTI tracking benchmark, as TrackEval applies it. Similarity is the overlap of image boxes.</summary>
internal static class KittiProtocol
{
    private const double LeastHeight = 25, MostInDontCare = 0.5, MostOccluded = 2;

    /// <summary>The counts of one sequence; add those of several. The class is the car if absent.</summary>
    public static IdentityCounts Count(IEnumerable<KittiObject> labels, IEnumerable<KittiObject> results, KittiClass? scored = null)
    {
        scored ??= KittiClass.Car;
        var labelsOf = labels.ToLookup(label => label.Frame);
        var resultsOf = results.Where(result => result.Is(scored.Name) && result.Id >= 0).ToLookup(result => result.Frame);
        var (sequence, assignment) = (new SimilaritySequence(), new SparseAssignment());
        foreach (int frame in labelsOf.Concat(resultsOf).Select(rows => rows.Key).Distinct().Order())
        {
            KittiObject[] alike =
                [.. labelsOf[frame].Where(label => label.Id >= 0 && (label.Is(scored.Name) || label.Is(scored.Distractor)))];
            var kept = Judged([.. resultsOf[frame]], alike, labelsOf[frame].Where(label => label.Is("DontCare")), scored, assignment);
            KittiObject[] truth = [.. alike.Where(label => IsJudged(label, scored))];
            foreach (var label in truth)
                sequence.AddTruth(label.Id.ToString(CultureInfo.InvariantCulture));
            foreach (var result in kept)
                sequence.AddTrack(result.Id);
            foreach (var (row, column, overlap) in Overlaps(truth, kept))
                sequence.AddPair(row, column, overlap);
            sequence.EndFrame();
        }

        return IdentityCounts.Of(sequence, assignment);
    }

    // TrackEval reads the truncation as a whole number, so a fraction below 1 counts as none.
    private static bool IsJudged(KittiObject label, KittiClass scored) =>
        label.Is(scored.Name) && label.Occluded <= MostOccluded && label.Truncated < 1;

    // A result is excused if it matches a label that is not judged, or matches none and lies where nothing was labelled.
    private static KittiObject[] Judged(
        KittiObject[] results, KittiObject[] alike, IEnumerable<KittiObject> dontCare, KittiClass scored, SparseAssignment assignment)
    {
        assignment.Clear(results.Length, alike.Length);
        foreach (var (row, column, overlap) in Overlaps(results, alike))
        {
            if (overlap >= SimilaritySequence.MatchThreshold)
                assignment.Add(row, column, -overlap);
        }

        assignment.Solve();
        return
        [
            .. results.Where((result, row) => assignment.ColumnOf(row) is >= 0 and var column
                ? IsJudged(alike[column], scored)
                : result.Box.Height > LeastHeight
                    && !dontCare.Any(region =>
                        result.Box.Shared(region.Box) / result.Box.Area > MostInDontCare + SimilaritySequence.Rounding)),
        ];
    }

    private static IEnumerable<(int Row, int Column, double Overlap)> Overlaps(KittiObject[] rows, KittiObject[] columns) =>
        from row in Enumerable.Range(0, rows.Length)
        from column in Enumerable.Range(0, columns.Length)
        let overlap = rows[row].Box.Overlap(columns[column].Box)
        where overlap > 0
        select (row, column, overlap);
}
