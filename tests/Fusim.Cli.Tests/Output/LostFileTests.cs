namespace Fusim.Cli.Tests;

/// <summary>No command replaces or deletes a file that is not its own earlier output.</summary>
public class LostFileTests
{
    private const string Log = "L 1 2 1477010443000000\nL 1.1 2 1477010443100000\n";

    [Test]
    public void A_recording_file_is_replaced_only_as_fusim_wrote_it(
        [Values("run", "simulate", "import")] string command, [Values("truth.csv", "ego.csv", "rig.json")] string name, [Values] bool rerun)
    {
        using var folder = new TempFolder();
        string[] source = command == "import" ? ["udacity", folder.Write("log.txt", Log)] : ["turn", "--set", "duration=1"];
        string[] args = [command, .. source, "--out", folder.Path];
        if (rerun)
        {
            Cli.Ok(args);
            folder.Write("log.txt", Log + "L 1.2 2 1477010443200000\n");
            Cli.Ok(command == "import" ? args : [.. args, "--seed", "9"]);
        }

        string mine = folder.Write(name, "mine");
        Assert.That(Cli.Refused(args), Does.Contain(name).And.Contain("would be lost"));
        Assert.That(File.ReadAllText(mine), Is.EqualTo("mine"));
    }

    [Test]
    public void Tracks_go_only_where_they_fit()
    {
        using TempFolder first = new(), second = new(), mine = new(), study = new();
        Cli.Ok("run", "turn", "--set", "duration=1", "--out", first.Path);
        Cli.Ok("simulate", "turn", "--set", "duration=2", "--out", second.Path);
        Assert.That(Cli.Refused("track", second.Path, "--out", first.Path), Does.Contain("another recording"));
        Cli.Ok("track", first.Path, "--out", first.Path);

        mine.Write("run.json", """{ "driver": 7 }""");
        string page = mine.Write("report.html", "mine");
        Assert.That(Cli.Refused("track", second.Path, "--out", mine.Path), Does.Contain("run.json: fusim has no record"));
        Cli.Ok("simulate", "turn", "--set", "duration=1", "--out", mine.Path);
        Assert.That(File.ReadAllText(page), Is.EqualTo("mine"));

        string file = study.Write("s.json", """{ "scenario": "turn", "runs": 1, "set": { "duration": 1 } }""");
        Cli.Ok("study", file, "--out", study.Path);
        Assert.That(Cli.Refused("run", "turn", "--out", study.Path), Does.Contain("holds a study"));
        Assert.That(Cli.Refused("study", file, "--out", first.Path), Does.Contain("holds a run"));
    }

    [Test]
    public void Verdicts_replace_neither_a_truth_nor_a_table_that_fusim_wrote()
    {
        using var folder = new TempFolder();
        string[] study = ["study", SmallStudy.Write(folder, """ "runs": 1 """), "--out", folder.PathTo("study")];
        Cli.Ok("simulate", folder.PathTo("scene.json"), "--out", folder.PathTo("log"));
        Cli.Ok(study);
        var before = FolderContents.Of(folder.Path);

        Assert.That(Cli.Refused([.. study, "--junit", folder.PathTo("log", "truth.csv")]), Does.Contain("not a JUnit report"));
        Assert.That(Cli.Refused([.. study, "--junit", folder.PathTo("study", "runs.csv")]), Does.Contain("not a JUnit report"));
        Assert.That(Cli.Refused([.. study, "--junit", folder.PathTo("scene.json"), "--force"]), Does.Contain("this is an input"));
        Assert.That(FolderContents.Of(folder.Path), Is.EqualTo(before));
    }

    [Test]
    public void An_edited_result_that_is_outdated_is_kept_with_a_warning()
    {
        using var folder = new TempFolder();
        Cli.Ok("run", "turn", "--set", "duration=1", "--out", folder.Path);
        string page = folder.Write("report.html", "mine");

        Assert.That(Cli.Ok("track", folder.Path, "--out", folder.Path).Error, Does.Contain("report.html: this file has changed"));
        Assert.That((File.ReadAllText(page), File.Exists(folder.PathTo("metrics.json"))), Is.EqualTo(("mine", false)));
    }

    [Test]
    public void A_table_that_another_program_holds_open_leaves_the_whole_study_as_it_was()
    {
        using var folder = new TempFolder();
        string[] study = ["study", SmallStudy.Write(folder, """ "runs": 1 """), "--out", folder.Path];
        Cli.Ok(study);
        var before = FolderContents.Of(folder.Path);

        using (File.Open(folder.PathTo("summary.csv"), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
            Assert.That(Cli.Refused([.. study, "--runs", "2", "--restart"]), Does.Contain("summary.csv").And.Contain("holds it open"));
        Assert.That(FolderContents.Of(folder.Path), Is.EqualTo(before));
    }

    [Test]
    public void A_merge_that_is_refused_leaves_no_folder()
    {
        using var folder = new TempFolder();
        Cli.Refused("merge", SmallStudy.Write(folder, """ "runs": 1 """), "--out", folder.PathTo("new", "study"));
        Assert.That(folder.PathTo("new"), Does.Not.Exist);
    }

    [Test]
    public void A_restart_and_an_accept_spare_files_that_only_have_their_names()
    {
        using var folder = new TempFolder();
        string[] mine = [folder.Write("journal/diary.runs", "mine"), folder.Write("scene.snapshot.json", "mine")];
        Cli.Ok("study", SmallStudy.Write(folder, """ "runs": 1 """), "--out", folder.Path, "--restart");
        Cli.Refused("check", folder.PathTo("scene.json"), "--accept");

        Assert.That(mine.Select(File.ReadAllText), Is.All.EqualTo("mine"));
    }

    [TestCase("score TRUTH TRACKS")]
    [TestCase("export osi TRACKS")]
    [TestCase("tune turn --set duration=1 --runs 1 --test-runs 2 --evaluations 2")]
    public void A_file_replaces_only_its_own_kind(string command)
    {
        using TempFolder run = new(), other = new();
        Cli.Ok("run", "turn", "--set", "duration=2", "--out", run.Path);
        Cli.Ok("simulate", "turn", "--set", "duration=1", "--out", other.Path);
        Cli.Ok("init", "turn", "--out", other.PathTo("a.json"));
        string[] args =
            [.. command.Split(' ').Select(word => word is "TRUTH" or "TRACKS" ? run.PathTo($"{word.ToLowerInvariant()}.csv") : word)];
        foreach (string name in (string[])["a.json", "rig.json", "detections.csv"])
            Assert.That(Cli.Refused([.. args, "--out", other.PathTo(name)]), Does.Contain("would be lost"));
        Cli.Ok([.. args, "--out", other.PathTo("new")]);
        Cli.Ok([.. args, "--out", other.PathTo("new")]);
    }
}
