using Fusim.Formats;
using Fusim.Formats.Output;

namespace Fusim.Studies;

/// <summary>Runs a study as a job array with a shard for each task.</summary>
internal sealed class SlurmExecutor(StudyPlan plan, SlurmSettings settings, IProgress<StudyProgress>? progress, Action<string> tell)
{
    public const string FolderName = "slurm";

    private const int UsualMostTasks = 100;
    private const int DrivesWorthATask = 50;

    public void Run(string folder, CancellationToken cancellation)
    {
        using var journal = new Journal(plan, [folder], Shard.Whole);
        if (new ShardWork(plan, Shard.Whole).StateIn(journal.Refresh()).IsAll)
            return;

        string logs = Path.GetFullPath(Path.Combine(folder, FolderName)), script = Path.Combine(logs, "task.sh");
        var slurm = new SlurmClient(settings, $"fusim-{Fingerprint.Hash(RealPath.Of(folder) + plan.Fingerprint)[..12]}", logs);
        int count = TaskCount(slurm.ArrayLimit());

        // With the fingerprint on disk, a task refuses to start if a file changes while it waits in the queue.
        JournalWriter.Create(folder, plan.Fingerprint, Shard.Whole).Dispose();
        using (var output = new OutputFolder(logs, plan.Inputs))
        {
            File.WriteAllText(output.PathTo("task.sh"), Script(count));
            output.Commit();
        }

        long expected = new ShardWork(plan, Shard.Whole).ExpectedRuns;
        var watch = new ArrayMonitor(slurm, settings, journal, script, tell)
        {
            Refreshed = () => progress?.Report(new StudyProgress(journal.Count, Math.Max(journal.Count, expected))),
        };
        try
        {
            watch.Run(
                Enumerable.Range(0, count).Select(index => new ArrayTask(index, new ShardWork(plan, new Shard(index + 1, count)))),
                cancellation);
        }
        catch (Exception error) when (error is OperationCanceledException or InputException && cancellation.IsCancellationRequested)
        {
            // Ctrl-C also reaches a command of Slurm's that is running, which then fails.
            slurm.Cancel(tell);
            throw new OperationCanceledException(cancellation);
        }
    }

    private int TaskCount(int limit)
    {
        if (limit < 1)
            throw new InputException(
                SlurmClient.Flag, "this cluster allows no job arrays. Submit jobs with --shard, then use 'fusim merge'.");

        long drives = (long)plan.Cells.Count * plan.Runs;
        long wanted = settings.Tasks ?? Math.Clamp(Math.Max(drives / DrivesWorthATask, plan.Searches.Count), 2, UsualMostTasks);
        if (settings.Tasks > limit)
            tell($"The cluster allows {limit} tasks in an array, so the study takes that many.");
        return (int)Math.Min(Math.Min(wanted, limit), Math.Max(drives, plan.Searches.Count));
    }

    private string Script(int count) =>
        $"""
        #!/bin/sh
        # One task of a fusim study. Slurm reads its own directives only up to the first command.
        set -e
        cd {Shell.Quote(Environment.CurrentDirectory)}
        exec {Shell.Join(settings.Command)} --shard "$((SLURM_ARRAY_TASK_ID + 1))/{count}" --jobs {settings.CpusPerTask}

        """.ReplaceLineEndings("\n");
}
