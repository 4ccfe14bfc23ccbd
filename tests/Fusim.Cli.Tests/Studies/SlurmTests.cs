using System.Text.RegularExpressions;
using Fusim.Studies;

namespace Fusim.Cli.Tests;

/// <summary>The real program on a real cluster, whose nodes must see this machine's temporary folder.</summary>
[Category("Slurm")]
[Platform("Linux")]
public partial class SlurmTests
{
    [OneTimeSetUp]
    public void NeedACluster()
    {
        // With no configuration, Slurm's commands would search the network for one.
        bool configured = Environment.GetEnvironmentVariable("SLURM_CONF") is not null || File.Exists("/etc/slurm/slurm.conf");
        if (configured && Executable.Run("env", "sbatch", "--test-only", "--wrap=true").Status == 0)
            return;

        const string Reason = "Needs a Slurm cluster, and sbatch does not answer.";
        Assert.That(Environment.GetEnvironmentVariable("FUSIM_REQUIRE_SLURM"), Is.Not.EqualTo("1"), Reason);
        Assert.Ignore(Reason);
    }

    [Test]
    public void An_array_with_a_task_cancelled_gives_the_bytes_of_a_local_run()
    {
        using var study = new LongStudy();
        using var fusim = Executable.Fusim([.. study.Command, "--executor", "slurm", "--tasks", "2", "--time", "10"]);
        string job = FirstJob(fusim);
        fusim.WaitUntil(() => Journal.FilesIn(study.Out).Any(file => Path.GetFileName(file)[0] == '2' && new FileInfo(file).Length > 5000));

        Executable.Run("scancel", $"{job}_1");
        var result = fusim.Finish();

        Assert.That(result.Status, Is.Zero, result.Error);
        Assert.That(result.Error, Does.Contain("Submitted 1 task that ended early again"));
        Assert.That(Path.Combine(study.Out, "slurm", $"{job}_0.log"), Does.Exist);
        study.AssertUndisturbed();
    }

    [Test]
    public void A_new_process_takes_over_the_array_and_Ctrl_C_cancels_it()
    {
        using var study = new LongStudy();
        string partition = Executable.Run("sinfo", "--noheader", "--format=%R").Output.Split('\n')[0];
        string[] command =
            [.. study.Command, "--executor", "slurm", "--tasks", "3", "--partition", partition, "--time", "7", "--sbatch", "hold"];
        using var killed = Executable.Fusim(command);
        string job = FirstJob(killed);
        string Queue() => Executable.Run("squeue", "--noheader", "--array", $"--jobs={job}", "--format=%P %l").Output;
        killed.Signal("KILL");

        using var fusim = Executable.Fusim(command);
        fusim.WaitUntil(() => fusim.Error.Contains("wait: JobHeld", StringComparison.Ordinal));
        Assert.That(Queue(), Is.EqualTo(string.Concat(Enumerable.Repeat($"{partition} 7:00\n", 3))));
        fusim.Signal("INT");

        Assert.That(fusim.Finish().Status, Is.EqualTo(130));
        Assert.That(fusim.Error, Does.Contain("Taking over 3 tasks").And.Not.Contain("Submitted"));
        Assert.That(Queue(), Is.Empty);
    }

    private static string FirstJob(Executable fusim)
    {
        fusim.WaitUntil(() => JobId().IsMatch(fusim.Error));
        return JobId().Match(fusim.Error).Groups[1].Value;
    }

    [GeneratedRegex(@"as job (\d+)\.")]
    private static partial Regex JobId();
}
