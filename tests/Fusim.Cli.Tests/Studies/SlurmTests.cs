using System.Text.RegularExpressions;
using Fusim.Studies;

namespace Fusim.Cli.Tests;

/// <summary>The real program on a real cluster, whose nodes must see this machine's temporary folder.</summary>
[Category("Slurm")]
[Platform("Linux")]
[NonParallelizable]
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

    [Test]
    public void A_drained_partition_delays_a_resubmission_and_costs_no_other_task()
    {
        using var study = new LongStudy();
        using var partition = new OwnPartition();
        using var fusim = Executable.Fusim(
            [.. study.Command, "--executor", "slurm", "--tasks", "2", "--partition", OwnPartition.Name, "--sbatch", "hold"]);
        string job = FirstJob(fusim);
        OwnPartition.SetState("DRAIN");
        Executable.Run("scancel", $"{job}_1");

        fusim.WaitUntil(() => fusim.Error.Contains("will be tried again", StringComparison.Ordinal));
        Assert.That(fusim.Error, Does.Contain("inactive or drain"));
        Assert.That(Executable.Run("squeue", "--noheader", "--array", $"--jobs={job}", "--format=%K").Output, Is.EqualTo("0\n"));
        OwnPartition.SetState("UP");
        Executable.Run("scontrol", "release", $"{job}_0");
        fusim.WaitUntil(() => JobId().Count(fusim.Error) == 2);
        Executable.Run("scontrol", "release", JobId().Matches(fusim.Error)[1].Groups[1].Value);

        Assert.That(fusim.Finish().Status, Is.Zero, fusim.Error);
        study.AssertUndisturbed();
    }

    [Test]
    public void A_partition_that_is_drained_from_the_start_is_named_at_once()
    {
        using var study = new LongStudy();
        using var partition = new OwnPartition();
        OwnPartition.SetState("DRAIN");

        Assert.That(
            Cli.Refused([.. study.Command, "--executor", "slurm", "--partition", OwnPartition.Name]), Does.Contain("inactive or drain"));
    }

    [Test]
    public void A_throttled_array_runs_one_task_at_a_time()
    {
        using var study = new LongStudy();
        using var fusim = Executable.Fusim([.. study.Command, "--executor", "slurm", "--tasks", "3", "--throttle", "1"]);
        Assert.That(Executable.Run("scontrol", "show", "job", FirstJob(fusim)).Output, Does.Contain("ArrayTaskThrottle=1"));

        Assert.That(fusim.Finish().Status, Is.Zero, fusim.Error);
        study.AssertUndisturbed();
    }

    [Test]
    public void Tracker_programs_give_the_bytes_of_a_local_run()
    {
        using var starters = new StarterStudy();
        Cli.Ok(starters.Command("local", "--jobs", "1"));

        using var fusim = Executable.Fusim(starters.Command("cluster", "--executor", "slurm", "--tasks", "2", "--time", "10"));
        var result = fusim.Finish();

        Assert.That(result.Status, Is.Zero, result.Error);
        Assert.That(SmallStudy.Rows(starters.RunsOf("cluster")).Select(row => row["error"]), Has.Exactly(12).Items.And.All.Empty);
        Assert.That(File.ReadAllBytes(starters.RunsOf("cluster")), Is.EqualTo(File.ReadAllBytes(starters.RunsOf("local"))));
    }

    private static string FirstJob(Executable fusim)
    {
        fusim.WaitUntil(() => JobId().IsMatch(fusim.Error));
        return JobId().Match(fusim.Error).Groups[1].Value;
    }

    [GeneratedRegex(@"as job (\d+)\.")]
    private static partial Regex JobId();

    /// <summary>A partition of the test's own, so that draining it disturbs nobody. Making one takes an administrator's rights.</summary>
    private sealed class OwnPartition : IDisposable
    {
        public const string Name = "fusim-test";

        public OwnPartition()
        {
            if (Executable.Run("scontrol", "create", $"PartitionName={Name}", "Nodes=ALL") is { Status: not 0 } refusal)
                Assert.Ignore($"Needs the right to make a partition. {refusal.Error}");
        }

        public static void SetState(string state) =>
            Assert.That(Executable.Run("scontrol", "update", $"PartitionName={Name}", $"State={state}").Status, Is.Zero);

        public void Dispose()
        {
            Executable.Run("scancel", $"--partition={Name}");
            for (int tries = 0; tries < 50 && Executable.Run("scontrol", "delete", $"PartitionName={Name}").Status != 0; tries++)
                Thread.Sleep(200);
        }
    }
}
