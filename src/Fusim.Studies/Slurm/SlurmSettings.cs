namespace Fusim.Studies;

/// <summary>What a study asks of the cluster.</summary>
internal sealed record SlurmSettings
{
    /// <summary>The command that runs the study, to which each task adds its shard.</summary>
    public required IReadOnlyList<string> Command { get; init; }

    /// <summary>The size of the array; chosen from the number of runs if null.</summary>
    public int? Tasks { get; init; }

    public int CpusPerTask { get; init; } = 1;

    public string? Partition { get; init; }

    public string? Account { get; init; }

    /// <summary>For each task, in any form that sbatch takes.</summary>
    public string? TimeLimit { get; init; }

    /// <summary>Further arguments of sbatch.</summary>
    public IReadOnlyList<string> Extra { get; init; } = [];

    /// <summary>The first wait between looks at the queue. It grows to forty times this, to spare the controller.</summary>
    public TimeSpan Poll { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>The folder of sbatch, squeue, scancel and scontrol; PATH is searched if null.</summary>
    public string? ToolFolder { get; init; }
}
