namespace Fusim.Cli.Tests;

/// <summary>Each way in which a tracker program goes wrong.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
public class ProgramFailureTests
{
    private const string Hang = "sleep 600 & echo $! >> pids; wait";

    [TestCase("exit 3", "it crashed with status 3", TestName = "A crash")]
    [TestCase("kill -SEGV $$", "SIGSEGV", TestName = "A segmentation fault")]
    [TestCase("sleep 600 & echo $! >> pids; exit 3", "status 3", TestName = "A crash whose child holds the pipes")]
    [TestCase("exit 0", "must serve one run after another", TestName = "An early exit")]
    [TestCase(Hang, "no answer within 3 s: it hangs", TestName = "A hang")]
    [TestCase(":", "Answer every", TestName = "No answer")]
    [TestCase("echo loading the model", "not JSON.*standard error.*The line: 'loading the model'", TestName = "Other text")]
    [TestCase("""echo "{'tracks': []}" """, "json.dumps", TestName = "A Python dictionary")]
    [TestCase("echo '{'; echo '}'", "on one line", TestName = "Indented JSON")]
    [TestCase("echo '[]'", "not a JSON object", TestName = "A bare list")]
    [TestCase("""echo '{"track":[]}'""", "needs .*tracks.* with a list", TestName = "Another key")]
    [TestCase("""printf '{"tracks":[]}'""", "End each answer with", TestName = "No line feed")]
    [TestCase("""printf '{"tracks":[]}\n{"tracks":[]}\n'""", "not asked for", TestName = "Two answers")]
    [TestCase("""echo '{"time":77,"tracks":[]}'""", "time 77, which was not asked", TestName = "An answer for another time")]
    [TestCase("""echo '{"tracks":[{"id":1,"x":NaN,"y":2}]}'""", "not finite: .*x.*NaN", TestName = "NaN as Python writes it")]
    [TestCase("""echo '{"tracks":[{"id":1,"x":1,"y":2,"vx":-nan,"vy":0}]}'""", "not finite: .*vx", TestName = "NaN as C writes it")]
    [TestCase("""echo '{"tracks":[{"id":1,"x":null,"y":2}]}'""", "'x' is missing, or is null", TestName = "NaN as JavaScript writes it")]
    [TestCase("""echo '{"tracks":[{"id":1,"x":1e999,"y":2}]}'""", "not a finite number", TestName = "Infinity")]
    [TestCase("""echo '{"tracks":[{"id":1,"x":1,"y":2},{"id":1,"x":5,"y":2}]}'""", "two tracks have the id 1", TestName = "One id twice")]
    [TestCase("""echo '{"tracks":[{"id":"\ud800","x":1,"y":2}]}' """, "half of a character", TestName = "A broken escape")]
    [TestCase("yes", "The line: 'y'", TestName = "A flood of lines")]
    [TestCase("head -c 70000000 /dev/zero", "flooded|no end", TestName = "A flood without a line feed")]
    [TestCase("""while :; do echo '{"type":"log"}'; sleep 0.05; done""", "only lines whose", TestName = "Endless other messages")]
    public void A_failure_costs_that_run_alone(string misdeed, string expected)
    {
        using var program = new ShellTracker(
            $"if [ $run = 2 ]; then echo last words >&2; {misdeed}\nelse {ShellTracker.NoTracks}; fi", """, "timeoutSeconds": 3""");

        var result = Cli.Ok(program.Study());

        var errors = program.Rows("mine").ConvertAll(row => row["error"]);
        Assert.That(errors[1], Does.Match(expected).And.Contain("mine, seed 2").And.Match("Its standard error ends: .*last words"));
        Assert.That(errors.Where((_, run) => run != 1), Has.Exactly(2).Items.And.All.Empty);
        Assert.That(program.Rows("default").Select(row => row["error"]), Has.Exactly(3).Items.And.All.Empty);
        Assert.That(result.Error, Does.Contain("A run failed").And.Contain("--seed 2"));
        program.AssertNoSurvivors();
    }

    [Test]
    public void An_output_that_is_not_flushed_is_named()
    {
        // sed keeps what it writes to a pipe until its buffer is full or its input ends.
        using var program = new ShellTracker(first: """exec sed -n 's/^{"type":"tracks".*/{"tracks":[]}/p'""");

        var result = Cli.Run("run", program.Scene, "--tracker", program.File, "--out", program.Out, "--set", "tracker.timeoutSeconds=1");

        Assert.That(result.Status, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain("mine, seed 1").And.Contain("not flushed").And.Contain("flush=True"));
        Assert.That(program.Out, Does.Not.Exist);
    }

    [Test]
    public void A_program_that_reads_nothing_cannot_block_fusim()
    {
        using var program = new ShellTracker(keys: """, "timeoutSeconds": 1""", first: Hang);

        var result = Cli.Run(
            "run", program.Scene, "--tracker", program.File, "--out", program.Out, "--set", "sensors.lidar.clutterPerScan=3000");

        Assert.That(result.Error, Does.Contain("it read no input for 1 s"));
        program.AssertNoSurvivors();
    }

    [Test]
    public void A_long_log_and_messages_of_other_types_do_no_harm()
    {
        using var program = new ShellTracker(
            """echo; echo '{"type":"debug"}'; printf '{"tracks":[{"id":"a","x":30,"y":2,"colour":[1]}],"more":1}\r\n'""",
            first: "seq 100000 >&2");

        var result = Cli.Ok("run", program.Scene, "--tracker", program.File, "--out", program.Out);

        Assert.That(result.Error, Does.Contain("mine: 200\n").And.Not.Contain("mine: 201\n").And.Contain("no more are shown"));
        Assert.That(SmallStudy.Rows(Path.Combine(program.Out, "tracks.csv")).Select(row => row["x"]), Is.Not.Empty.And.All.EqualTo("30"));
    }

    [Test]
    public void A_tracker_that_fails_every_run_fails_the_study()
    {
        using var program = new ShellTracker("exit 3");
        Assert.That(Cli.Run(program.Study()).Status, Is.EqualTo(1));
    }

    [Test]
    public void A_check_goes_on_after_a_failure_and_saves_no_snapshot_of_it()
    {
        using var program = new ShellTracker($"[ $run = 1 ] && exit 3; {ShellTracker.NoTracks}");
        string other = program.Folder.Write("other.json", SmallStudy.Scenario);

        var result = Cli.Run("check", program.Scene, other, "--tracker", program.File, "--accept", "--jobs", "1");

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Output, Does.Contain("mine, seed 1").And.Contain("Saved 1 of 2"));
        Assert.That(program.Folder.PathTo("scene.snapshot.json"), Does.Not.Exist);
        Assert.That(program.Folder.PathTo("other.snapshot.json"), Does.Exist);
    }

    [Test]
    public void A_program_that_ignores_the_end_of_its_input_is_ended()
    {
        using var program = new ShellTracker(first: "trap 'sleep 600' EXIT; sleep 600 & echo $! >> pids");
        Cli.Ok(program.Study());
        Assert.That(program.Processes, Has.Length.EqualTo(2));
        program.AssertNoSurvivors();
    }

    [TestCase("KILL", 137)]
    [TestCase("TERM", 143)]
    [TestCase("INT", 130)]
    public void No_child_outlives_fusim_and_the_stopped_run_is_not_saved(string signal, int status)
    {
        using var program = new ShellTracker(
            $"if [ $run = 2 ]; then trap '' TERM INT HUP; {Hang}; fi; {ShellTracker.NoTracks}", """, "timeoutSeconds": 600""");
        using var fusim = Executable.Fusim(program.Study());
        fusim.WaitUntil(() => program.Processes.Length == 2);

        fusim.Signal(signal);

        Assert.That(fusim.Finish().Status, Is.EqualTo(status));
        program.AssertNoSurvivors();
        Assert.That(Cli.Ok(program.Study()).Error, Does.Contain("Going on from 2"));
        Assert.That(program.Rows("mine").Select(row => row["error"]), Has.Exactly(3).Items.And.All.Empty);
    }

    [TestCase("""{ "command": "python3 mine.py" }""", "expected a list")]
    [TestCase("""{ "command": ["sh mine.sh"] }""", "Give each word apart")]
    [TestCase("""{ "command": [] }""", "give the program")]
    [TestCase("""{ "command": ["mine.sh"] }""", "Write it as \"./mine.sh\"")]
    [TestCase("""{ "command": ["./mine.sh"] }""", "chmod +x")]
    [TestCase("""{ "command": ["./unbuilt"] }""", "Build it")]
    [TestCase("""{ "comand": ["sh"], "settings": {} }""", "Did you mean 'command'?")]
    [TestCase("""{ "command": ["sh"], "settings": 3 }""", "settings: expected an object")]
    [TestCase("""{ "command": ["sh"], "gate": 3 }""", "unknown key 'gate'")]
    [TestCase("""{ "command": ["sh"], "files": ["gone.py"] }""", "no file or folder 'gone.py'")]
    public void A_bad_tracker_file_is_refused_before_any_run(string text, string expected)
    {
        using var program = new ShellTracker();
        program.Folder.Write("mine.json", text);
        Assert.That(Cli.Refused(program.Study()), Does.Contain("mine.json").And.Contain(expected));
        Assert.That(program.Out, Does.Not.Exist);
    }
}
