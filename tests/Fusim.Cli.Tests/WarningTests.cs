using static System.FormattableString;

namespace Fusim.Cli.Tests;

/// <summary>Input that is allowed but gives a wrong result is named, with its cure; sound input is not.</summary>
public class WarningTests
{
    [TestCase("sensors.radar.sigma.x=1", "does not read x")]
    [TestCase("sensors.radar.sigma.bearing=null", "lacks bearing")]
    [TestCase("tracker.motion=cv", "the IMM has its own modes")]
    [TestCase("tracker.processNoise={\"acceleration\":2}", "the IMM has its own modes")]
    [TestCase("tracker.lifecycle.confirmHits=2", "lifecycle.kind=hits")]
    [TestCase("sensors.*.latency=1.2", "raise tracker.lifecycle.coastSeconds")]
    [TestCase("sensors.*.fov.range=2", "The truth holds no object")]
    [TestCase("tracker.processNoise.scale=2", null)]
    public void A_setting(string change, string? warning)
    {
        using var folder = new TempFolder();
        Check(Cli.Ok("run", "turn", "--out", folder.Path, "--set", "duration=3", "--set", change), warning);
    }

    [Test]
    public void Sigmas_of_another_type_alone_are_refused() => Assert.That(
        Cli.Refused("run", "turn", "--set", """sensors.radar.sigma={"x":30,"y":30}"""), Does.Contain("range, bearing, rangeRate"));

    [Test]
    public void A_study_names_the_settings_that_do_nothing()
    {
        using var folder = new TempFolder();
        string file = folder.Write("s.json", """
            { "scenario": "turn", "runs": 1, "set": { "duration": 1 }, "sweep": { "tracker.processNoise.jerk": [1, 2] } }
            """);
        Assert.That(Cli.Ok("study", file, "--out", folder.Path, "--set", "tracker.processNoise.jerk=3").Error,
            Does.Contain("jerk has no effect").And.Contain("is overridden"));
    }

    [TestCase("0,0,0,1.57,10|1,10,0,1.57,10|2,20,0,1.57,10", "compass")]
    [TestCase("0,11,48,0,10|1,11.0001,48,0,10|2,11.0002,48,0,10", "longitude")]
    [TestCase("0,0,0,0,10|8,70,30,0.9,10", "no row for 8 s before line 3")]
    [TestCase("0,0,0,0,-10|1,-10,0,0,-10|2,-20,0,0,-10", null)]
    [TestCase("0,0,0,0,10|20,200,0,0,10", null)]
    public void The_ego(string rows, string? warning)
    {
        using var folder = Recording(x: 10);
        folder.Write("ego.csv", $"time,x,y,yaw,speed\n{rows.Replace('|', '\n')}\n");
        Check(Cli.Ok("track", folder.Path, "--out", folder.Path), warning);
    }

    [Test]
    public void Detections_out_of_view()
    {
        using var folder = Recording(x: 110);
        Check(Cli.Ok("track", folder.Path, "--out", folder.Path), "100% of the detections of 'l' lie beyond its fov.range");
    }

    [Test]
    public void A_known_column_is_never_suggested()
    {
        using var folder = Recording(x: 10);
        folder.Write("ego.csv", "time,x,y,psi,speed,yaw_rate\n0,0,0,0,0,0\n");
        Assert.That(Cli.Refused("track", folder.Path, "--out", folder.Path), Does.Contain("no column 'yaw'").And.Not.Contain("rename"));
    }

    [Test]
    public void A_stray_time_is_named_by_its_line()
    {
        using var folder = Recording(x: 10, start: 1_700_000_000);
        File.AppendAllText(folder.PathTo("detections.csv"), "0,l,10,2\n");
        Assert.That(Cli.Refused("track", folder.Path, "--out", folder.Path), Does.Match(@"\b22\b.*this row's 0"));
    }

    private static void Check(Cli result, string? warning) => Assert.That(result.Error, warning is null ? Is.Empty : Does.Contain(warning));

    private static TempFolder Recording(double x, double start = 0)
    {
        var folder = new TempFolder();
        folder.Write("rig.json", """
            { "sensors": [{ "id": "l", "type": "lidar", "rateHz": 10, "fov": { "range": 100 }, "sigma": { "x": 0.1, "y": 0.1 } }] }
            """);
        var rows = Enumerable.Range(0, 20).Select(i => Invariant($"{start + (i / 10.0)},l,{x},2\n"));
        folder.Write("detections.csv", $"time,sensor,x,y\n{string.Concat(rows)}");
        return folder;
    }
}
