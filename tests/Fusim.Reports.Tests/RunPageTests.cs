using System.Globalization;

namespace Fusim.Reports.Tests;

public class RunPageTests
{
    [TestCase(0, 0)]
    [TestCase(1_700_000_000, 5_000_000)]
    public void Each_kind_of_detection_lands_on_the_car(long start, long east)
    {
        using var run = new HandMadeRun(start: start, east: east);
        Report.Write(run.Folder);
        var scans = PageData.In(run.Folder).Items("scans").Where(scan => (double)scan["time"]! == 3).ToArray();
        Assert.That(scans.Select(scan => (int)scan["sensor"]!), Is.EquivalentTo(new[] { 0, 1, 2 }));
        Assert.That(scans.Select(scan => scan.Numbers("points")), Is.All.EqualTo(new double?[] { east + 97, 100 }));
    }

    [Test]
    public void Events_are_the_spells_of_misses_and_false_tracks_the_switches_and_the_faults()
    {
        using var run = new HandMadeRun();
        Report.Write(run.Folder);
        Assert.That(Events(run), Is.EqualTo(new[]
        {
            "miss 0-0.4 lead missed for 0.5 s",
            "miss 2.1-2.4 lead lost for 0.4 s",
            "switch 2.5-2.5 lead passes from track 1 to 2",
            "false-track 4-4.4 Track 9 false for 0.5 s",
            "fault 5-5.5 radar: blind",
        }));
    }

    [Test]
    public void Figures_and_curves_equal_a_hand_calculation()
    {
        using var run = new HandMadeRun();
        Report.Write(run.Folder);
        var data = PageData.In(run.Folder);
        var series = data["series"]!;
        using (Assert.EnterMultipleScope())
        {
            // Of 61 frames, 52 are matched, 9 missed, and 5 have a false track.
            Assert.That((double)data["metrics"]!["gospa"]!, Is.EqualTo((52 * Math.Sqrt(0.1) + 9 + 5) / 61).Within(1e-6));
            Assert.That(series.Numbers("localisation")[42], Is.EqualTo(Math.Sqrt(0.1)).Within(1e-4));
            Assert.That(series.Numbers("falseTracks")[39..46], Is.EqualTo(new[] { 0, 1, 1, 1, 1, 1, 0 }));
            Assert.That(series.Numbers("missed").Sum(), Is.EqualTo(9));
            Assert.That(series.Numbers("nees")[4..6], Is.EqualTo(new double?[] { null, 2 }));
            Assert.That((double)data["sensors"]![2]!["left"]!, Is.EqualTo(Math.PI / 4).Within(1e-5));
            Assert.That(data.Texts("notes"), Is.Empty);
        }
    }

    [Test]
    public void Without_truth_every_frame_is_kept_and_events_are_beginnings_and_ends()
    {
        using var run = new HandMadeRun(withTruth: false, start: 1_700_000_000);
        Report.Write(run.Folder);
        var data = PageData.In(run.Folder);
        Assert.That(data.Items("frames").Select(frame => (double)frame["time"]!),
            Is.EqualTo(Enumerable.Range(0, 61).Select(step => step / 10.0)));
        Assert.That(data.Texts("facts"), Does.Contain("times count from 1700000000 s"));
        Assert.That(data.Numbers("lifetimes"), Is.EqualTo(new[] { 0.5, 1.6, 3.6 }));
        Assert.That(Events(run).Take(2),
            Is.EqualTo(new[] { "start 0.5-0.5 Track 1 begins, and lasts 1.6 s", "stop 2-2 Track 1 ends after 1.6 s" }));
    }

    [Test]
    public void A_track_that_is_hidden_and_returns_is_one_track()
    {
        using var run = new HandMadeRun(withTruth: false);
        File.WriteAllText(Path.Combine(run.Folder, "tracks.csv"), "time,id,x,y,vx,vy\n1,1,5,0,0,0\n1.1,1,5,0,0,0\n2,1,5,0,0,0\n");
        Report.Write(run.Folder);
        Assert.That(PageData.In(run.Folder).Numbers("lifetimes"), Is.EqualTo(new[] { 1.1 }));
    }

    [Test]
    public void Truth_on_another_clock_is_left_out_and_the_page_says_why()
    {
        using var run = new HandMadeRun();
        run.Temp.Write("drive/truth.csv", "time,id,x,y\n500,a,1,1\n500.1,a,1,1\n");
        Report.Write(run.Folder);
        var data = PageData.In(run.Folder);
        Assert.That((bool)data["hasTruth"]!, Is.False);
        Assert.That(data.Texts("notes").Single(), Does.Contain("no time in common"));
    }

    [Test]
    public void A_span_replays_only_its_own_frames_and_events()
    {
        using var run = new HandMadeRun();
        Command.Ok("report", run.Folder, "--from", "3", "--to", "4.2");
        Assert.That(PageData.In(run.Folder).Items("frames"), Has.Length.EqualTo(13));
        Assert.That(Events(run), Is.EqualTo(new[] { "false-track 4-4.2 Track 9 false for 0.3 s" }));
    }

    [Test]
    public void The_page_is_the_same_bytes_in_any_culture()
    {
        using var run = new HandMadeRun();
        byte[] first = File.ReadAllBytes(Report.Write(run.Folder));
        var culture = CultureInfo.CurrentCulture;
        var other = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        other.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = other;
        try
        {
            Assert.That(File.ReadAllBytes(Report.Write(run.Folder)).AsSpan().SequenceEqual(first));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Test]
    public void A_runs_page_has_the_figures_of_its_metrics_file_and_only_the_chosen_sensors()
    {
        using var folder = new TempFolder();
        var metrics = Command.Ok("run", "cut-in", "--out", folder.Path, "--sensors", "radar,lidar", "--cutoff", "1", "--json").Json;
        var data = PageData.In(folder.Path);
        Assert.That((double)data["metrics"]!["gospa"]!, Is.EqualTo((double)metrics["gospa"]!).Within(1e-5));
        Assert.That(data.Items("sensors").Select(sensor => (string?)sensor["id"]), Is.EqualTo(new[] { "lidar", "radar" }));
        Assert.That(data.Items("scenery").Select(line => (string?)line["kind"]), Does.Contain("lane-line"));
    }

    private static string[] Events(HandMadeRun run) =>
        [.. PageData.In(run.Folder).Items("events").Select(found => $"{found["kind"]} {found["time"]}-{found["end"]} {found["text"]}")];
}
