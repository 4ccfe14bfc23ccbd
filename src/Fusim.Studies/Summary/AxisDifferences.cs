namespace Fusim.Studies;

/// <summary>The differences between rigs, and between cases, seed by seed and with all else the same.</summary>
/// <param name="plan">The study.</param>
/// <param name="journal">All its runs.</param>
/// <param name="runsOf">The runs that count of each cell. A pair has the seeds that both of its cells have.</param>
internal sealed class AxisDifferences(StudyPlan plan, Journal journal, IReadOnlyList<int> runsOf)
{
    /// <summary>Past this many pairs of groups, each is compared with the first only.</summary>
    public const int MostPairs = 10_000;

    public IEnumerable<PairedDifference> Find(CancellationToken cancellation)
    {
        foreach (var (index, axis) in plan.Axes.Index().Where(axis => axis.Item.IsCompared))
        {
            bool allPairs = (long)plan.Cells.Count * plan.Trackers.Count * (axis.Labels.Count - 1) / 2 <= MostPairs;
            var lines = plan.Cells.GroupBy(cell => (cell.Scenario, cell.Subset, string.Join(' ', cell.Point.Where((_, i) => i != index))));
            foreach (var line in lines.Select(cells => cells.ToList()))
            {
                foreach (var (place, cell) in line.Index())
                {
                    cancellation.ThrowIfCancellationRequested();
                    foreach (var versus in line.Take(allPairs ? place : Math.Min(place, 1)))
                    {
                        foreach (var difference in Between(cell, versus, axis.Name, axis.Labels[versus.Point[index]]))
                            yield return difference;
                    }
                }
            }
        }
    }

    private IEnumerable<PairedDifference> Between(Cell cell, Cell versus, string axis, string label)
    {
        int runs = Math.Min(runsOf[cell.Index], runsOf[versus.Index]), trackers = plan.Trackers.Count;
        int width = Summariser.MetricsAtOnce(plan, runs);
        var (own, other) = (plan.BatchOf(cell), plan.BatchOf(versus));

        // Indexed by tracker, metric and run.
        double[] steps = new double[trackers * width * runs];
        for (int first = 0; first < plan.Metrics.Count; first += width)
        {
            int count = Math.Min(width, plan.Metrics.Count - first);
            for (int run = 0; run < runs; run++)
            {
                Outcome[] these = journal.Read(own, run, first..(first + count)), those = journal.Read(other, run, first..(first + count));
                for (int i = 0; i < trackers * count; i++)
                    steps[(i * runs) + run] = these[i / count][i % count] - those[i / count][i % count];
            }

            for (int i = 0; i < trackers * count; i++)
            {
                if (Sample.Describe(steps.AsSpan(i * runs, runs)) is { } difference)
                    yield return new(plan.KeyOf(cell, i / count), label, plan.Metrics[first + (i % count)], difference) { Along = axis };
            }
        }
    }
}
