using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Fusim.Formats;

namespace Fusim.Studies;

/// <summary>Slurm's commands, for the jobs of one name. Going by name lets a new process take over from one that was killed.</summary>
/// <param name="settings">What to ask for.</param>
/// <param name="jobName">The same for every job of a study.</param>
/// <param name="logFolder">Holds the tasks' logs and the list of jobs.</param>
internal sealed partial class SlurmClient(SlurmSettings settings, string jobName, string logFolder)
{
    public const string Flag = "--executor slurm";
    private const int UsualArrayLimit = 1001;
    private const string LocalCluster = "";

    private string[] OurJobs => [$"--name={jobName}", $"--user={Environment.UserName}"];

    /// <summary>A line for each job, as sbatch gives it: "id", or "id;cluster" for a job on another cluster.</summary>
    private string JobList => Path.Combine(logFolder, $"{jobName}.jobs");

    /// <summary>Where jobs of ours may be: where any was sent, also by an earlier process, and where the options would send one.</summary>
    private IEnumerable<string> Clusters => (File.Exists(JobList) ? File.ReadAllLines(JobList) : [])
        .Select(job => job.Split(';').ElementAtOrDefault(1) ?? LocalCluster)
        .Union(SbatchOptions.ClustersIn(settings.Extra)).DefaultIfEmpty(LocalCluster);

    /// <summary>Whether a command failed because the controller is busy or away, and not because of what was asked.</summary>
    public static bool IsTransient(InputException error) => TransientPattern().IsMatch(error.Problem);

    /// <summary>The most tasks in an array whose indices start at 0.</summary>
    public int ArrayLimit() => SbatchOptions.ClustersIn(settings.Extra).DefaultIfEmpty(LocalCluster)
        .SelectMany(cluster => ArrayLimitPattern().Matches(Run("scontrol", [.. On(cluster), "show", "config"])))
        .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)).DefaultIfEmpty(UsualArrayLimit).Min();

    /// <summary>Submits a script for some indices, given in rising order. The cluster is null for the local one.</summary>
    public (string Id, string? Cluster) Submit(string script, IReadOnlyList<int> tasks)
    {
        List<string> arguments =
        [
            "--parsable", $"--array={Ranges(tasks)}{(settings.Throttle < tasks.Count ? $"%{settings.Throttle}" : "")}",
            "--nodes=1", "--ntasks=1", $"--cpus-per-task={settings.CpusPerTask}",

            // sbatch expands a % anywhere in the path of a log.
            $"--output={Path.Combine(logFolder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log")}",
        ];
        (string Name, string? Value)[] given =
            [("partition", settings.Partition), ("account", settings.Account), ("time", settings.TimeLimit)];
        arguments.AddRange(given.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}"));

        string answer;
        try
        {
            answer = Run("sbatch", [.. arguments, .. settings.Extra, $"--job-name={jobName}", script]);
        }
        catch (InputException error) when (IsTooManyJobs(error.Problem))
        {
            throw new InputException(
                Flag,
                $"{error.Problem.TrimEnd('.')}. Each of the array's {tasks.Count} tasks counts as a job against the limit on "
                + "submitted jobs (MaxSubmitJobs), even while it waits. Ask for fewer with --tasks N.");
        }

        // A site's wrapper may print lines of its own, before the answer or after it.
        if (JobPattern().Matches(answer) is not [.., var job])
            throw new InputException(Flag, $"sbatch gave no job id. Look in squeue for a job named {jobName}. It said: {answer.Trim()}");
        var (id, cluster) = (job.Groups["id"].Value, job.Groups["cluster"] is { Success: true } named ? named.Value : null);
        File.AppendAllText(JobList, cluster is null ? $"{id}\n" : $"{id};{cluster}\n");
        return (id, cluster);
    }

    /// <summary>The indices that are waiting or running, each with Slurm's reason for its state.</summary>
    public Dictionary<int, string> LiveTasks()
    {
        var live = new Dictionary<int, string>();
        foreach (string cluster in Clusters)
        {
            string queue = Run("squeue", ["--noheader", "--all", "--array", "--format=%K %r", .. On(cluster), .. OurJobs]);
            foreach (string line in queue.Split('\n'))
            {
                string[] fields = line.Trim().Split(' ', 2);
                if (int.TryParse(fields[0], CultureInfo.InvariantCulture, out int task))
                    live[task] = fields.ElementAtOrDefault(1) ?? "None";
            }
        }

        return live;
    }

    /// <summary>Cancels our jobs on every cluster that answers, and tells of each that does not.</summary>
    public void Cancel(Action<string> tell)
    {
        foreach (string cluster in Clusters)
        {
            try
            {
                Run("scancel", [.. On(cluster), .. OurJobs]);
            }
            catch (InputException error)
            {
                tell($"warning: tasks named {jobName} may still be in the queue. {error.Problem}");
            }
        }
    }

    private static string[] On(string cluster) => cluster == LocalCluster ? [] : [$"--clusters={cluster}"];

    // Slurm has one sentence for all the limits of an account or QOS, and newer versions name the limit before it.
    private static bool IsTooManyJobs(string said) => LimitNamePattern().Match(said) is { Success: true } limit
        ? limit.Value.Contains("Submit", StringComparison.Ordinal)
        : said.Contains("job submit limit", StringComparison.Ordinal) || said.Contains("MaxSubmit", StringComparison.Ordinal);

    private static string Ranges(IReadOnlyList<int> tasks) => string.Join(',', tasks
        .Select((task, i) => (Task: task, Stretch: task - i)).GroupBy(one => one.Stretch, one => one.Task)
        .Select(stretch => stretch.Count() == 1 ? $"{stretch.First()}" : $"{stretch.First()}-{stretch.Last()}"));

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArrayLimitPattern();

    [GeneratedRegex(@"^\s*(?:Submitted batch job )?(?<id>[0-9]+)(?:(?:;| on cluster )(?<cluster>[^\s;]+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobPattern();

    [GeneratedRegex(@"\b(?:QOS|Assoc)(?:Max|Min|Grp)\w+")]
    private static partial Regex LimitNamePattern();

    [GeneratedRegex("timed out|Unable to contact|temporarily|Zero Bytes were transmitted|standby mode", RegexOptions.IgnoreCase)]
    private static partial Regex TransientPattern();

    private string Run(string tool, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(settings.ToolFolder ?? "", tool), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's standing options would hide our tasks from squeue, spare them from scancel, block sbatch or move the logs.
        foreach (string name in start.Environment.Keys.ToList())
        {
            if (name is "SBATCH_WAIT" or "SBATCH_ERROR" || name.Split('_')[0] is "SQUEUE" or "SCANCEL")
                start.Environment.Remove(name);
        }

        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            string said =
                string.Join(" ", error.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
            return process.ExitCode == 0 ? output : throw new InputException(Flag, $"{tool} ended with status {process.ExitCode}: {said}");
        }
        catch (Win32Exception)
        {
            throw new InputException(Flag, $"{tool} was not found. Run this on the cluster's login node, or use --executor local.");
        }
    }
}
