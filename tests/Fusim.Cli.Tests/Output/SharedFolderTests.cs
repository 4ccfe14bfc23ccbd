namespace Fusim.Cli.Tests;

/// <summary>Real processes that meet in one folder, or are killed in it.</summary>
[Platform("Linux")]
public class SharedFolderTests
{
    [Test]
    public void A_second_study_is_told_of_the_first_and_can_start_once_that_is_killed()
    {
        using var folder = new TempFolder();
        string[] study = [SmallStudy.Write(folder, """ "runs": 100000 """), "--out", folder.PathTo("out")];
        using var first = Executable.Fusim(["study", .. study, "--jobs", "1"]);
        first.WaitUntil(() => Studies.Journal.FilesIn(folder.PathTo("out")).Any(file => new FileInfo(file).Length > 0));

        Assert.That(Cli.Refused(["study", .. study, "--restart", "--force"]), Does.Contain("another study is running"));
        Assert.That(Cli.Refused(["merge", .. study]), Does.Contain("another study is running"));
        first.Signal("KILL");
        first.Finish();

        Cli.Ok(["study", .. study, "--restart", "--runs", "1"]);
        Assert.That(HiddenIn(folder.PathTo("out")), Is.EqualTo(new[] { ".fusim-written.json" }));
    }

    [Test]
    public void The_leftovers_of_a_killed_command_are_cleared_and_those_of_a_live_one_are_not()
    {
        using var folder = new TempFolder();
        using var slow = Executable.Fusim("tune", "turn", "--evaluations", "100000", "--jobs", "1", "--out", folder.PathTo("tuned.json"));
        slow.WaitUntil(() => Directory.GetDirectories(folder.Path).Any(staging => File.Exists(Path.Combine(staging, "tuned.json"))));

        Cli.Ok("init", "turn", "--out", folder.PathTo("a.json"));
        Assert.That(Directory.GetDirectories(folder.Path), Has.Length.EqualTo(1));
        slow.Signal("KILL");
        slow.Finish();

        Cli.Ok("init", "turn", "--out", folder.PathTo("b.json"));
        Assert.That(HiddenIn(folder.Path), Is.EqualTo(new[] { ".fusim-written.json" }));
    }

    [Test]
    public void Json_is_UTF8_under_any_locale()
    {
        using var folder = new TempFolder();
        var result = Executable.Run(
            "env", "LC_ALL=en_US.ISO-8859-1", "dotnet", typeof(App).Assembly.Location,
            "init", "turn", "--out", folder.PathTo("Straße-車.json"), "--json");
        Assert.That((string?)result.Json["scenario"], Does.EndWith("Straße-車.json"));
    }

    private static IEnumerable<string?> HiddenIn(string folder) => Directory.GetFileSystemEntries(folder, ".*").Select(Path.GetFileName);
}
