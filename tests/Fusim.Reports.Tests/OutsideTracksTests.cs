namespace Fusim.Reports.Tests;

public class OutsideTracksTests
{
    /// <summary>Writes a table with one track that is 1 m ahead of the hand-made run's car throughout, in milliseconds.</summary>
    internal static string WriteRival(HandMadeRun run, int start = 0) => run.Temp.Write("theirs.csv", "id;time_ms;x;y\n"
        + string.Concat(Enumerable.Range(0, 61).Select(step => $"7;{start + (100 * step)};97;{71 + step}\n")));

    [Test]
    public void Any_table_is_drawn_on_a_recording_under_its_own_name()
    {
        using var run = new HandMadeRun();
        Command.Ok("report", run.Temp.PathTo("drive"), "--tracks", WriteRival(run));

        var page = PageData.In(run.Temp.PathTo("drive"));
        Assert.That(page.Texts("facts"), Does.Contain("tracker theirs"));
        Assert.That((double)page["metrics"]!["rmse.position"]!, Is.EqualTo(1).Within(1e-6));
        Assert.That(page["rival"], Is.Null);
        Assert.That((int)page.Items("sensors")[0]["scanCount"]!, Is.EqualTo(61));
    }

    [Test]
    public void On_a_run_it_stands_beside_the_runs_own()
    {
        using var run = new HandMadeRun();
        Command.Ok("report", run.Folder, "--tracks", $"Ours v2={WriteRival(run)}", "--cutoff", "0.5");

        var page = PageData.In(run.Folder);
        Assert.That(((string?)page["tracker"], (string?)page["rival"]!["tracker"]), Is.EqualTo(("default", "Ours v2")));
        Assert.That((double)page["metrics"]!["rmse.position"]!, Is.EqualTo(Math.Sqrt(0.1)).Within(1e-6));
        Assert.That((double)page["rival"]!["metrics"]!["gospa"]!, Is.EqualTo(0.5).Within(1e-6));
    }

    [Test]
    public void Tracks_of_another_drive_are_refused()
    {
        using HandMadeRun run = new(), other = new(east: 5);
        Assert.That(Command.Refused("report", run.Folder, "--tracks", WriteRival(run, start: 90_000)), Does.Contain("recording's clock"));
        Assert.That(Command.Refused("report", run.Folder, "--tracks", other.Folder), Does.Contain("another drive"));
        Assert.That(Command.Refused("report", run.Folder, "--cutoff", "1"), Does.Contain("goes with --tracks"));
    }

    [Test]
    public void The_recording_is_read_with_the_columns_and_the_ego_time_offset_that_are_given()
    {
        using var run = new HandMadeRun();
        string drive = run.Temp.PathTo("drive"), detections = File.ReadAllText(Path.Combine(drive, "detections.csv"));
        run.Temp.Write("drive/detections.csv", detections.Replace("bearing", "b7", StringComparison.Ordinal));
        Command.Ok("report", drive, "--tracks", WriteRival(run), "--column", "bearing=b7", "--ego-time-offset", "0.5");

        // At 3 s the ego is where its table has it at 2.5 s.
        Assert.That((double)PageData.In(drive).Items("frames")[30]["ego"]![1]!, Is.EqualTo(75).Within(1e-6));
    }
}
