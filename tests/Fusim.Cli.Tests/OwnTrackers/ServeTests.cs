using System.Text;
using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Protocol;

namespace Fusim.Cli.Tests;

public class ServeTests
{
    private const string Start = """
        {"type":"start","protocol":1,"rig":{"sensors":[{"id":"a","type":"lidar","rateHz":10,"sigma":{"x":0.1,"y":0.1}}]}}
        """;

    private readonly List<string> warnings = [];

    [SetUp]
    public void Forget() => warnings.Clear();

    [Test]
    public void Tentative_tracks_and_sizes_come_through_unchanged() =>
        AssertSameThroughServe("run", "town", "--set", "duration=3", "--set", "tracker.reportTentative=true");

    [TestCase("delayed")]
    [TestCase("lorries")]
    [Category("Reference")]
    public void A_reference_recording_gives_the_same_bytes_as_in_process(string name) =>
        AssertSameThroughServe("track", Repository.Reference("recordings", name));

    [Test]
    public void Each_start_forgets_the_run_before()
    {
        string[] run = [Start, .. Scans(10), """{"type":"tracks","time":1}"""];

        var answers = Serve([.. run, Start, """{"type":"tracks","time":1}""", .. run]);

        Assert.That((double)answers[0]["tracks"]![0]!["x"]!, Is.EqualTo(30).Within(0.1));
        Assert.That(answers[1]["tracks"]!.AsArray(), Is.Empty);
        Assert.That(JsonNode.DeepEquals(answers[2], answers[0]));
    }

    [Test]
    public void Settings_are_keys_of_the_tracker_and_the_unknown_is_passed_over()
    {
        string start = Start.Replace("\"rateHz\"", "\"colour\":1,\"rateHz\"", StringComparison.Ordinal)[..^1]
            + ""","settings":{"q":2,"base":"gnn-kalman","lifecycle":{"confirmHits":7}}}""";
        const string Ask = """{"type":"tracks","time":0.7,"health":true,"who":"me"}""";

        var answers = Serve([start, """{"type":"hello"}""", "", .. Scans(6), Ask, Scans(7).Last(), Ask]);

        Assert.That(answers.Select(answer => answer["tracks"]!.AsArray().Count), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(answers[0]["health"]!["sensors"]!["a"], Is.Not.Null);
        Assert.That(string.Join('\n', warnings), Does.Contain("'colour'").And.Contain("'q'").And.Contain("'hello'"));
    }

    [Test]
    public void An_ego_with_only_poses_gets_its_speed_from_them()
    {
        var ego = Enumerable.Range(0, 12).Select(i => $$"""{"type":"ego","time":{{i}}e-1,"x":{{i}},"y":0,"yaw":0}""");
        var track = Serve([Start, .. ego, .. Scans(15), """{"type":"tracks","time":1.5}"""])[0]["tracks"]![0]!;
        Assert.That(((double)track["x"]!, (double)track["vx"]!), Is.EqualTo((45.0, 10.0)).Within(0.3));
    }

    [TestCase("hello", "not JSON")]
    [TestCase("{}", "needs a \"type\"")]
    [TestCase("""{"type":"tracks"}""", "'time' is missing")]
    [TestCase("""{"type":"start","protocol":2}""", "speaks protocol 1")]
    [TestCase("""{"type":"start","rig":{"sensors":[{"id":"a","type":"lidar"}]}}""", "'rateHz' is missing")]
    [TestCase("""{"type":"scan","sensor":"b","time":0,"detections":[]}""", "'b' is not in the rig")]
    [TestCase("""{"type":"scan","sensor":"a","time":0}""", "needs \"detections\"")]
    [TestCase("""{"type":"scan","sensor":"a","time":0,"detections":[{"range":1,"bearing":0}]}""", "needs x and y")]
    [TestCase("""{"type":"scan","sensor":"a","time":0,"detections":[{"X":1,"Y":0}]}""", "'x' is missing")]
    [TestCase("""{"type":"scan","sensor":"a","time":0,"detections":[{"x":NaN,"y":0}]}""", "not finite")]
    [TestCase("""{"type":"scan","sensor":"a","time":1.7e12,"detections":[]}""", "beyond the year 2100")]
    [TestCase("""{"type":"ego","time":0,"x":1,"yaw":0}""", "'y' is missing")]
    public void A_bad_line_is_refused_by_its_number(string line, string expected)
    {
        var error = Assert.Throws<InputException>(() => Serve([Start, line]))!;
        Assert.That(error.Message, Does.StartWith("standard input, line 2: ").And.Contain(expected).And.Contain(line));
    }

    private static IEnumerable<string> Scans(int count) => Enumerable.Range(1, count)
        .Select(i => $$"""{"type":"scan","sensor":"a","time":{{i}}e-1,"detections":[{"x":30,"y":2}]}""");

    private static void AssertSameThroughServe(string command, string source, params string[] options)
    {
        using var folder = new TempFolder();
        var words = new JsonArray("dotnet", typeof(App).Assembly.Location, "serve");
        string served = folder.Write("served.json", new JsonObject { ["command"] = words, ["timeoutSeconds"] = 300 }.ToJsonString());

        Cli.Ok([command, source, "--out", folder.PathTo("inside"), .. options]);
        Cli.Ok([command, source, "--out", folder.PathTo("outside"), "--tracker", served, .. options]);

        Assert.That(File.ReadLines(folder.PathTo("inside", "tracks.csv")).Count(), Is.GreaterThan(100));
        foreach (string name in (string[])["tracks.csv", "health.json"])
            Assert.That(File.ReadAllText(folder.PathTo("outside", name)), Is.EqualTo(File.ReadAllText(folder.PathTo("inside", name))));
    }

    private List<JsonNode> Serve(string[] lines)
    {
        using MemoryStream input = new(Encoding.UTF8.GetBytes(string.Join('\n', lines))), output = new();
        using var server = new TrackerServer(TrackerFile.Open(null), [], warnings.Add);
        server.Serve(input, output);
        return [.. Encoding.UTF8.GetString(output.ToArray()).Split('\n')[..^1].Select(line => JsonNode.Parse(line)!)];
    }
}
