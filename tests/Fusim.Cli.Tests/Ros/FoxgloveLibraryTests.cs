using System.Diagnostics;
using System.Text.Json.Nodes;
using Fusim.Formats;

namespace Fusim.Cli.Tests.Ros;

/// <summary>Our MCAP files and Foxglove's own libraries, each read by the other. The scripts are in tests/node.</summary>
[Category("Node")]
public class FoxgloveLibraryTests
{
    [Test]
    public void The_libraries_read_an_export_whose_messages_fit_their_schemas()
    {
        using var folder = new TempFolder();
        string run = folder.PathTo("run"), file = folder.PathTo("run.mcap");
        RequireLibraries();
        Cli.Ok("simulate", "sensor-fault", "--set", "duration=18", "--out", run);
        folder.Write("run/origin.json", """{ "latitude": 48.1, "longitude": 11.5 }""");
        Cli.Ok("track", run, "--out", run);
        var written = Cli.Ok("export", "mcap", run, "--out", file, "--json").Json["topics"]!.AsObject();

        var read = JsonNode.Parse(Node("read-export.js", file))!;
        var topics = read["topics"]!.AsObject();
        Assert.That((int)read["chunks"]!, Is.GreaterThan(1));
        Assert.That(topics.Select(topic => (topic.Key, (long)topic.Value!["count"]!)),
            Is.EquivalentTo(written.Select(topic => (topic.Key, (long)topic.Value!))));
        Assert.That(topics.Select(topic => topic.Key), Is.SupersetOf(new[] { "/tracks", "/truth", "/tf", "/ego/fix", "/faults", "/rig" }));
        Assert.That(topics["/tracks"]!["last"]!["entities"]!.AsArray()
            .Select(entity => (double)entity!["cubes"]![0]!["pose"]!["position"]!["x"]!),
            Is.EqualTo(TracksCsv.Read(Path.Combine(run, "tracks.csv"))[^1].Tracks.Select(track => track.X)).Within(1e-4));
    }

    [Test]
    public void Bags_that_the_libraries_wrote_are_read_whole_and_cut_off()
    {
        using var bag = new TestBag();
        RequireLibraries();
        Node("write-bags.js", bag.Folder.Path);
        foreach (string form in (string[])["unchunked", "plain", "zstd", "lz4"])
        {
            string path = bag.Folder.PathTo($"{form}.mcap");
            Assert.That(bag.ImportFrom(path).Error, Is.Empty);
            var scans = bag.Recording.Scans.ToList();
            var (box, radar, ego) = (scans[^2].Detections.Span[0], scans[^1].Detections.Span[0], bag.Recording.Ego.Last());
            Assert.That((scans.Count, $"{scans[^1].Time} {scans[^1].Arrival}"), Is.EqualTo((60, "1700000002.9 1700000002.92")), form);
            Assert.That((box[0], box[1], box.SensorTrack, box.Shape!.Class, box.Shape.Z), Is.EqualTo((29.0, 2.0, 41L, "car", 0.0)), form);
            Assert.That(new[] { radar[0], radar[1], ego.X, ego.Speed }, Is.EqualTo(new[] { 27.07397, 0.07394, 29, 10 }).Within(1e-5), form);

            byte[] bytes = File.ReadAllBytes(path);
            File.WriteAllBytes(path, bytes[..(bytes.Length / 2)]);
            Assert.That(bag.ImportFrom(path).Error, Does.Contain("cut off"), form);
            Assert.That(bag.Recording.Scans.Count(), Is.InRange(10, 50), form);
        }
    }

    private static void RequireLibraries()
    {
        try
        {
            Node("--version");
        }
        catch (System.ComponentModel.Win32Exception)
        {
            Skip("Node.js is not on the path");
        }

        if (!Directory.Exists(Repository.PathTo("tests", "node", "node_modules")))
            Skip("Foxglove's libraries are not installed");
    }

    private static void Skip(string reason)
    {
        string message = $"{reason}. These tests need Node.js, and 'npm install --prefix tests/node'.";
        if (Environment.GetEnvironmentVariable("FUSIM_REQUIRE_NODE") == "1")
            Assert.Fail(message);
        Assert.Ignore(message);
    }

    private static string Node(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("node", arguments)
        {
            WorkingDirectory = Repository.PathTo("tests", "node"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, errors.Result);
        return output;
    }
}
