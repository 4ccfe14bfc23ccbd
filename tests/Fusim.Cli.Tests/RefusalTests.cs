namespace Fusim.Cli.Tests;

/// <summary>Bad input or usage gives status 2 and one line, and loses nothing.</summary>
public class RefusalTests
{
    [TestCase("rnu", "unknown command 'rnu'. Did you mean 'run'?")]
    [TestCase("run", "SCENARIO is missing. See 'fusim run --help'.")]
    [TestCase("run trun", "trun: there is no such file or built-in scenario. Did you mean 'turn'?")]
    [TestCase("run --traker x turn", "unknown option '--traker'. Did you mean '--tracker'?")]
    [TestCase("run turn --tracker ukf", "Did you mean 'ukf-ctrv'?")]
    [TestCase("run turn --sensors lidar,rader", "--sensors: the rig has no sensor 'rader'. Did you mean 'radar'?")]
    [TestCase("run turn --seed x", "--seed cannot be 'x'.")]
    [TestCase("run turn --rate 0", "--rate cannot be '0'. Give a number from 0.001 to 1000.")]
    [TestCase("run turn --rate 2,5", "--rate cannot be '2,5'.")]
    [TestCase("run turn --set tracker.gat=3", "--set tracker.gat=3: gat: unknown key 'gat'. Did you mean 'gate'?")]
    [TestCase("run turn --set duration=900000 --set sensors.lidar.rateHz=9000", "rateHz")]
    [TestCase("simulate turn", "'--out' is required")]
    [TestCase("simulate turn --out x --set tracker.gate=3", "simulate has no tracker")]
    [TestCase("track nowhere --out x", "nowhere: there is no such folder.")]
    [TestCase("track . --out x --time-unit h", "--time-unit cannot be 'h'. Choose from: s, ms, us, ns.")]
    [TestCase("score a.csv b.csv c.csv", "'c.csv' is one argument too many.")]
    [TestCase("score a.csv b.csv", "a.csv: there is no such file.")]
    [TestCase("init trun", "Did you mean 'turn'?")]
    public void The_line_names_the_cause(string command, string message) =>
        Assert.That(Cli.Refused(command.Split(' ')), Does.StartWith("fusim: ").And.Contain(message));

    [Test]
    public void A_failed_command_leaves_the_earlier_result()
    {
        using var folder = new TempFolder();
        Cli.Ok("run", "turn", "--out", folder.Path, "--set", "duration=1");
        File.AppendAllText(folder.PathTo("detections.csv"), "1,1,lidar,NaN,0,,,,,\n");
        var before = Contents(folder);

        Cli.Refused("run", "turn", "--out", folder.Path, "--set", "sensors.lidar.rateHz=0");
        Cli.Refused("track", folder.Path, "--out", folder.Path);
        Assert.That(Contents(folder), Is.EqualTo(before));
    }

    [Test]
    public void No_output_replaces_an_input_or_a_real_recording()
    {
        using var folder = new TempFolder();
        string truth = folder.Write("truth.csv", "time,id,x,y\n0,a,10,0\n1,a,20,0\n");
        string scenario = folder.Write("s.json", """
            { "paths": { "file": "truth.csv" }, "sensors": [{ "id": "l", "type": "lidar", "rateHz": 10, "sigma": { "x": 0.1, "y": 0.1 } }] }
            """);
        Assert.That(Cli.Refused("run", scenario, "--out", folder.Path), Does.Contain("truth.csv: this is an input"));

        folder.Write("detections.csv", "time,sensor,x,y\n");
        var before = Contents(folder);
        Assert.That(Cli.Refused("score", truth, truth, "--out", truth), Does.Contain("this is an input"));
        Assert.That(Cli.Refused("simulate", "turn", "--out", folder.Path), Does.Contain("a recording that fusim did not simulate"));
        Assert.That(Cli.Refused("simulate", "turn", "--out", truth), Does.Contain("this is a file"));
        Assert.That(Cli.Refused("init", "turn", "--out", scenario), Does.Contain("the name is taken"));
        Assert.That(Contents(folder), Is.EqualTo(before));
    }

    [Test]
    public void A_new_recording_leaves_no_file_of_the_one_before()
    {
        using var folder = new TempFolder();
        Cli.Ok("run", "turn", "--out", folder.Path, "--set", "duration=1");
        Cli.Ok("simulate", "turn", "--out", folder.Path, "--set", "duration=1", "--set", "ego=null");
        Assert.That(Contents(folder).Keys,
            Is.EquivalentTo(new[] { "rig.json", "detections.csv", "truth.csv", "injected.json", ".fusim-written.json" }));
    }

    [TestCase("time,id,x,y\n", "there is nothing to score")]
    [TestCase("time,id,x,y\n1715938200,a,1,2\n", "no time in common")]
    public void Score_never_gives_a_silent_zero(string truth, string message)
    {
        using var folder = new TempFolder();
        Assert.That(
            Cli.Refused("score", folder.Write("a.csv", truth), folder.Write("b.csv", "time,id,x,y\n0,1,1,2\n")), Does.Contain(message));
    }

    private static Dictionary<string, string> Contents(TempFolder folder) =>
        Directory.GetFileSystemEntries(folder.Path).ToDictionary(file => Path.GetFileName(file), File.ReadAllText);
}
