namespace Fusim.Studies;

/// <summary>
/// A shard's part of a study: every N-th drive, and every N-th search whole, as each of its probes depends on the last. In a study that
/// goes on until it is decided, a cell's runs depend on one another too, so a shard has every N-th cell whole.
/// </summary>
internal sealed class ShardWork(StudyPlan plan, Shard shard)
{
    private readonly Batch[] batches = [.. plan.Cells.Where(cell => plan.Looks.Count == 1 || shard.Owns(cell.Index)).Select(plan.BatchOf)];
    private readonly Shard ofDrives = plan.Looks.Count == 1 ? shard : Shard.Whole;

    /// <summary>Those before the first look.</summary>
    public long Drives => (((long)batches.Length * plan.Runs) + ofDrives.Count - ofDrives.Number) / ofDrives.Count;

    public IEnumerable<Search> Searches => plan.Searches.Where(search => shard.Owns(search.Index));

    /// <summary>Tracker runs, with a guess for the searches.</summary>
    public long ExpectedRuns => (Drives * plan.Trackers.Count) + Searches.Sum(search => (long)search.ExpectedProbes * plan.Runs);

    public (Batch Batch, int Run) Drive(long index)
    {
        var (cell, run) = Math.DivRem((index * ofDrives.Count) + ofDrives.Number - 1, plan.Runs);
        return (batches[cell], (int)run);
    }

    public long DrivesIn(Journal journal)
    {
        long count = 0;
        for (long index = 0; index < Drives; index++)
            count += Drive(index) is var (batch, run) && journal.Has(batch, run) ? 1 : 0;
        return count;
    }

    /// <summary>The cells that are not yet decided, each with the number of runs at its next look.</summary>
    public List<(Batch Batch, int Runs)> Undecided(Journal journal) => plan.Looks.Count == 1 ? [] :
    [
        .. from batch in batches
           let reach = Follow(batch, journal)
           where !reach.IsFinal
           select (batch, reach.Runs),
    ];

    /// <summary>The runs that count of a cell in a complete journal.</summary>
    public int RunsOf(Cell cell, Journal journal) => plan.Looks.Count == 1 ? plan.Runs : Follow(plan.BatchOf(cell), journal).Runs;

    /// <summary>How many of its drives and probes the journal holds, and whether that is all.</summary>
    public (long Finished, bool IsAll) StateIn(Journal journal)
    {
        long drives = DrivesIn(journal), further = 0;
        void Count(Batch batch, int from, int to) => further += Enumerable.Range(from, to - from).Count(run => journal.Has(batch, run));
        foreach (var batch in batches)
            Count(batch, plan.Runs, plan.Looks.Most);
        int unfinished = Searches.Count(search => Find(search, journal, Count) is null);
        return (drives + further, drives == Drives && unfinished == 0 && Undecided(journal).Count == 0);
    }

    /// <summary>Follows a search through the journal; null if a probe's runs are missing.</summary>
    /// <param name="search">The search.</param>
    /// <param name="journal">The finished runs.</param>
    /// <param name="prepare">Called with a probe and a span of its runs before they are read; it may add the missing ones.</param>
    public BreakingPoint? Find(Search search, Journal journal, Action<Batch, int, int>? prepare = null) =>
        BreakingPointSearch.Find(search.Range, search.Key, step =>
        {
            var batch = plan.BatchOf(search, step);
            Evidence? evidence = null;
            int prepared = 0;
            plan.Looks.Follow(runs =>
            {
                prepare?.Invoke(batch, prepared, runs);
                prepared = runs;
                evidence = Holds(journal, batch, runs) ? Judge(search.Requirement, journal, batch, 0, runs) : null;
                return evidence is null ? null : evidence.Verdict != Verdict.Unproven;
            });
            return evidence;
        });

    private static bool Holds(Journal journal, Batch batch, int runs) => Enumerable.Range(0, runs).All(run => journal.Has(batch, run));

    private (int Runs, bool IsFinal) Follow(Batch batch, Journal journal) => plan.Looks.Follow(runs => !Holds(journal, batch, runs)
        ? null
        : batch.Trackers.All(tracker => plan.Requirements.All(requirement =>
            !plan.Scope.Applies(requirement, plan.KeyOf(batch.Cell, tracker))
            || Judge(requirement, journal, batch, tracker, runs).Verdict != Verdict.Unproven)));

    private Evidence Judge(Requirement requirement, Journal journal, Batch batch, int slot, int runs)
    {
        int metric = plan.Metrics.IndexOf(requirement.Metric);
        double[] values = [.. Enumerable.Range(0, runs).Select(run => journal.Read(batch, run, metric..(metric + 1))[slot][0])];
        return plan.Judge(batch.Cell, requirement, values);
    }
}
