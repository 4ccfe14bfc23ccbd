using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Fusim.Formats;

namespace Fusim.Studies;

/// <summary>Slurm's commands, for the jobs of one name. Going by name lets a new process take over from one that was killed.</summary>
internal sealed partial class SlurmClient(SlurmSettings settings, string jobName)
{
    private const int UsualArrayLimit = 1001;

    private string[] OurJobs => [$"--name={jobName}", $"--user={Environment.UserName}"];

    /// <summary>The most tasks in an array whose indices start at 0.</summary>
    public int ArrayLimit() => ArrayLimitPattern().Matches(Run("scontrol", ["show", "config"]))
        .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)).DefaultIfEmpty(UsualArrayLimit).Min();

    /// <summary>Submits a script for some indices, given in rising order, and returns the job's id.</summary>
    public string Submit(string script, string logFolder, IReadOnlyList<int> tasks)
    {
        List<string> arguments =
        [
            "--parsable", $"--array={Ranges(tasks)}", "--nodes=1", "--ntasks=1", $"--cpus-per-task={settings.CpusPerTask}",

            // sbatch expands a % anywhere in the path of a log.
            $"--output={Path.Combine(logFolder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log")}",
        ];
        (string Name, string? Value)[] given =
            [("partition", settings.Partition), ("account", settings.Account), ("time", settings.TimeLimit)];
        arguments.AddRange(given.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}"));

        // The answer is "id" or "id;cluster", after whatever a site's wrapper prints.
        return Run("sbatch", [.. arguments, .. settings.Extra, $"--job-name={jobName}", script]).Trim().Split('\n')[^1].Split(';')[0];
    }

    /// <summary>The indices that are waiting or running, each with Slurm's reason for its state.</summary>
    public Dictionary<int, string> LiveTasks()
    {
        var live = new Dictionary<int, string>();
        foreach (string line in Run("squeue", ["--noheader", "--all", "--array", "--format=%K %r", .. OurJobs]).Split('\n'))
        {
            string[] fields = line.Trim().Split(' ', 2);
            if (int.TryParse(fields[0], CultureInfo.InvariantCulture, out int task))
                live[task] = fields.ElementAtOrDefault(1) ?? "None";
        }

        return live;
    }

    public void Cancel() => Run("scancel", OurJobs);

    private static string Ranges(IReadOnlyList<int> tasks) => string.Join(',', tasks
        .Select((task, i) => (Task: task, Stretch: task - i)).GroupBy(one => one.Stretch, one => one.Task)
        .Select(stretch => stretch.Count() == 1 ? $"{stretch.First()}" : $"{stretch.First()}-{stretch.Last()}"));

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArrayLimitPattern();

    private string Run(string tool, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(settings.ToolFolder ?? "", tool), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's standing filters would hide our tasks from squeue, or spare them from scancel.
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList())
            start.Environment.Remove(name);

        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            string said =
                string.Join(" ", error.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
            return process.ExitCode == 0
                ? output
                : throw new InputException("--executor slurm", $"{tool} ended with status {process.ExitCode}: {said}");
        }
        catch (Win32Exception)
        {
            throw new InputException(
                "--executor slurm", $"{tool} was not found. Run this on the cluster's login node, or use --executor local.");
        }
    }
}
