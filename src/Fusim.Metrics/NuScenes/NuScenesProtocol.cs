namespace Fusim.Metrics.NuScenes;

/// <summary>One class's figures.</summary>
/// <param name="Truth">How many labels were judged.</param>
/// <param name="Amota">MOTAR, averaged over the recall levels.</param>
/// <param name="Amotp">The mean distance of a match in metres, averaged over the recall levels.</param>
/// <param name="Best">The counts at the threshold with the best MOTA; null if the lowest recall level is not reached.</param>
internal sealed record ClassScores(int Truth, double Amota, double Amotp, ThresholdCounts? Best)
{
    public double Mota => Best?.Mota ?? 0;

    public double Recall => Best?.Recall ?? 0;
}

/// <summary>The tracking protocol of nuScenes, as version 1.1.11 of its development kit applies it.</summary>
internal static class NuScenesProtocol
{
    private const int Levels = 40;
    private const double LeastRecall = 0.1;

    /// <summary>The figures of each class that has labels, over all the scenes together.</summary>
    public static Dictionary<string, ClassScores> Score(IReadOnlyList<ScoredScene> scenes) => NuScenesClasses.Tracked
        .Select(name => (Name: name, Matcher: new ClassMatcher(scenes, name)))
        .Where(one => one.Matcher.TruthCount > 0)
        .ToDictionary(one => one.Name, one => Score(one.Matcher));

    private static ClassScores Score(ClassMatcher matcher)
    {
        double[] thresholds = [.. Thresholds(matcher).Order()];
        var countsAt = thresholds.Distinct().ToDictionary(threshold => threshold, threshold => matcher.Count(threshold));
        ThresholdCounts[] reached = Array.ConvertAll(thresholds, threshold => countsAt[threshold]);

        // A level that is not reached counts as the worst. Of equal MOTAs, the first, at the lowest threshold, is the best.
        return new ClassScores(
            matcher.TruthCount,
            reached.Sum(counts => counts.Motar) / Levels,
            (reached.Sum(counts => counts.Motp) + ClassMatcher.Gate * (Levels - reached.Length)) / Levels,
            reached.Length == 0 ? null : reached.MaxBy(counts => counts.Mota));
    }

    /// <summary>The score at which each recall level is reached, for those that are.</summary>
    private static IEnumerable<double> Thresholds(ClassMatcher matcher)
    {
        var scores = new List<double>();
        matcher.Count(double.NegativeInfinity, scores);
        scores.Sort((a, b) => b.CompareTo(a));
        double RecallAt(int index) => (index + 1.0) / matcher.TruthCount;

        for (int level = 0, below = 0; level < Levels; level++)
        {
            double recall = Math.Round((level * ((1 - LeastRecall) / (Levels - 1)) + LeastRecall) * 1e12) / 1e12;
            if (recall > RecallAt(scores.Count - 1))
                yield break;
            while (RecallAt(below + 1) <= recall)
                below++;
            yield return recall <= RecallAt(below)
                ? scores[below]
                : NumpyRounding.Interpolate(recall, RecallAt(below), scores[below], RecallAt(below + 1), scores[below + 1]);
        }
    }
}
