using Fusim.Formats;

namespace Fusim.Studies;

/// <summary>The further options that a user gives for sbatch.</summary>
internal static class SbatchOptions
{
    private const string OneProcess = "each task is one process. Give its CPUs with --jobs, and the number of tasks with --tasks.";
    private const string Logs = "the tasks' logs are kept in slurm/ in the output folder. Leave it out.";
    private const string NoJob = "sbatch would not submit the job and give its id at once. Leave it out.";

    private static readonly (string Name, string Problem)[] Refused =
    [
        ("array", "fusim makes the array. Give its size with --tasks, and the most that may run at once with --throttle."),
        ("job-name", "fusim finds its tasks by their name. Label them with --sbatch comment=TEXT."),
        ("uid", "fusim finds its tasks by their user. Run fusim as that user."),
        ("wrap", "fusim writes the script. Set up the environment before you start it, and the tasks inherit that."),
        ("nodes", OneProcess), ("ntasks", OneProcess), ("ntasks-per-node", OneProcess), ("cpus-per-task", OneProcess),
        ("output", Logs), ("error", Logs),
        ("wait", NoJob), ("test-only", NoJob), ("quiet", NoJob), ("help", NoJob), ("usage", NoJob), ("version", NoJob),
    ];

    /// <summary>NAME or NAME=VALUE as a long option. One that would undo an option of ours is refused.</summary>
    public static string Parse(string given)
    {
        string option = given.Trim().TrimStart('-'), name = option.Split('=', ' ')[0];
        if (name.Length < 2)
            throw new InputException($"--sbatch {given}", "give the long name of an option of sbatch, as in mem=2G.");

        // sbatch accepts an abbreviation of a long option.
        return Array.Find(Refused, refused => refused.Name.StartsWith(name, StringComparison.Ordinal)).Problem is { } problem
            ? throw new InputException($"--sbatch {given}", problem)
            : $"--{option}";
    }

    /// <summary>The clusters that the options or the environment send jobs to; none for the local one.</summary>
    public static IEnumerable<string> ClustersIn(IEnumerable<string> options)
    {
        string? named = options.Select(option => option.Split('=', 2)).LastOrDefault(parts => parts is ["--clusters" or "--cluster", _])?[1]
            ?? Environment.GetEnvironmentVariable("SBATCH_CLUSTERS");
        return (named ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries).Where(cluster => cluster != "all");
    }
}
