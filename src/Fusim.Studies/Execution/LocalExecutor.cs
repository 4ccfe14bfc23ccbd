namespace Fusim.Studies;

/// <summary>Runs what the journal lacks of a shard, on this machine's cores.</summary>
internal sealed class LocalExecutor(StudyPlan plan, int jobs, IProgress<StudyProgress>? progress, CancellationToken cancellation)
{
    private long finished;
    private long expected;
    private bool hasToldOfFailure;

    /// <summary>Takes a line for the user.</summary>
    public Action<string>? Tell { get; init; }

    public void Run(string folder, Shard shard)
    {
        using var journal = new Journal(plan, [folder], shard);
        var work = new ShardWork(plan, shard);
        var (done, isAll) = work.StateIn(journal.Refresh());
        if (done > 0)
            Tell?.Invoke(isAll ? "All runs are finished already." : $"Going on from {Figure.Count(journal.Count)} finished runs.");
        if (done > 0 && isAll)
            return;

        using var writer = JournalWriter.Create(folder, plan.Fingerprint, shard);

        // Of two studies that start in one folder at once, at least one now sees the other.
        Run(work, journal.Refresh(), writer);
    }

    public void Run(ShardWork work, Journal journal, JournalWriter writer)
    {
        using var programs = OwnTrackers.KeepRunning(plan.Trackers.Select(tracker => tracker.File), cancellation);
        expected = work.ExpectedRuns;
        Advance(work.DrivesIn(journal) * plan.Trackers.Count);
        RunMissing(work.Drives, work.Drive, journal, writer);
        if (plan.Looks.Count > 1)
            RunUntilDecided(work, journal, writer);
        foreach (var search in work.Searches)
        {
            int probes = 0;
            work.Find(search, journal, (batch, from, to) =>
            {
                expected += from > 0 || ++probes > search.ExpectedProbes ? to - from : 0;
                Advance(Enumerable.Range(from, to - from).Count(run => journal.Has(batch, run)));
                RunMissing(to - from, run => (batch, from + (int)run), journal, writer);
                journal.Refresh();
            });
            expected -= (long)Math.Max(0, search.ExpectedProbes - probes) * plan.Runs;
            Advance(0);
        }
    }

    // All undecided cells take their next runs together, which keeps every core busy.
    private void RunUntilDecided(ShardWork work, Journal journal, JournalWriter writer)
    {
        while (work.Undecided(journal.Refresh()) is [_, ..] cells)
        {
            List<(Batch Batch, int Run)> missing =
            [
                .. from cell in cells
                   from run in Enumerable.Range(0, cell.Runs)
                   where !journal.Has(cell.Batch, run)
                   select (cell.Batch, run),
            ];
            expected += (long)missing.Count * plan.Trackers.Count;
            RunMissing(missing.Count, index => missing[(int)index], journal, writer);
        }
    }

    private void RunMissing(long count, Func<long, (Batch Batch, int Run)> drive, Journal journal, JournalWriter writer) =>
        Workers.For(count, jobs, () =>
        {
            var runner = new BatchRunner(plan);
            return index =>
            {
                var (batch, run) = drive(index);
                if (journal.Has(batch, run))
                    return;
                var outcomes = runner.Run(batch, run);
                if (outcomes.FirstOrDefault(outcome => outcome.Error is not null).Error is { } error)
                {
                    // Stopping kills the programs, which is no failure of theirs.
                    cancellation.ThrowIfCancellationRequested();
                    if (plan.Trackers.Any(tracker => tracker.File.Program is not null) && !Interlocked.Exchange(ref hasToldOfFailure, true))
                        Tell?.Invoke($"A run failed, and the study goes on. {error}");
                }

                writer.Append(batch, run, outcomes);
                Advance(batch.Trackers.Length);
            };
        }, cancellation);

    private void Advance(long runs)
    {
        long now = Interlocked.Add(ref finished, runs);
        progress?.Report(new StudyProgress(now, expected));
    }
}
