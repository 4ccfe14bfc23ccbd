namespace Fusim.Studies;

/// <summary>What a study asks of the cluster.</summary>
internal sealed record SlurmSettings
{
    /// <summary>The command that runs the study, to which each task adds its shard.</summary>
    public required IReadOnlyList<string> Command { get; init; }

    /// <summary>The size of the array; chosen from the number of runs if null.</summary>
    public int? Tasks { get; init; }

    /// <summary>The most tasks that may run at once; no limit if null.</summary>
    public int? Throttle { get; init; }

    public int CpusPerTask { get; init; } = 1;

    public string? Partition { get; init; }

    public string? Account { get; init; }

    /// <summary>For each task, in any form that sbatch takes.</summary>
    public string? TimeLimit { get; init; }

    /// <summary>Further arguments of sbatch.</summary>
    public IReadOnlyList<string> Extra { get; init; } = [];

    /// <summary>The shortest wait between readings of the journal. The queue is looked at forty times less often, at most.</summary>
    public TimeSpan Poll { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>The folder of sbatch, squeue, scancel and scontrol; PATH is searched if null.</summary>
    public string? ToolFolder { get; init; }
}
