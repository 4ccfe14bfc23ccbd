using Fusim.Formats;
using Fusim.Formats.Output;

namespace Fusim.Studies;

/// <summary>
/// Runs a study as a job array with a shard for each task. The journal alone says what is done, so a task that left the queue with
/// runs missing is submitted again, whatever ended it.
/// </summary>
internal sealed class SlurmExecutor(StudyPlan plan, SlurmSettings settings, IProgress<StudyProgress>? progress, Action<string> tell)
{
    public const string FolderName = "slurm";

    private const int MostFruitlessTries = 3;
    private const int MostQueueErrors = 20;
    private const int UsualMostTasks = 100;
    private const int DrivesWorthATask = 50;

    // Any other reason may keep a task waiting for ever, as a time limit above the partition's does.
    private readonly HashSet<string> reasonsNotToTell = ["None", "Resources", "Priority", "Prolog"];

    public void Run(string folder, CancellationToken cancellation)
    {
        using var journal = new Journal(plan, [folder], Shard.Whole);
        if (new ShardWork(plan, Shard.Whole).StateIn(journal.Refresh()).IsAll)
            return;

        var slurm = new SlurmClient(settings, $"fusim-{Fingerprint.Hash(RealPath.Of(folder) + plan.Fingerprint)[..12]}");
        int count = TaskCount(slurm.ArrayLimit());

        // With the fingerprint on disk, a task refuses to start if a file changes while it waits in the queue.
        JournalWriter.Create(folder, plan.Fingerprint, Shard.Whole).Dispose();
        string logs = Path.GetFullPath(Path.Combine(folder, FolderName)), script = Path.Combine(logs, "task.sh");
        using (var output = new OutputFolder(logs, plan.Inputs))
        {
            File.WriteAllText(output.PathTo("task.sh"), Script(count));
            output.Commit();
        }

        // A look that fails before anything is submitted is a fault of the set-up, and not worth a second.
        var live = slurm.LiveTasks();
        if (live.Count > 0)
            tell($"Taking over {live.Count} tasks that are still in the queue.");

        try
        {
            Watch(slurm, journal, script, count, live, cancellation);
        }
        catch (Exception error) when (error is OperationCanceledException or InputException or IOException)
        {
            Cancel(slurm);
            cancellation.ThrowIfCancellationRequested();
            throw;
        }
    }

    private void Watch(
        SlurmClient slurm, Journal journal, string script, int count, Dictionary<int, string> live, CancellationToken cancellation)
    {
        string logs = Path.GetDirectoryName(script)!;
        long expected = new ShardWork(plan, Shard.Whole).ExpectedRuns;
        var open =
            Enumerable.Range(0, count).Select(index => new ArrayTask(index, new ShardWork(plan, new Shard(index + 1, count)))).ToList();
        for (var wait = settings.Poll; ; wait = TimeSpan.FromTicks(Math.Min((long)(wait.Ticks * 1.1), 40 * settings.Poll.Ticks)))
        {
            // The queue was read first, so a task that is not in it has written all it will.
            journal.Refresh();
            progress?.Report(new StudyProgress(journal.Count, Math.Max(journal.Count, expected)));
            open.RemoveAll(task => !live.ContainsKey(task.Index) && task.IsDone(journal));
            if (open.Count == 0)
                return;

            var lost = open.Where(task => !live.ContainsKey(task.Index)).ToList();
            if (lost.Find(task => task.FruitlessTries >= MostFruitlessTries) is { } hopeless)
                throw GiveUp(hopeless, logs);
            if (lost.Count > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                string job = slurm.Submit(script, logs, [.. lost.Select(task => task.Index)]);
                string tasks = lost.Count == 1 ? "1 task" : $"{lost.Count} tasks";
                tell(lost[0].Job is null ? $"Submitted {tasks} as job {job}." : $"Submitted {tasks} that ended early again, as job {job}.");
                lost.ForEach(task => task.Submitted(job));
            }

            live = NextLook(slurm, wait, cancellation);
            foreach (string reason in live.Values.Where(reasonsNotToTell.Add))
                tell($"Slurm gives this reason for a task's wait: {reason}");
        }
    }

    /// <summary>A busy controller times out now and then, which is no reason to end a study.</summary>
    private static Dictionary<int, string> NextLook(SlurmClient slurm, TimeSpan wait, CancellationToken cancellation)
    {
        for (int errors = 1; ; errors++)
        {
            cancellation.WaitHandle.WaitOne(wait * errors);
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return slurm.LiveTasks();
            }
            catch (InputException) when (errors < MostQueueErrors)
            {
            }
        }
    }

    private int TaskCount(int limit)
    {
        if (limit < 1)
            throw new InputException(
                "--executor slurm", "this cluster allows no job arrays. Submit jobs with --shard, then use 'fusim merge'.");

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

    private void Cancel(SlurmClient slurm)
    {
        try
        {
            slurm.Cancel();
        }
        catch (InputException error)
        {
            tell($"warning: tasks may still be in the queue. {error.Problem}");
        }
    }

    private static InputException GiveUp(ArrayTask task, string logs)
    {
        string log = Path.Combine(logs, $"{task.Job}_{task.Index}.log");
        string cause = File.Exists(log) && File.ReadLines(log).LastOrDefault(line => line.Trim().Length > 0) is { } last
            ? $"{log} ends: {last}"
            : "It left no log: check that the nodes see this folder and the fusim program, and the time limit.";
        return new InputException(
            "--executor slurm",
            $"task {task.Index} ended {MostFruitlessTries} times without finishing a run. The finished runs are kept. {cause}");
    }

    private sealed class ArrayTask(int index, ShardWork work)
    {
        private long finished = -1;

        public int Index => index;

        public string? Job { get; private set; }

        /// <summary>
        /// Submissions since it last finished a run. One that hits the time limit but makes headway goes on for as long as it takes.
        /// </summary>
        public int FruitlessTries { get; private set; }

        public bool IsDone(Journal journal)
        {
            var state = work.StateIn(journal);
            FruitlessTries = state.Finished > finished ? 0 : FruitlessTries;
            finished = state.Finished;
            return state.IsAll;
        }

        public void Submitted(string job) => (Job, FruitlessTries) = (job, FruitlessTries + 1);
    }
}
