namespace Fusim.Studies;

/// <summary>A shard's part of a study: every N-th drive, and every N-th search whole, as each of its probes depends on the last.</summary>
internal sealed class ShardWork(StudyPlan plan, Shard shard)
{
    private readonly Batch[] batches = [.. plan.Cells.Select(plan.BatchOf)];

    public long Drives => (((long)batches.Length * plan.Runs) + shard.Count - shard.Number) / shard.Count;

    public IEnumerable<Search> Searches => plan.Searches.Where(search => shard.Owns(search.Index));

    /// <summary>Tracker runs, with a guess for the searches.</summary>
    public long ExpectedRuns => (Drives * plan.Trackers.Count) + Searches.Sum(search => (long)search.ExpectedProbes * plan.Runs);

    public (Batch Batch, int Run) Drive(long index)
    {
        var (cell, run) = Math.DivRem((index * shard.Count) + shard.Number - 1, plan.Runs);
        return (batches[cell], (int)run);
    }

    public long DrivesIn(Journal journal)
    {
        long count = 0;
        for (long index = 0; index < Drives; index++)
            count += Drive(index) is var (batch, run) && journal.Has(batch, run) ? 1 : 0;
        return count;
    }

    /// <summary>How many of its drives and probes the journal holds, and whether that is all.</summary>
    public (long Finished, bool IsAll) StateIn(Journal journal)
    {
        long drives = DrivesIn(journal), probed = 0;
        void Count(Batch probe) => probed += Enumerable.Range(0, plan.Runs).Count(run => journal.Has(probe, run));
        int unfinished = Searches.Count(search => Find(search, journal, Count) is null);
        return (drives + probed, drives == Drives && unfinished == 0);
    }

    /// <summary>Follows a search through the journal; null if a probe's runs are missing.</summary>
    /// <param name="search">The search.</param>
    /// <param name="journal">The finished runs.</param>
    /// <param name="prepare">Called for each probe before it is read; it may add the missing runs.</param>
    public BreakingPoint? Find(Search search, Journal journal, Action<Batch>? prepare = null) =>
        BreakingPointSearch.Find(search.Range, search.Key, step =>
        {
            var batch = plan.BatchOf(search, step);
            prepare?.Invoke(batch);
            if (!journal.HasAll(batch))
                return null;

            int metric = plan.Metrics.IndexOf(search.Requirement.Metric);
            double[] values = [.. Enumerable.Range(0, plan.Runs).Select(run => journal.Read(batch, run, metric..(metric + 1))[0][0])];
            return RequirementJudge.Judge(search.Requirement, values);
        });
}
