using System.CommandLine;
using Fusim.Formats;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

/// <summary>The options that choose the executor and say what to ask of a cluster.</summary>
internal sealed class SlurmFlags
{
    private readonly Option<string?> executor = new("--executor") { Description = "Where to run; local if absent." };
    private readonly Option<string?> partition = new("--partition") { Description = "Slurm: the partition.", HelpName = "NAME" };
    private readonly Option<string?> account = new("--account") { Description = "Slurm: the account to charge.", HelpName = "NAME" };
    private readonly Option<string?> time = new("--time", "--time-limit")
    {
        Description = "Slurm: each task's time limit.",
        HelpName = "H:MM:SS",
    };
    private readonly Option<int?> tasks =
        StudyOptions.Count("--tasks", "Slurm: the size of the job array; at most 100 if absent.", Shard.Most);
    private readonly Option<int?> throttle = StudyOptions.Count("--throttle", "Slurm: the most tasks that may run at once.", Shard.Most);
    private readonly Option<string[]> extra = new("--sbatch")
    {
        Description = "Slurm: one more option, as in mem=2G. Repeatable.",
        HelpName = "NAME=VALUE",
    };

    /// <summary>Adds them to a command.</summary>
    public SlurmFlags(Command command)
    {
        command.Add(executor.AcceptOnlyFromAmong("local", "slurm"));
        foreach (var option in ClusterOptions)
            command.Add(option);
    }

    private Option[] ClusterOptions => [partition, account, time, tasks, throttle, extra];

    /// <summary>Null for the local executor.</summary>
    public SlurmSettings? Get(ParseResult args, IEnumerable<string> studyWords, int? jobs)
    {
        if (args.GetValue(executor) != "slurm")
        {
            return args.AsGiven(ClusterOptions).FirstOrDefault() is { } unexpected
                ? throw new InputException(unexpected, "this is for a cluster. Add --executor slurm, or leave it out.")
                : null;
        }

        return new SlurmSettings
        {
            Command = [.. ThisProgram(), "study", .. studyWords],
            Tasks = args.GetValue(tasks),
            Throttle = args.GetValue(throttle),
            CpusPerTask = jobs ?? 1,
            Partition = args.GetValue(partition),
            Account = args.GetValue(account),
            TimeLimit = args.GetValue(time),
            Extra = Array.ConvertAll(args.GetValue(extra) ?? [], SbatchOptions.Parse),
        };
    }

    // The installed tool is a program of its own; a plain build is a library that the dotnet host runs.
    private static string[] ThisProgram() => Environment.ProcessPath is { } host && Path.GetFileNameWithoutExtension(host) != "dotnet"
        ? [host]
        : [Environment.ProcessPath ?? "dotnet", typeof(SlurmFlags).Assembly.Location];
}
