namespace Fusim.Studies;

/// <summary>
/// The interim analyses, or looks, of a group sequential test. A group is judged after <c>runs</c> runs and, with <c>maxRuns</c>, after
/// each doubling up to that. The sizes are fixed in advance, so each look gets an equal share of the error rate (Bonferroni).
/// </summary>
internal sealed class Looks
{
    private readonly List<int> sizes;

    public Looks(int runs, int? maxRuns)
    {
        for (sizes = [runs]; sizes[^1] < maxRuns;)
            sizes.Add(Math.Min(2 * sizes[^1], maxRuns.Value));
    }

    public int Count => sizes.Count;

    public int Most => sizes[^1];

    /// <summary>The runs that a group needs next, or else those at which it stops.</summary>
    /// <param name="isDecided">Whether so many runs decide all that is asked of the group; null if some of them are missing.</param>
    public (int Runs, bool IsFinal) Follow(Func<int, bool?> isDecided)
    {
        foreach (int runs in sizes)
        {
            if (isDecided(runs) is not { } decided)
                return (runs, false);
            if (decided)
                return (runs, true);
        }

        return (Most, true);
    }

    /// <summary>Each run's place from 0 to 1 on one drawn axis. The runs that each look adds are a Latin hypercube of their own.</summary>
    public Func<int, double> Strata(long seed, string axis)
    {
        int[] starts = [0, .. sizes];
        LatinHypercube[] cubes = [.. sizes.Select((end, i) => new LatinHypercube(seed + starts[i], axis, end - starts[i]))];
        return run =>
        {
            int look = sizes.FindIndex(end => run < end);
            return cubes[look][run - starts[look]];
        };
    }
}
