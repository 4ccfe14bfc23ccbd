namespace Fusim.Reports.Tests;

public class ReportCommandTests
{
    [Test]
    public void It_prints_the_path_of_the_page()
    {
        using var run = new HandMadeRun();
        Assert.That((string?)Command.Ok("report", run.Folder, "--json").Json["report"],
            Is.EqualTo(Path.Combine(run.Folder, "report.html")).And.Exist);
    }

    [TestCase("nowhere", "there is no such folder")]
    [TestCase("tracked/tracks.csv", "this is a file")]
    [TestCase("drive", "has not been tracked")]
    [TestCase("", "no finished results")]
    public void What_holds_no_results_is_refused_with_the_cure(string path, string message)
    {
        using var run = new HandMadeRun();
        Assert.That(Command.Refused("report", run.Temp.PathTo(path)), Does.Contain(message));
    }

    [Test]
    public void A_refusal_leaves_the_earlier_page_as_it_was()
    {
        using var run = new HandMadeRun();
        string page = run.Temp.Write("tracked/report.html", "earlier");
        Assert.That(Command.Refused("report", run.Folder, "--from", "7"), Does.Contain("The run lasts from 0 to 6 s"));
        Directory.Move(run.Temp.PathTo("drive"), run.Temp.PathTo("moved"));
        Assert.That(Command.Refused("report", run.Folder), Does.Contain("run.json: recording: the recording is no longer at"));
        Assert.That(File.ReadAllText(page), Is.EqualTo("earlier"));
    }

    [Test]
    public void A_recording_in_which_nothing_was_seen_has_a_page()
    {
        using var run = new HandMadeRun(withTruth: false);
        run.Temp.Write("drive/detections.csv", "time,sensor,x,y\n");
        Command.Ok("track", run.Temp.PathTo("drive"), "--out", run.Folder, "--force");
        Command.Ok("report", run.Folder);
        Assert.That(PageData.In(run.Folder).Items("frames").Single().Items("tracks"), Is.Empty);
    }

    [TestCase("""{ "version": 1, "groups": [{}] }""")]
    [TestCase("""{ "version": 1, "groups": null }""")]
    [TestCase("""{ "version": 1, "worstRuns": [null] }""")]
    [TestCase("""{ "version": 1, "sweep": [{ "path": "a" }] }""")]
    [TestCase("""{ "version": 1, "groups": [""")]
    public void A_damaged_summary_is_refused_by_name(string summary)
    {
        using var folder = new TempFolder();
        folder.Write("summary.json", summary);
        Assert.That(Command.Refused("report", folder.Path), Does.Contain("summary.json"));
    }
}
