namespace Fusim.Studies;

/// <summary>A Monte Carlo study: scenarios, trackers, sensor subsets and parameters, each combination over many seeds.</summary>
/// <remarks><see cref="Load"/> reads one from a file, and <see cref="StudyBuilder"/> defines one in code.</remarks>
public sealed class Study
{
    private readonly StudyPlan plan;

    internal Study(StudyPlan plan) => this.plan = plan;

    /// <summary>Reads a study file, or an OpenSCENARIO file or folder, and the files it names, and checks every combination.</summary>
    /// <exception cref="Formats.InputException">A file or a value in it cannot be used.</exception>
    public static Study Load(string path)
    {
        path = SuiteStudy.Locate(path);
        return new(StudyPlan.Of(StudyPlan.Read(path), path));
    }

    /// <summary>Does all the runs and returns their figures. It leaves no file.</summary>
    /// <param name="jobs">The number of threads; one for each core by default. The results do not depend on it.</param>
    /// <param name="progress">Told of each finished run, on the thread that ran it.</param>
    /// <param name="cancellation">Stops the study.</param>
    public StudyResult Run(int? jobs = null, IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        var folder = Directory.CreateTempSubdirectory("fusim-study-");
        try
        {
            return Run(folder.FullName, jobs, progress, cancellation);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Does the runs that the folder lacks, then writes runs.csv, summary.csv and summary.json there.</summary>
    /// <remarks>With a tracker that is given as code it does all the runs, since nothing shows whether that code has changed.</remarks>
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
        if (plan.Study.InCode.Trackers.Count > 0)
        {
            // Reading the journal refuses the runs of another study, which must not be lost.
            using (var journal = new Journal(plan, [folder], Shard.Whole))
                journal.Refresh();
            Journal.Delete(folder);
        }

        new LocalExecutor(plan, jobs ?? Environment.ProcessorCount, progress, cancellation).Run(folder, Shard.Whole);
        return StudyResult.Of(Merger.Merge(plan, folder, [], parquet: false, cancellation));
    }
}

/// <summary>How far a study has got, in runs of one tracker.</summary>
/// <param name="Finished">Those of earlier attempts included.</param>
/// <param name="Total">An estimate until the searches for breaking points are over.</param>
public readonly record struct StudyProgress(long Finished, long Total);
