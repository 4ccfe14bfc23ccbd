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
        echo 77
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
        Poll = TimeSpan.FromMilliseconds(0.1),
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
        folder.Write("lose-1", "");
        Fake("squeue", "echo >> looks; case $(($(wc -l < looks))) in 2|3|4) echo 'Socket timed out' >&2; exit 1;; esac");

        Run(Settings);

        Assert.That((Calls("sbatch").Length, Calls("squeue").Length), Is.EqualTo((2, 5)));
    }

    [Test]
    public void A_controller_that_stays_away_ends_the_study_but_not_its_tasks()
    {
        Fake("sbatch", "echo 77; touch away");
        Fake("squeue", "[ ! -e away ]");

        Assert.That(() => Run(Settings), Throws.TypeOf<InputException>().With.Message.Contains("left running"));
        Assert.That(Calls("scancel"), Is.Empty);
    }

    [Test]
    public void A_study_whose_tasks_all_finish_asks_the_queue_only_at_its_start()
    {
        Run(Settings);
        Assert.That(Calls("squeue"), Has.Length.EqualTo(1));
    }

    [Test]
    public void A_refused_resubmission_is_tried_again_for_as_long_as_other_tasks_run()
    {
        Fake("squeue", "[ -e accepted ] || echo '3 None'");
        Fake("sbatch", $"echo >> tries; [ $(wc -l < tries) -gt 8 ] || {{ echo drained >&2; exit 1; }}; touch accepted\n{Sbatch}");

        Run(Settings);

        Assert.That(Arrays(), Is.EqualTo(Enumerable.Repeat("0-2", 9).Append("3")));
        Assert.That(told.Count(line => line.Contains("drained", StringComparison.Ordinal)), Is.EqualTo(1));
        Assert.That(Calls("scancel"), Is.Empty);
    }

    [Test]
    public void Refusals_end_the_study_once_nothing_runs()
    {
        folder.Write("lose-2", "");
        Fake("sbatch", $"[ ! -e once ] || {{ echo drained >&2; exit 1; }}; touch once\n{Sbatch}");

        Assert.That(() => Run(Settings), Throws.TypeOf<InputException>().With.Message.Contains("drained. The finished runs are kept"));
        Assert.That(Arrays(), Is.EqualTo(Enumerable.Repeat("2", 6).Prepend("0-3")));
    }

    [Test]
    public void A_submission_that_timed_out_but_made_its_job_is_not_repeated()
    {
        Fake("sbatch", "touch made; echo 'Socket timed out on send/recv operation' >&2; exit 1");
        Fake("squeue", """[ -e made ] || exit 0; seq 0 3; [ ! -e seen ] || cp ready/journal/* it*/journal; touch seen""");

        Run(Settings);

        Assert.That(Calls("sbatch"), Has.Length.EqualTo(1));
    }

    [Test]
    public void A_hopeless_task_does_not_stop_the_others()
    {
        Fake("sbatch", "echo 77");
        Fake("squeue", "echo >> looks; n=$(($(wc -l < looks))); [ $n -gt 6 ] || echo 3; [ $n != 6 ] || cp ready/journal/4of* it*/journal");

        Assert.That(() => Run(Settings), Throws.TypeOf<InputException>().With.Message.Contains("task 0 ended 3 times"));
        Assert.That(Journal.FilesIn(Out).Select(Path.GetFileName), Has.Some.StartsWith("4of4"));
    }

    [TestCase("77;far")]
    [TestCase("Welcome to the site\n77;far\nYou have 12 hours left")]
    public void A_job_on_another_cluster_is_watched_taken_over_and_cancelled_there(string answer)
    {
        Fake("sbatch", $"echo '{answer}'");
        Fake("squeue", """case "$*" in *--clusters=far*) echo 'CLUSTER: far'; seq -f '%g Held' 0 3;; esac""");
        foreach (string first in (string[])["Submitted 4 tasks as job 77 on the cluster far.", "Taking over 4 tasks"])
        {
            told.Clear();
            RunUntilTold(Settings, "Held");
            Assert.That(told[0], Does.StartWith(first));
        }

        Assert.That(Calls("sbatch"), Has.Length.EqualTo(1));
        Assert.That(Calls("scancel"), Has.Length.EqualTo(2).And.All.StartsWith("--clusters=far --name=fusim-"));
    }

    [Test]
    public void The_throttle_holds_over_all_the_arrays_of_a_study()
    {
        Fake("sbatch", "echo 77");
        Fake("squeue", "echo >> looks; case $(($(wc -l < looks))) in 2) seq 2 3;; 3) echo 3;; 4) echo 0 Held; echo 3;; esac");

        RunUntilTold(Settings with { Throttle = 2 }, "Held");

        Assert.That(Arrays(), Is.EqualTo(new[] { "0-3%2", "0" }));
    }

    [TestCase("AssocMaxSubmitJobLimit", true)]
    [TestCase("QOSMaxSubmitJobPerUserLimit", true)]
    [TestCase("", true)]
    [TestCase("QOSMaxWallDurationPerJobLimit", false)]
    public void The_limit_on_submitted_jobs_is_answered_with_its_cure(string limit, bool isTheCause)
    {
        const string Policy = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
        Fake("sbatch", $"echo 'sbatch: error: {limit}' >&2; echo \"sbatch: error: Batch job submission failed: {Policy}\" >&2; exit 1");

        string message = Assert.Throws<InputException>(() => Run(Settings))!.Message;
        Assert.That((message.Contains("--tasks", StringComparison.Ordinal), Calls("sbatch").Length), Is.EqualTo((isTheCause, 1)));
    }

    [TestCase("array=0-9", "--throttle")]
    [TestCase("--arr=0-9%2", "--tasks")]
    [TestCase("job-name=mine", "comment=")]
    [TestCase("cpus-per-task 4", "--jobs")]
    [TestCase("output=/dev/null", "slurm/")]
    [TestCase("wait", "Leave it out")]
    [TestCase("-J=mine", "long name")]
    public void An_option_that_would_undo_ours_is_refused(string option, string cure) =>
        Assert.That(() => SbatchOptions.Parse(option), Throws.TypeOf<InputException>().With.Message.Contains(cure));

    [Test]
    public void Other_options_pass([Values("mem=1G", "wait-all-nodes=1", "nodelist=a", "time=5", "qos=short", "hold")] string option) =>
        Assert.That(SbatchOptions.Parse(option), Is.EqualTo($"--{option}"));

    [TestCase("sbatch", "echo 'Try the help desk'", "gave no job id")]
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

    private void RunUntilTold(SlurmSettings settings, string word)
    {
        using var stop = new CancellationTokenSource();
        var executor = new SlurmExecutor(plan, settings, null, line =>
        {
            told.Add(line);
            if (line.Contains(word, StringComparison.Ordinal))
                stop.Cancel();
        });
        Assert.That(() => executor.Run(Out, stop.Token), Throws.InstanceOf<OperationCanceledException>());
    }

    private IEnumerable<string> Arrays() => Calls("sbatch").Select(call => call.Split(' ')[1]["--array=".Length..]);

    private string[] Calls(string tool) => folder.PathTo($"{tool}.calls") is var calls && File.Exists(calls)
        ? File.ReadAllText(calls).Split('\0', StringSplitOptions.RemoveEmptyEntries)
        : [];

    private void Fake(string tool, string script) => File.SetUnixFileMode(
        folder.Write(tool, $"#!/bin/sh\ncd {Shell.Quote(folder.Path)}\nprintf '%s\\0' \"$*\" >> {tool}.calls\n{script}\n"),
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
}
