namespace Fusim.Studies;

/// <summary>One index of a study's job array, and how far its shard has got.</summary>
internal sealed class ArrayTask(int index, ShardWork work)
{
    private long finished = -1, finishedAtLastCheck = -1;

    public int Index => index;

    /// <summary>Null until this process has submitted it.</summary>
    public string? Job { get; private set; }

    /// <summary>
    /// Submissions since it last finished a run. A task that hits the time limit but makes progress is always resubmitted.
    /// </summary>
    public int AttemptsWithoutProgress { get; private set; }

    public bool IsDone(Journal journal)
    {
        var state = work.StateIn(journal);
        AttemptsWithoutProgress = state.Finished > finished ? 0 : AttemptsWithoutProgress;
        finishedAtLastCheck = finished < 0 ? state.Finished : finishedAtLastCheck;
        finished = state.Finished;
        return state.IsAll;
    }

    /// <summary>Whether it has finished a run since this was last asked.</summary>
    public bool CheckProgress()
    {
        bool moved = finished > finishedAtLastCheck;
        finishedAtLastCheck = finished;
        return moved;
    }

    public void Submitted(string job) => (Job, AttemptsWithoutProgress) = (job, AttemptsWithoutProgress + 1);
}
