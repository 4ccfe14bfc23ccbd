using System.Runtime.Versioning;
using Fusim.Formats;

namespace Fusim.Studies.Tests;

/// <summary>The executor against small scripts that stand in for Slurm, for what a real cluster cannot be made to do on demand.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Platform(Exclude = "Win")]
[UnsupportedOSPlatform("windows")]
public sealed class SlurmExecutorTests : IDisposable
{
    private const int Tasks = 4;

    // Runs each task of the array at once, unless a file named for it says that it is to be lost.
    private const string Sbatch = """
        for word; do case $word in --array=*) array=${word#--array=};; esac; done
        for range in $(echo "$array" | tr , ' '); do
          for task in $(seq "${range%-*}" "${range#*-}"); do
            if [ -e "lose-$task" ]; then rm "lose-$task"; continue; fi
            SLURM_ARRAY_TASK_ID=$task sh "$word" > "$(dirname "$word")/77_$task.log" 2>&1
          done
        done
        echo '77;cluster'
        """;

    // Delivers the journal of its shard, which the test has made beforehand.
    private const string Worker = """cp "$1/ready/journal/${4%/*}of${4#*/}"-* "$2/journal" """;

    private readonly TempFolder folder = new();
    private readonly StudyPlan plan;
    private readonly List<string> told = [];

    public SlurmExecutorTests()
    {
        string study = SmallStudy.Write(folder, """ "runs": 12, "trackers": ["gnn-kalman"] """);
        plan = StudyPlan.Of(StudyPlan.Read(study), study);
        for (int number = 1; number <= Tasks; number++)
            new LocalExecutor(plan, 1, null, default).Run(folder.PathTo("ready"), new Shard(number, Tasks));
        Fake("scontrol", "echo 'MaxArraySize            = 1001'");
        Fake("sbatch", Sbatch);
        Fake("squeue", "");
        Fake("scancel", "");
        Fake("worker", Worker);
    }

    private string Out => folder.PathTo("it's $(touch surprise) `touch surprise`; 100%\n#SBATCH x");

    private SlurmSettings Settings => new()
    {
        Command = [folder.PathTo("worker"), folder.Path, Out],
        ToolFolder = folder.Path,
        Tasks = Tasks,
        Poll = TimeSpan.FromMilliseconds(1),
    };

    public void Dispose() => folder.Dispose();

    [Test]
    public void Options_are_passed_on_and_names_stay_text()
    {
        Run(Settings with { Partition = "short", Account = "a b", TimeLimit = "0:10:00", CpusPerTask = 8, Extra = ["--mem=1G"] });

        Assert.That(Calls("sbatch")[0], Does.Contain("--array=0-3 ").And.Contain("--cpus-per-task=8 "));
        Assert.That(
            File.ReadAllText(folder.PathTo("sbatch.calls")), Does.Contain("--partition=short --account=a b --time=0:10:00 --mem=1G"));
        Assert.That(Calls("worker")[0], Does.EndWith("--shard 1/4 --jobs 8"));
        Assert.That("surprise", Does.Not.Exist);
        Assert.That(Merger.Merge(plan, Out, [], false, default).Groups[0].Metrics["gospa"].Count, Is.EqualTo(12));
    }

    [TestCase("MaxArraySize = 4")]
    [TestCase("MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=4")]
    public void The_array_stays_within_the_clusters_limit(string config)
    {
        Fake("scontrol", $"echo '{config}'");

        Run(Settings with { Tasks = 10 });

        Assert.That(Calls("sbatch").Single(), Does.Contain("--array=0-3 "));
        Assert.That(told[0], Does.Contain("allows 4 tasks"));
    }

    [Test]
    public void Lost_tasks_alone_are_submitted_again()
    {
        foreach (int task in (int[])[0, 2, 3])
            folder.Write($"lose-{task}", "");

        Run(Settings);

        Assert.That(Calls("sbatch").Select(call => call.Split(' ')[1]), Is.EqualTo(new[] { "--array=0-3", "--array=0,2-3" }));
        Assert.That(told[1], Is.EqualTo("Submitted 3 tasks that ended early again, as job 77."));
    }

    [Test]
    public void A_task_that_hits_its_time_limit_goes_on_while_it_makes_headway()
    {
        new LocalExecutor(plan, 1, null, default).Run(folder.PathTo("whole"), Shard.Whole);
        Fake("worker", """echo >> tries; head -n $((2 * $(wc -l < tries) + 1)) whole/journal/* > "$2/journal/1of1-$$.runs" """);

        Run(Settings with { Tasks = 1 });

        Assert.That(Calls("sbatch"), Has.Length.EqualTo(6));
    }

    [Test]
    public void A_task_that_never_gets_anywhere_ends_the_study_with_its_last_words()
    {
        Fake("worker", "echo 'no such module'; exit 1");

        Assert.That(() => Run(Settings), Throws.TypeOf<InputException>().With.Message.EndsWith("77_0.log ends: no such module"));
        Assert.That((Calls("sbatch").Length, Calls("scancel").Length), Is.EqualTo((3, 1)));
    }

    [Test]
    public void Tasks_that_a_killed_study_left_in_the_queue_are_not_submitted_twice()
    {
        Fake("squeue", "[ -e looked ] || echo 1; touch looked");

        Run(Settings);

        Assert.That(Calls("sbatch").Select(call => call.Split(' ')[1]), Is.EqualTo(new[] { "--array=0,2-3", "--array=1" }));
    }

    [Test]
    public void A_controller_that_times_out_for_a_while_loses_no_task()
    {
        Fake("squeue", "echo >> looks; case $(($(wc -l < looks))) in 2|3|4) echo 'Socket timed out' >&2; exit 1;; esac");

        Run(Settings);

        Assert.That((Calls("sbatch").Length, Calls("squeue").Length), Is.EqualTo((1, 5)));
    }

    [TestCase("sbatch", "echo 'invalid partition specified: x' >&2; exit 1", "sbatch ended with status 1: invalid partition specified: x")]
    [TestCase("scontrol", "echo 'MaxArraySize = 0'", "allows no job arrays")]
    [TestCase("scontrol", null, "scontrol was not found")]
    public void A_cluster_that_refuses_is_quoted(string tool, string? script, string message)
    {
        if (script is null)
            File.Delete(folder.PathTo(tool));
        else
            Fake(tool, script);

        Assert.That(() => Run(Settings), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void Cancelling_cancels_this_studys_jobs_only()
    {
        using var stop = new CancellationTokenSource();
        Fake("sbatch", "echo 77");

        Assert.That(
            () => new SlurmExecutor(plan, Settings, null, _ => stop.Cancel()).Run(Out, stop.Token),
            Throws.InstanceOf<OperationCanceledException>());

        string name = Calls("sbatch").Single().Split("--job-name=")[1].Split(' ')[0];
        Assert.That(Calls("scancel").Single(), Is.EqualTo($"--name={name} --user={Environment.UserName}"));
    }

    private void Run(SlurmSettings settings) => new SlurmExecutor(plan, settings, null, told.Add).Run(Out, default);

    private string[] Calls(string tool) =>
        File.ReadAllText(folder.PathTo($"{tool}.calls")).Split('\0', StringSplitOptions.RemoveEmptyEntries);

    private void Fake(string tool, string script) => File.SetUnixFileMode(
        folder.Write(tool, $"#!/bin/sh\ncd {Shell.Quote(folder.Path)}\nprintf '%s\\0' \"$*\" >> {tool}.calls\n{script}\n"),
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
}
