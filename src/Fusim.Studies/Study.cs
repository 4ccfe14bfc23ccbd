namespace Fusim.Studies;

/// <summary>A Monte Carlo study: scenarios, trackers, sensor subsets and parameters, each combination over many seeds.</summary>
public sealed class Study
{
    private readonly StudyPlan plan;

    private Study(StudyPlan plan) => this.plan = plan;

    /// <summary>Reads a study file and the files it names, and checks every combination.</summary>
    /// <exception cref="Formats.InputException">A file or a value in it cannot be used.</exception>
    public static Study Load(string path) => new(StudyPlan.Of(StudyPlan.Read(path), path));

    /// <summary>Does the runs that the folder lacks, then writes runs.csv, summary.csv and summary.json there.</summary>
    /// <param name="folder">Made if it is missing.</param>
    /// <param name="jobs">The number of threads; one for each core by default. The results do not depend on it.</param>
    /// <param name="progress">Told of each finished run, on the thread that ran it.</param>
    /// <param name="cancellation">Stops the study. The finished runs are kept for the next call.</param>
    /// <exception cref="Formats.InputException">
    /// The folder cannot be written, is in use by another study or holds its runs, or has a file of yours under a table's name.
    /// </exception>
    public StudyResult Run(
        string folder, int? jobs = null, IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        ArgumentOutOfRangeException.ThrowIfLessThan(jobs ?? 1, 1, nameof(jobs));
        using var taken = StudyFolder.Take(folder, plan);
        new LocalExecutor(plan, jobs ?? Environment.ProcessorCount, progress, cancellation).Run(folder, Shard.Whole);
        return StudyResult.Of(Merger.Merge(plan, folder, [], parquet: false, cancellation));
    }
}

/// <summary>How far a study has got, in runs of one tracker.</summary>
/// <param name="Finished">Those of earlier attempts included.</param>
/// <param name="Total">An estimate until the searches for breaking points are over.</param>
public readonly record struct StudyProgress(long Finished, long Total);

/// <summary>How a study ended. Its figures are in its folder.</summary>
public sealed class StudyResult
{
    private StudyResult()
    {
    }

    /// <summary>The rows of runs.csv.</summary>
    public long Runs { get; private init; }

    /// <summary>The runs that ended in an error.</summary>
    public long FailedRuns { get; private init; }

    /// <summary>Whether every requirement was shown to hold, and at least one run gave a result.</summary>
    public bool Passed { get; private init; }

    internal static StudyResult Of(StudySummary summary)
    {
        long runs = summary.RunsInAll;
        bool met = summary.Requirements.All(result => result.Evidence.Verdict == Verdict.Pass);
        return new StudyResult { Runs = runs, FailedRuns = summary.FailedRunCount, Passed = met && summary.FailedRunCount < runs };
    }
}
