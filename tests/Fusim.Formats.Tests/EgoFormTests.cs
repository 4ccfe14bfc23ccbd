using System.Text.RegularExpressions;
using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Formats.Tests;

/// <summary>The ego's table in other programs' forms. In each, the ego drives at 10 m/s, 30 degrees north of east.</summary>
public class EgoFormTests
{
    // The metres in a degree at 60 degrees north, on WGS 84.
    private const double East = 55_800.0, North = 111_412.3, Yaw = Math.PI / 6;

    private static IEnumerable<TestCaseData> Forms =>
    [
        Form("time,pos_x,pos_y,heading", (x, y) => $"{x},{y},{Yaw}"),
        Form("time,x,y,z,qx,qy,qz,qw", (x, y) => $"{x},{y},9,0,0,{Math.Sin(Yaw / 2)},{Math.Cos(Yaw / 2)}"),
        Form("time,x,y,qx,qy,qz,qw",
            (x, y) => $"{x},{y},{-0.2 * Math.Sin(Yaw / 2)},{0.2 * Math.Cos(Yaw / 2)},{2 * Math.Sin(Yaw / 2)},{2 * Math.Cos(Yaw / 2)}"),
        Form("time,/odom/pose/position/x,/odom/pose/position/y,/odom/pose/orientation/z,/odom/pose/orientation/w",
            (x, y) => $"{x},{y},{Math.Sin(Yaw / 2)},{Math.Cos(Yaw / 2)}"),
        Form("time,easting,northing,compass", (x, y) => $"{x},{y},60"),
        Form("time,latitude,longitude,heading", (x, y) => $"{60 + (y / North)},{-3 + (x / East)},60"),
        Form("time,lat_deg,lon_deg,course_rad", (x, y) => $"{60 + (y / North)},{-3 + (x / East)},{2 * Yaw}"),
        Form("time,lat,lng,yaw,lat_acc", (x, y) => $"{60 + (y / North)},{-3 + (x / East)},{Yaw},0"),
    ];

    [TestCaseSource(nameof(Forms))]
    public void Each_form_gives_the_same_states(string table)
    {
        using var sample = new Sample(ego: table);
        AssertDrive(sample.Read().Ego);
        Assert.That(sample.Warnings, Is.Empty);
    }

    [Test]
    public void Fixes_with_no_heading_take_the_way_travelled()
    {
        using var sample = new Sample(ego: Table("time,lat,lon", (x, y) => $"{60 + (y / North)},{-3 + (x / East)}"));
        AssertDrive(sample.Read().Ego);
        Assert.That(sample.Warnings.Single(), Does.Contain("taken from the way travelled"));
    }

    [Test]
    public void A_course_is_held_through_a_stop_and_in_reverse()
    {
        double[] norths = [0, 0.1, -0.1, 3, 6, 9, 9.1, 9, 6, 3, 0];
        var fixes = norths.Select((y, second) => new EgoState(Timestamp.FromSeconds(second), 0, y, double.NaN, double.NaN, double.NaN));
        var states = EgoRates.Complete(CourseHeading.Of(fixes)).ToList();
        Assert.That(states.Select(state => state.Yaw), Is.All.EqualTo(Math.PI / 2).Within(1e-9));
        Assert.That(states[^1].Speed, Is.EqualTo(-3).Within(1e-9));
    }

    [TestCase("time,pos_x,pos_y,heading", 60, "compass=")]
    [TestCase("time,lat,lon,heading", Yaw, "yaw=")]
    [TestCase("time,lat,lon,heading", 2 * Yaw, "compass_rad=")]
    public void A_heading_of_another_convention_is_refused_with_a_cure_that_works(string header, double heading, string cure)
    {
        bool geodetic = header.Contains("lat", StringComparison.Ordinal);
        using var sample =
            new Sample(ego: Table(header, (x, y) => $"{(geodetic ? 60 + (y / North) : x)},{(geodetic ? x / East : y)},{heading}"));
        string theirs = Regex.Match(sample.Refusal(), $@"--column {cure}(\S+\w)").Groups[1].Value;
        AssertDrive(sample.Read(new() { Columns = new Dictionary<string, string> { [theirs] = cure.TrimEnd('=') } }).Ego);
    }

    [Test]
    public void The_truth_may_be_in_latitude_and_longitude_and_the_origin_may_be_chosen()
    {
        using var sample = new Sample(ego: "time,lat,lon,heading\n0,60,-3,0\n");
        string truth =
            sample.Folder.Write("truth.csv", FormattableString.Invariant($"time,id,lat,lon,heading\n0,a,{60 + (20 / North)},-3,180\n"));
        var found = TruthCsv.Read(truth)[0].Objects[0];
        Assert.That(new[] { found.X, found.Y, found.Yaw }, Is.EqualTo(new[] { 0, 20, -Math.PI / 2 }).Within(1e-3));

        sample.Folder.Write("origin.json", FormattableString.Invariant($$"""{ "latitude": 60, "longitude": {{-3 - (10 / East)}} }"""));
        Assert.That(new[] { sample.Read().Ego.Single().X, TruthCsv.Read(truth)[0].Objects[0].X }, Is.All.EqualTo(10).Within(1e-3));
    }

    [Test]
    public void North_turns_away_from_the_origins_meridian()
    {
        // Meridians converge by the difference of longitude times the sine of latitude.
        var (frame, place) = (new LocalFrame(new GeoPoint(60, 179.9)), new GeoPoint(60, -179.9));
        var (x, y) = frame.ToLocal(place);
        Assert.That(x, Is.EqualTo(0.2 * East).Within(0.1));
        Assert.That(double.RadiansToDegrees(frame.YawOf(place, 0)), Is.EqualTo(90 + (0.2 * Math.Sin(Math.PI / 3))).Within(1e-5));
        Assert.That(frame.ToGeodetic(x, y).Longitude, Is.EqualTo(-179.9).Within(1e-8));
    }

    [TestCase("ego.csv", "time,px,py,psi,speed,yaw_rate\n0,1,2,0,5,0\n",
        "the columns px, py, psi look like a pose, but are not read, so the ego is dead")]
    [TestCase("ego.csv", "time,lat,lon,speed,yaw_rate\n0,60,2,5,0\n", "as they have no heading")]
    [TestCase("ego.csv", "time,x,y,yaw,gpsLat,gpsLon\n0,1,2,0,60,2\n",
        "the columns gpsLat, gpsLon look like a pose, but are not read. It comes from x, y, yaw")]
    [TestCase("vehicle.csv", "stamp;PosX;PosY;Heading\n0;1;2;0\n", "vehicle.csv: not read, so the rig stands still")]
    [TestCase("ego.xlsx", "PK\u0003\u0004", "ego.xlsx: not read, so the rig stands still")]
    [TestCase("detections.csv", "time,sensor,x,y,ego_x,ego_speed\n0,lidar,1,2,3,4\n", "the columns ego_x, ego_speed are not read")]
    [TestCase("ego.csv", "time,speed,yaw_rate,acc_x,lat_acc,pedal_pos\n0,5,0,1,1,1\n", null)]
    [TestCase("labels.csv", "time,id,x,y,yaw\n0,1,1,2,0\n", null)]
    public void A_pose_that_is_not_used_gets_a_warning(string name, string text, string? warning)
    {
        using var sample = new Sample();
        sample.Folder.Write(name, text);
        sample.Read();
        Assert.That(sample.Warnings, warning is null ? Is.Empty : Has.Count.EqualTo(1).And.All.Contain(warning));
    }

    [Test]
    public void One_table_of_a_usual_name_stands_for_the_ego_and_two_do_not()
    {
        using var sample = new Sample();
        string table = Table("time,x,y,yaw", (x, y) => $"{x},{y},{Yaw}");
        sample.Folder.Write("Odometry.csv", table);
        AssertDrive(sample.Read().Ego);
        Assert.That(RecordingFolder.Open(sample.Folder.Path).EgoSource.Sentence,
            Is.EqualTo("The ego's motion comes from Odometry.csv (x, y, yaw)."));

        sample.Folder.Write("gnss.csv", table);
        Assert.That(sample.Read().Ego, Is.Empty);
        Assert.That(sample.Warnings, Has.Count.EqualTo(2).And.All.Contain("not read, so the rig stands still"));
    }

    [Test]
    public void A_row_with_no_fix_is_a_bad_row()
    {
        using var sample = new Sample(ego: "time,lat,lon,heading\n0,0,0,0\n0.1,60,3,0\n");
        Assert.That(sample.Refusal(), Does.Contain("line 2: latitude 0, longitude 0 is no fix"));
        Assert.That(sample.Read(new() { SkipBadRows = true }).Ego.Single().X, Is.Zero);
    }

    [Category("Fuzz")]
    [TestCase("t,lat,lon,heading\n0 days 00:00:00,60,3,90\n00:00:01.5,60,3.0002,91\n3 sec,60.00001,3.0004,92\n")]
    [TestCase("sec,nanosec,lat,lon\n0,5,60,3\n1,0,60,3.0002\n2,0,60.00001,3.0004\n")]
    [TestCase("time,x,y,qz,qw\n1-Jan-1970 00:00:00.5,0,0,0,1\n01-Jan-1970 00:00:01,3,0,0.01,1\n")]
    public void Mutants_give_finite_states_or_a_refusal(string table)
    {
        using var sample = new Sample(ego: table);
        Fuzz.Run<InputException>(sample.Folder.PathTo("ego.csv"), () => Fusion.Sensing.EgoHistory.Of(sample.Read().Ego));
    }

    private static TestCaseData Form(string header, Func<double, double, FormattableString> pose) =>
        new TestCaseData(Table(header, pose)).SetArgDisplayNames(header);

    private static string Table(string header, Func<double, double, FormattableString> pose) => $"{header}\n" + string.Concat(
        Enumerable.Range(0, 21)
            .Select(step => FormattableString.Invariant($"{step / 10.0},{pose(step * Math.Cos(Yaw), step * Math.Sin(Yaw))}\n")));

    private static void AssertDrive(IEnumerable<EgoState> states)
    {
        var last = states.Last();
        Assert.That(new[] { last.X, last.Y, last.Yaw, last.Speed, last.YawRate },
            Is.EqualTo(new[] { 17.3205, 10, Yaw, 10, 0 }).Within(1e-3));
    }
}
