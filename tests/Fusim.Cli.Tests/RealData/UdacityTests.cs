using Fusim.Formats;
using Fusim.Formats.Udacity;

namespace Fusim.Cli.Tests.RealData;

public class UdacityTests
{
    private const string Log =
        "L\t1.5e+00\t2.25\t1500000000000001\t1.4\t2.2\t3\t0\t0\t0.01\n" +
        "R\t2.75\t0.96\t1.7\t1500000000050002\t1.55\t2.2\t3\t0\t0\t0.01\n" +
        "L\t1.75\t2.125\t1500000000100001\t1.7\t2.2\t3\t0\t0\t0.01\n";

    [Test]
    public void Time_counts_from_the_first_row_to_the_microsecond()
    {
        using var folder = new TempFolder();
        Cli.Ok("import", "udacity", folder.Write("log.txt", Log), "--out", folder.PathTo("drive"));
        var recording = RecordingFolder.Read(folder.PathTo("drive"));
        var (radar, truth) = (recording.Scans.ElementAt(1).Detections.Span[0],
            TruthCsv.Read(folder.PathTo("drive", "truth.csv"))[1].Objects[0]);

        Assert.That(recording.Scans.Select(scan => $"{scan.Sensor} {scan.Time}"),
            Is.EqualTo(new[] { "lidar 0", "radar 0.050001", "lidar 0.1" }));
        Assert.That((radar[0], radar[1], radar[2], recording.Rig.Sensors[1].Sigma.Bearing), Is.EqualTo((2.75, 0.96, 1.7, 0.03)));
        Assert.That((truth.X, truth.Y, truth.Vx, truth.Vy), Is.EqualTo((1.55, 2.2, 3.0, 0.0)));
    }

    [Test]
    public void A_log_without_truth_or_radar_gives_a_recording_without_them()
    {
        using var folder = new TempFolder();
        Cli.Ok("import", "udacity", folder.Write("log.txt", "L 1 2 0\nL 1 2 100000\n"), "--out", folder.PathTo("drive"));

        Assert.That(RecordingFolder.Read(folder.PathTo("drive")).Rig.Sensors.Single().Id, Is.EqualTo("lidar"));
        Assert.That(folder.PathTo("drive", "truth.csv"), Does.Not.Exist);
    }

    [TestCase("X\t1\t2\t1500000000200000\n", "line 4: the row starts with 'X'")]
    [TestCase("R\t-1\t0\t0\t1500000000200000\n", "line 4: range is negative")]
    [TestCase("R\t1\t45\t0\t1500000000200000\n", "line 4: bearing is more than a full turn; it looks like degrees")]
    [TestCase("L\t1\t2", "line 4: the row is cut off before time")]
    public void A_bad_row_is_named_or_skipped_on_request(string row, string message)
    {
        using var folder = new TempFolder();
        string[] command = ["import", "udacity", folder.Write("log.txt", Log + row), "--out", folder.PathTo("drive")];

        Assert.That(Cli.Refused(command), Does.Contain(message));
        Assert.That(Cli.Ok([.. command, "--skip-bad-rows"]).Error, Does.Contain("skipped 1 bad row"));
    }

    [TestCase("", "there are no rows")]
    [TestCase("L 1 2 0\nL 1 2 0.1\nL 1 2 0.2\n", "has time in microseconds")]
    [TestCase(Log + "L\t1\t2\t15000", "line 4: time is over 30 days from the others")]
    public void A_log_whose_times_make_no_sense_is_refused(string text, string message)
    {
        using var folder = new TempFolder();

        Assert.That(Cli.Refused("import", "udacity", folder.Write("log.txt", text), "--out", folder.PathTo("drive")),
            Does.Contain(message));
    }

    [Test]
    [Category("Fuzz")]
    public void Mutants_are_read_or_refused()
    {
        using var folder = new TempFolder();
        string path = folder.Write("log.txt", Log);
        Fuzz.Run<InputException>(path, () =>
        {
            var recording = UdacityFile.Read(path).Recording;
            var tracker = new Fusion.Tracker(recording.Rig);
            foreach (var scan in recording.Scans)
                tracker.AddScan(scan);
        });
    }
}
