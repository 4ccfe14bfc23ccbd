using System.Text.RegularExpressions;
using Fusim.Formats;
using Fusim.Fusion;

namespace Fusim.Cli.Tests.Tables;

/// <summary>The commands on tables that other programs wrote.</summary>
public partial class OtherTablesTests
{
    private const string Rig = """{ "sensors": [{ "id": "front", "type": "radar", "rateHz": 10 }] }""";

    [Test]
    public void Mapped_columns_and_the_origin_are_kept_for_later_commands()
    {
        using var folder = new TempFolder();
        folder.Write("log/rig.json", Rig);
        folder.Write("log/detections.csv", Rows("when,r,ang", step => $"{step / 10.0},30,90"));
        folder.Write("log/gps.csv", Rows("timestamp,lat,lon,heading", step => $"{100 + (step / 10.0)},{step / 110_574.28:F12},10,0"));
        string[] track = ["track", folder.PathTo("log"), "--out", folder.PathTo("out"), "--column", "time=when"];
        Assert.That(Cli.Refused(track), Does.Contain("there is no column 'range'").And.Contain("--column range=NAME"));

        var result =
            Cli.Ok([.. track, "--column", "range=r", "--column", "bearing_deg=ang", "--column", "z=zed", "--ego-time-offset", "-100"]);
        Assert.That(result.Error, Does.Contain("no table has a column 'zed'"));
        Assert.That(result.Output,
            Does.Contain("The ego's motion comes from gps.csv (lat, lon, heading), with the heading clockwise from north."));
        var frame = TracksCsv.Read(folder.PathTo("out", "tracks.csv"))[^1];
        Assert.That(new[] { frame.Tracks[0].X, frame.Tracks[0].Y }, Is.EqualTo(new[] { -30, 10 * frame.Time.Seconds }).Within(3));
        Assert.That(File.ReadAllText(folder.PathTo("out", "run.json")),
            Does.Match("\"origin\": {\\s*\"latitude\": 0,\\s*\"longitude\": 10"));
        Cli.Ok("report", folder.PathTo("out"));
    }

    [Test]
    public void Init_drafts_a_rig_that_tracks([Values] bool tableForEachSensor)
    {
        using var folder = new TempFolder();
        if (tableForEachSensor)
        {
            folder.Write("cam_detections.csv", Rows("t,box_left,box_top,box_right,box_bottom", step => $"{step / 20.0},900,540,1020,615"));
            folder.Write("front.csv", Rows("t,range,azimuth_deg,doppler", step => $"{step / 10.0},30,{step % 2 * 21},0"));
            folder.Write("odometry.csv", "time,speed,yaw_rate\n0,0,0\n");
        }
        else
        {
            folder.Write("detections.csv", Rows("time,sensor,range,bearing,u,v", step =>
                $"{step / 20.0},cam,,,960,615\n{step / 10.0},front,30,{step % 2 * 0.366},,"));
        }

        Assert.That(Cli.Refused("track", folder.Path, "--out", folder.Path), Does.Contain("fusim init"));
        Assert.That(Cli.Ok("init", folder.Path).Error, Is.Empty);
        var sensors = RecordingFolder.Read(folder.Path).Rig.Sensors;
        Assert.That(sensors.Select(sensor => (sensor.Id, sensor.Type, sensor.RateHz, string.Join(' ', sensor.Guessed!))), Is.EqualTo(new[]
        {
            ("cam", SensorType.Camera, 20.0, "mount intrinsics fov sigma"), ("front", SensorType.Radar, 10.0, "mount fov sigma"),
        }));
        Assert.That(sensors[1].Fov, Is.EqualTo(new FieldOfView { Range = 40, AzimuthDeg = 50 }));
        Assert.That((int)Cli.Ok("track", folder.Path, "--out", folder.Path, "--json").Json["rows"]!, Is.Positive);
        Assert.That(Cli.Refused("init", folder.Path), Does.Contain("may hold your edits"));
    }

    [Test]
    public void Init_refuses_times_and_angles_in_other_units()
    {
        using var folder = new TempFolder();
        string table = folder.Write("radar.csv", Rows("time,range,bearing", step => $"{100 * step},30,12"));
        Assert.That(Cli.Refused("init", table), Does.Contain("--angle-unit deg"));
        Assert.That(Cli.Refused("init", table, "--angle-unit", "deg"), Does.Contain("--time-unit ms"));
        Assert.That((double)Cli.Ok("init", table, "--angle-unit", "deg", "--time-unit", "ms", "--json").Json["sensors"]![0]!["rateHz"]!,
            Is.EqualTo(10));
    }

    [Test, Category("Reference")]
    public void Every_way_of_writing_one_drive_gives_its_tracks_or_a_cure_that_works()
    {
        using var folder = new TempFolder();
        string cases = Repository.Reference("cases", "files");
        Assert.That(Directory.GetDirectories(cases), Has.Length.GreaterThan(10));
        foreach (string log in Directory.GetDirectories(cases))
        {
            var expected =
                Tracks(Path.Combine(cases, "log"), log.Contains("one-sensor", StringComparison.Ordinal) ? ["--sensors", "lidar"] : []);
            var first = Cli.Run("track", log, "--out", folder.PathTo("first"));
            string[] cure = first.Status == 0 ? [] : Cure().Match(first.Error).Value.Split(' ');

            // Rates that come from poses lag by half a row, and one case made its degrees on a sphere.
            double tolerance = log.EndsWith("latlon", StringComparison.Ordinal) || log.EndsWith("quat", StringComparison.Ordinal)
                ? 0.1
                : 1e-6;
            Assert.That(Tracks(log, cure), Is.EqualTo(expected).Within(tolerance), log);
        }

        Assert.That(Score("truth-float-ids.csv"), Is.EqualTo(Score("log/truth.csv")));

        double[] Tracks(string log, string[] options)
        {
            var result = Cli.Ok(["track", log, "--out", folder.PathTo("out"), "--json", .. options]);
            Assert.That(result.Error, Is.Empty, log);
            var (x, y) = result.Json["ego"]!["origin"] is null ? (0, 0) : (1500.5, 20);
            return [.. TracksCsv.Read(folder.PathTo("out", "tracks.csv")).SelectMany(frame => frame.Tracks)
                .SelectMany(track => new[] { track.X + x, track.Y + y })];
        }

        (double, int) Score(string truth) =>
            Cli.Ok("score", Path.Combine(cases, truth), Path.Combine(cases, "tracks.csv"), "--json").Json is var scores
            ? ((double)scores["hota"]!, (int)scores["idSwitches"]!)
            : default;
    }

    private static string Rows(string header, Func<int, FormattableString> row) =>
        $"{header}\n{string.Join('\n', Enumerable.Range(0, 20).Select(step => FormattableString.Invariant(row(step))))}\n";

    [GeneratedRegex(@"(?<=pass )--\S+ \S*[^.\s]")]
    private static partial Regex Cure();
}
