using System.Diagnostics;
using Fusim.Formats;

namespace Fusim.Studies;

/// <summary>
/// Monitors a job array until every task is done. The journal alone says what is done, and is read often. Slurm's queue is polled rarely,
/// and only if a task has stalled. A task that has left the queue with runs missing is submitted again, whatever ended it. An error here
/// never cancels a running task.
/// </summary>
internal sealed class ArrayMonitor(SlurmClient slurm, SlurmSettings settings, Journal journal, string script, Action<string> tell)
{
    private const int MostAttempts = 3, MostQueueErrors = 20, MostIdleRefusals = 6;

    // In units of the poll: the waits between looks at the queue double from 10 s to 2 min, and the journal is read every 5 s at least.
    private const int FirstLook = 40, LatestLook = 480, LatestRead = 20;

    // Any other reason is shown once, as it may keep a task waiting for ever: a time limit above the partition's, for example.
    private readonly HashSet<string> reasonsNotToTell = ["None", "Resources", "Priority", "Prolog", "JobArrayTaskLimit"];
    private readonly List<ArrayTask> open = [];
    private long runsSeen = -1;
    private int queueErrors, idleRefusals;
    private bool isUnderWay;
    private string? lastRefusal;

    /// <summary>Called whenever the journal has been read.</summary>
    public Action? Refreshed { get; init; }

    public void Run(IEnumerable<ArrayTask> tasks, CancellationToken cancellation)
    {
        open.AddRange(tasks);

        // If squeue fails before anything is submitted, the set-up is at fault, so this call is not retried.
        var live = slurm.LiveTasks();
        isUnderWay = live.Count > 0;
        if (isUnderWay)
            tell($"Taking over {live.Count} tasks that are still in the queue.");

        // The queue is read before the journal, so a task that is not in it has written all it will.
        for (int polls = FirstLook / 2; ReadJournal(); live = HasStalled() ? TryLook() : null)
        {
            polls = live is not null && SubmitLost(live, cancellation) ? FirstLook : Math.Min(2 * polls, LatestLook);
            if (!FollowJournal(polls, cancellation))
                return;
        }
    }

    /// <summary>False once every task is done.</summary>
    private bool ReadJournal()
    {
        if (journal.Refresh().Count != runsSeen)
            open.RemoveAll(task => task.IsDone(journal));
        runsSeen = journal.Count;
        Refreshed?.Invoke();
        return open.Count > 0;
    }

    private bool FollowJournal(int polls, CancellationToken cancellation)
    {
        var pause = settings.Poll * Math.Max(1, LatestRead * polls / LatestLook);
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < polls * settings.Poll;)
        {
            cancellation.WaitHandle.WaitOne(pause);
            cancellation.ThrowIfCancellationRequested();
            if (!ReadJournal())
                return false;
        }

        return true;
    }

    private bool HasStalled() => open.Count(task => task.CheckProgress()) < open.Count;

    /// <summary>Null if squeue fails. A busy controller times out now and then, which is no reason to end a study.</summary>
    private Dictionary<int, string>? TryLook()
    {
        try
        {
            var live = slurm.LiveTasks();
            queueErrors = 0;
            return live;
        }
        catch (InputException error)
        {
            if (++queueErrors < MostQueueErrors)
                return null;
            throw new InputException(
                SlurmClient.Flag, $"{error.Problem.TrimEnd('.')}. The tasks are left running, and the same command takes them over.");
        }
    }

    /// <summary>True if a job was submitted.</summary>
    private bool SubmitLost(Dictionary<int, string> live, CancellationToken cancellation)
    {
        foreach (string reason in live.Values.Where(reasonsNotToTell.Add))
            tell($"Slurm gives this reason for a task's wait: {reason}");
        isUnderWay |= live.Count > 0;

        var lost = open.FindAll(task => !live.ContainsKey(task.Index) && task.AttemptsWithoutProgress < MostAttempts);
        if (lost.Count == 0 && live.Count == 0)
            throw GiveUp(open[0]);

        // Slurm throttles each array by itself, so beside other tasks there is room only for the difference.
        if (live.Count > 0 && settings.Throttle is { } most)
            lost = [.. lost.Take(most - live.Count)];
        cancellation.ThrowIfCancellationRequested();
        return lost.Count > 0 && TrySubmit(lost, isIdle: live.Count == 0);
    }

    // A call that timed out may have made its job all the same. The next try follows a look at the queue, which would show that.
    private bool TrySubmit(List<ArrayTask> lost, bool isIdle)
    {
        string tasks = lost.Count == 1 ? "1 task" : $"{lost.Count} tasks";
        try
        {
            var (id, cluster) = slurm.Submit(script, lost.ConvertAll(task => task.Index));
            string job = cluster is null ? id : $"{id} on the cluster {cluster}";
            tell(lost[0].Job is null ? $"Submitted {tasks} as job {job}." : $"Submitted {tasks} that ended early again, as job {job}.");
            lost.ForEach(task => task.Submitted(id));
            (isUnderWay, idleRefusals, lastRefusal) = (true, 0, null);
            return true;
        }
        catch (InputException error) when (isUnderWay || SlurmClient.IsTransient(error))
        {
            if (isIdle && ++idleRefusals == MostIdleRefusals)
            {
                throw new InputException(
                    SlurmClient.Flag, $"{error.Problem.TrimEnd('.')}. The finished runs are kept, and the same command goes on from them.");
            }

            if (error.Problem != lastRefusal)
                tell($"warning: {tasks} could not be submitted, and will be tried again. {error.Problem}");
            lastRefusal = error.Problem;
            return false;
        }
    }

    private InputException GiveUp(ArrayTask task)
    {
        // A task that squeue does not show must not outlive the study.
        slurm.Cancel(tell);
        string log = Path.Combine(Path.GetDirectoryName(script)!, $"{task.Job}_{task.Index}.log");
        string cause = File.Exists(log) && File.ReadLines(log).LastOrDefault(line => line.Trim().Length > 0) is { } last
            ? $"{log} ends: {last}"
            : "It left no log: check that the nodes see this folder and the fusim program, and the time limit.";
        return new InputException(
            SlurmClient.Flag,
            $"task {task.Index} ended {MostAttempts} times without finishing a run. The finished runs are kept. {cause}");
    }
}
