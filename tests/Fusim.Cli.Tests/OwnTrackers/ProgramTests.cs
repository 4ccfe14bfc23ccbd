using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Studies;

namespace Fusim.Cli.Tests;

/// <summary>What a tracker program is told, and how the commands use it.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
public class ProgramTests
{
    /// <summary>Answers with a track that lies as far to the side of the object as the setting y says, and crashes above 20.</summary>
    private const string AtSettingY = """
        y=$(grep '"start"' heard.$$ | tail -n 1 | sed 's/.*"settings":{"y":\([0-9.]*\).*/\1/'); [ "${y%.*}" -gt 20 ] && exit 3
        echo "{\"tracks\":[{\"id\":1,\"x\":30,\"y\":$y}]}"
        """;

    [Test]
    public void It_gets_each_scan_only_once_it_has_arrived_and_nothing_of_the_truth()
    {
        using var program = new ShellTracker(keys: """, "settings": { "q": 1.5, "deep": { "list": [1, 2] } }""");
        var result = Cli.Ok(
            "run", "racing", "--set", "duration=2", "--tracker", program.File, "--out", program.Out,
            "--set", "tracker.settings.q=2", "--set", "tracker.settings.deep.list[1]=7");
        var heard = program.Heard;

        Assert.That(result.Error, Does.StartWith($"{program.File} runs: sh mine.sh"));
        Assert.That(heard[0]["settings"]!.ToJsonString(), Is.EqualTo("""{"q":2.0,"deep":{"list":[1,7]}}"""));
        Assert.That(JsonNode.DeepEquals(heard[0]["rig"], JsonNode.Parse(File.ReadAllText(Path.Combine(program.Out, "rig.json")))));
        Assert.That(heard.SelectMany(message => message).Select(member => member.Key).Distinct(), Is.EquivalentTo(new[]
        {
            "type", "protocol", "rig", "settings", "time", "x", "y", "yaw", "speed", "yaw_rate", "sensor", "arrival", "pose", "detections",
            "ended",
        }));

        var scans = RecordingFolder.Read(program.Out).Scans.ToList();
        Assert.That(scans, Has.Some.Matches<Fusion.Scan>(scan => scan.Arrival.SecondsSince(scan.Time) > 0.1));
        int sent = 0, questions = 0;
        foreach (var message in heard)
        {
            if ((string?)message["type"] == "scan")
                Assert.That(message["detections"]!.AsArray(), Has.Count.EqualTo(scans[sent++].Detections.Length));
            if ((string?)message["type"] != "tracks")
                continue;
            Assert.That(sent, Is.EqualTo(scans.Count(scan => scan.Arrival.Seconds <= (double)message["time"]!)));
            questions++;
        }

        Assert.That((sent, questions >= 19), Is.EqualTo((scans.Count, true)));
    }

    [Test]
    public void The_pose_is_the_sensors_when_it_measured()
    {
        using var program = new ShellTracker();
        program.Folder.Write("log/rig.json", """
            { "sensors": [{ "id": "a", "type": "radar", "rateHz": 1, "mount": { "x": 2, "y": 1, "yawDeg": 90 },
              "sigma": { "range": 1, "bearing": 0.01 } }] }
            """);
        program.Folder.Write("log/ego.csv", $"time,x,y,yaw,speed,yaw_rate\n0,5,0,{Math.PI / 2},10,0.001\n1,5,10,{Math.PI / 2},10,0.001\n");
        program.Folder.Write("log/detections.csv", "time,arrival,sensor,range,bearing,class\n0.5,0.9,a,20,0.1,car\n");

        Cli.Ok("track", program.Folder.PathTo("log"), "--tracker", program.File, "--out", program.Out);

        // Heading north from (5, 5): the mount is 2 m north and 1 m west, and the turn adds 0.001 × (-2, -1).
        var scan = program.Heard.Single(message => (string?)message["type"] == "scan");
        var pose = scan["pose"]!.AsObject().Select(member => (double)member.Value!);
        Assert.That(pose, Is.EqualTo(new[] { 4, 7, Math.PI, -0.002, 9.999 }).Within(1e-9));
        Assert.That(scan["detections"]!.ToJsonString(), Is.EqualTo("""[{"range":20,"bearing":0.1,"class":"car"}]"""));
    }

    [TestCase(1)]
    [TestCase(2)]
    public void One_process_serves_each_worker(int jobs)
    {
        using var program = new ShellTracker(keys: """, "settings": { "q": 1 }""");
        Cli.Ok(program.Study(""" "runs": 4, "sweep": { "tracker.settings.q": [1, 2] } """, jobs));
        Assert.That(program.Rows("mine"), Has.Count.EqualTo(8));
        Assert.That(program.Processes, Has.Length.InRange(1, jobs));
    }

    [Test]
    public void In_a_study_each_kind_of_tracker_takes_its_own_changes()
    {
        using var program = new ShellTracker(keys: """, "settings": { "q": 1 }""");
        var result = Cli.Ok(
            [.. program.Study(""" "runs": 1, "set": { "tracker.gate": 5 }, "sweep": { "tracker.settings.q": [3, 4] } """), "--json"]);

        Assert.That(program.Heard.Select(message => (int?)message["settings"]?["q"]).OfType<int>(), Is.EqualTo(new[] { 3, 4 }));
        foreach (string command in result.Json["worstRuns"]!.AsArray().Select(run => (string)run!["command"]!))
        {
            bool isMine = command.Contains("mine.json", StringComparison.Ordinal);
            var (own, other) = isMine ? ("settings.q", "tracker.gate") : ("tracker.gate", "settings.q");
            Assert.That(command, Does.Contain(own).And.Not.Contain(other));
        }
    }

    [Test]
    public void A_change_that_cannot_reach_the_tracker_is_refused_or_doubted()
    {
        using var program = new ShellTracker(keys: """, "settings": { "noise": 1 }""");
        string[] run = ["run", program.Scene, "--out", program.Out, "--set"];

        Assert.That(Cli.Refused([.. run, "tracker.noise=2", "--tracker", program.File]), Does.Contain("Write tracker.settings.noise"));
        Assert.That(Cli.Refused([.. run, "tracker.settings.noise=2"]), Does.Contain("built-in tracker"));
        Assert.That(Cli.Ok([.. run, "tracker.settings.nosie=2", "--tracker", program.File]).Error, Does.Contain("Did you mean 'noise'?"));
    }

    [TestCase("mine.sh")]
    [TestCase("parts/helper.sh")]
    public void A_study_does_not_resume_across_a_change_to_the_programs_files(string changed)
    {
        using var program = new ShellTracker(keys: """, "files": ["parts"]""");
        program.Folder.Write("parts/helper.sh", "");
        Cli.Ok([.. program.Study(), "--shard", "1/2"]);
        string before = File.ReadAllText(program.Folder.PathTo(changed));

        program.Folder.Write(changed, before + "\n# edited");
        var refusal = Cli.Run(program.Study());
        Assert.That((refusal.Status, refusal.Error.Contains("program files", StringComparison.Ordinal)), Is.EqualTo((2, true)));

        program.Folder.Write(changed, before);
        Assert.That(Cli.Ok(program.Study()).Error, Does.Contain("Going on from"));
    }

    [Test]
    public void A_command_names_files_as_words_as_options_and_as_modules()
    {
        using var folder = new TempFolder();
        string[] files = [folder.Write("run", ""), folder.Write("a.yaml", ""), folder.Write("kit/mine.py", "")];
        string path = folder.Write("t.json", """{ "command": ["./run", "-m", "kit.mine", "--config=a.yaml", "--fast", "kit"] }""");
        Assert.That(TrackerFile.Open(path).Inputs, Is.EquivalentTo(files.Append(path)));
    }

    [Test]
    public void Tuning_passes_over_settings_that_crash_and_writes_a_file_that_runs_from_elsewhere()
    {
        using var program = new ShellTracker(AtSettingY, """, "settings": { "y": 3.5 }""");
        string tuned = program.Folder.PathTo("else", "tuned.json");
        string[] still = ["--set", "targets.lead.waypoints[1].x=30", "--rate", "1", "--set", "sensors.*.rateHz=1"];

        var result = Cli.Ok(
            ["tune", program.Scene, "--tracker", program.File, "--runs", "1", "--test-runs", "2", "--out", tuned, "--json", .. still]);

        Assert.That((double)result.Json["settings"]!["settings.y"]!["after"]!, Is.EqualTo(2).Within(0.1));
        Assert.That(result.Error, Does.Contain("tracker.settings.y=28 is passed over"));
        var rerun = Cli.Ok(["run", program.Scene, "--tracker", tuned, "--out", program.Out, "--json", .. still]);
        Assert.That((double)rerun.Json["rmse"]!["position"]!, Is.LessThan(0.1));
    }

    [Test]
    public void Its_shapes_are_written_though_no_detection_has_any()
    {
        using var program = new ShellTracker("""echo '{"tracks":[{"id":1,"x":30,"y":2,"length":4.5,"sensors":["radar"]}]}'""");
        string tracked = program.Folder.PathTo("tracked");
        Cli.Ok("run", program.Scene, "--tracker", program.File, "--out", program.Out);
        Cli.Ok("track", program.Out, "--tracker", program.File, "--out", tracked);

        foreach (string folder in (string[])[program.Out, tracked])
        {
            var row = SmallStudy.Rows(Path.Combine(folder, "tracks.csv"))[0];
            Assert.That((row["length"], row["sensors"]), Is.EqualTo(("4.5", "radar")));
        }
    }

    [TestCase("--json", "1")]
    [TestCase("--tentative", "1 2")]
    public void Its_unconfirmed_tracks_are_kept_only_on_request(string option, string ids)
    {
        using var program = new ShellTracker("""echo '{"tracks":[{"id":1,"x":30,"y":2},{"id":2,"x":9,"y":2,"confirmed":false}]}'""");
        Cli.Ok("simulate", program.Scene, "--out", program.Out);
        Cli.Ok("track", program.Out, "--tracker", program.File, "--out", program.Out, option);

        var rows = SmallStudy.Rows(Path.Combine(program.Out, "tracks.csv"));
        Assert.That(string.Join(' ', rows.Select(row => row["id"]).Distinct()), Is.EqualTo(ids));
        Assert.That(rows.Where(row => row["id"] == "2").Select(row => row["confirmed"]), Is.All.EqualTo("0"));
        Assert.That((bool?)program.Heard[0]["tentative"], Is.EqualTo(option == "--tentative" ? true : null));
    }

    [Test]
    public void Bench_waits_for_an_answer_after_each_arrival()
    {
        using var program = new ShellTracker();
        Cli.Ok("simulate", program.Scene, "--out", program.Out);
        var recording = RecordingFolder.Read(program.Out);

        using (var loaded = TrackerProgram.Load(program.File))
            new Studies.Runs.Bench(new RunOptions { CreateTracker = loaded.Start }, recording).Measure(2);

        int questions = program.Heard.Count(message => (string?)message["type"] == "tracks");
        Assert.That(questions, Is.EqualTo(2 * recording.Scans.DistinctBy(scan => scan.Arrival).Count()));
        program.AssertNoSurvivors();
    }
}
