using System.Globalization;
using Fusim.Fusion;

namespace Fusim.Formats.Tests;

/// <summary>Times and angles in other units are converted or named, and never misread.</summary>
public class WrongUnitTests
{
    private const string EgoHeader = "time,x,y,yaw,speed,yaw_rate";

    [TestCase("1715938200.123456789", 1715938200_123456789)]
    [TestCase("2024-05-17T09:30:00.123456789Z", 1715938200_123456789)]
    [TestCase("2024-05-17 09:30:00.123456789", 1715938200_123456789)]
    [TestCase("2024-05-17T15:00:00.5+05:30", 1715938200_500000000)]
    [TestCase("\"2024-05-17T04:30:00,5-0500\"", 1715938200_500000000)]
    [TestCase("2024-05-17 11:30:00+02", 1715938200_000000000)]
    [TestCase("20240517T093000.25Z", 1715938200_250000000)]
    [TestCase("-0.000000001", -1)]
    public void A_time_keeps_every_nanosecond(string text, long nanoseconds)
    {
        using var sample = new Sample($"time,sensor,x,y\n{text},lidar,1,2\n");
        Assert.That(sample.Read().Scans.Single().Time, Is.EqualTo(new Timestamp(nanoseconds)));
    }

    [TestCase(TimeUnit.Milliseconds, "ms", 1_000, 0)]
    [TestCase(TimeUnit.Microseconds, "us", 1_000_000, 0)]
    [TestCase(TimeUnit.Nanoseconds, "ns", 1_000_000_000, 0)]
    [TestCase(TimeUnit.Milliseconds, "ms", 1_000, 1715938200)]
    [TestCase(TimeUnit.Microseconds, "us", 1_000_000, 1715938200)]
    [TestCase(TimeUnit.Nanoseconds, "ns", 1_000_000_000, 1715938200)]
    public void Another_unit_of_time_is_named_with_its_option(TimeUnit unit, string symbol, long inSecond, long start)
    {
        long[] times = [.. Enumerable.Range(0, 5).Select(i => (start * inSecond) + (i * inSecond / 10))];
        using var sample = new Sample("time,sensor,x,y\n" + string.Concat(times.Select(time => $"{time},lidar,1,2\n")));
        string truth = sample.Folder.Write("truth.csv", "time,id,x,y\n" + string.Concat(times.Select(time => $"{time},a,1,2\n")));
        string cure = $"look like {unit.ToString().ToLowerInvariant()}. Pass --time-unit {symbol}";

        Assert.That(sample.Refusal(), Does.Contain(cure));
        Assert.That(Sample.Refusal(() => TruthCsv.Read(truth)), Does.Contain(cure));
        Assert.That(sample.Scans(new() { TimeUnit = unit })[4], Does.StartWith($"{start}.4 "));
        Assert.That(TruthCsv.Read(truth, new() { TimeUnit = unit })[4].Time.ToString(), Is.EqualTo($"{start}.4"));
    }

    [Test]
    public void Slow_scans_are_read_once_seconds_are_stated()
    {
        using var sample = new Sample("time,sensor,x,y\n0,lidar,1,2\n100,lidar,1,2\n200,lidar,1,2\n");
        Assert.That(sample.Scans(new() { TimeUnit = TimeUnit.Seconds })[2], Does.StartWith("200 "));
    }

    [Test]
    public void Arrivals_in_another_unit_are_named()
    {
        using var sample = new Sample("time,arrival,sensor,x,y\n10,10020,lidar,1,2\n");
        Assert.That(sample.Refusal(), Does.Contain("line 2: arrival (10020 s) is over an hour from time (10 s)"));
    }

    [TestCase(20, "line 2: bearing is '20', more than a full turn")]
    [TestCase(2, "100% of the bearings of 'radar' are out of its view")]
    public void Bearings_in_degrees_are_named(int degrees, string evidence)
    {
        using var sample = new Sample(Table("time,sensor,range,bearing", t => $"{t},radar,30,{degrees}"));

        Assert.That(sample.Refusal(), Does.Contain(evidence).And.Contain("bearing looks like degrees. Name the column bearing_deg"));
        var read = sample.Read(new() { AngleUnit = AngleUnit.Degrees }).Scans.First().Detections.Span[0];
        Assert.That(read[1], Is.EqualTo(degrees * Math.PI / 180).Within(1e-15));
    }

    [TestCase(57.29578, 1, 1, 1, "yaw looks like degrees")]
    [TestCase(1, 57.29578, 1, 1, "yaw_rate looks like degrees")]
    [TestCase(1, 1, 3.6, 1, "speed looks like km/h")]
    [TestCase(1, 1, 1, 1000, "look like milliseconds")]
    public void The_egos_columns_show_each_others_units(double yaw, double yawRate, double speed, double time, string message)
    {
        // A circle of 200 m at 10 m/s; in two seconds the yaw stays below 6 degrees.
        string ego = Table(EgoHeader, t =>
            $"{t * time},{200 * Math.Sin(t / 20)},{200 - (200 * Math.Cos(t / 20))},{yaw * t / 20},{10 * speed},{yawRate / 20}");
        using var sample = new Sample(ego: ego);
        Assert.That(sample.Refusal(), Does.Contain("ego.csv").And.Contain(message));
    }

    [Test]
    public void Odometry_in_degrees_or_milliseconds_is_named()
    {
        using var degrees = new Sample(ego: Table("time,speed,yaw_rate", t => $"{t},25,3"));
        using var millis = new Sample(ego: Table("time,speed,yaw_rate", t => $"{1000 * t},25,0"));
        Assert.That(degrees.Refusal(), Does.Contain("yaw_rate looks like degrees"));
        Assert.That(millis.Refusal(), Does.Contain("name the column time_ms"));
    }

    [Test]
    public void An_unwrapped_yaw_is_not_taken_for_degrees()
    {
        using var sample = new Sample(ego: Table(EgoHeader, t => $"{t},{10 * t * Math.Cos(20)},{10 * t * Math.Sin(20)},20,10,0"));
        Assert.That(sample.Read().Ego.Last().Yaw, Is.EqualTo(20));
    }

    [Test]
    public void An_ego_on_another_clock_is_named()
    {
        using var sample = new Sample(ego: Table("time,speed,yaw_rate", t => $"{1715938200 + t},25,0"));
        Assert.That(sample.Refusal(), Does.Contain("the ego runs from 1715938200 to 1715938202 s and the detections from 0 to 0 s"));
    }

    [Test]
    public void A_truths_yaw_in_degrees_is_named()
    {
        using var folder = new TempFolder();
        string path = folder.Write("truth.csv", Table("time,id,x,y,vx,vy,yaw", t => $"{t},a,0,{5 * t},0,5,90"));
        Assert.That(Sample.Refusal(() => TruthCsv.Read(path)), Does.Contain("yaw looks like degrees"));
    }

    [Test]
    public void A_rig_in_the_other_unit_of_angle_gets_warnings()
    {
        using var sample = new Sample(rig: Sample.Rig.Replace("60 }", "1.05 }, \"sigma\": { \"bearing\": 1 }"));
        sample.Read();
        Assert.That(sample.Warnings[0], Does.Contain("sigma.bearing is 1 rad, which looks like degrees. If so, write 0.01745."));
        Assert.That(sample.Warnings[1], Does.Contain("fov.azimuthDeg is 1.05, which looks like radians. If so, write 60.2."));
    }

    [Test]
    public void A_rate_far_from_the_rigs_gets_a_warning()
    {
        using var sample = new Sample(Table("time,sensor,x,y", t => $"{t / 100},lidar,1,2"));
        sample.Read();
        Assert.That(sample.Warnings.Single(), Does.Contain("scans of 'lidar' come at 1000 Hz, but the rig says 10"));
    }

    private static string Table(string header, Func<double, FormattableString> row) =>
        $"{header}\n{string.Concat(Enumerable.Range(0, 21).Select(i => row(i / 10.0).ToString(CultureInfo.InvariantCulture) + "\n"))}";
}
