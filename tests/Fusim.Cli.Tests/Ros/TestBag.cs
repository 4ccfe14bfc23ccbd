using Fusim.Cli.Tests.Ros.Writing;
using Fusim.Formats;
using Fusim.Fusion;
using Recording = Fusim.Simulation.Recording;

namespace Fusim.Cli.Tests.Ros;

/// <summary>A bag that a test fills, saves in either container, and imports.</summary>
internal sealed class TestBag : IDisposable
{
    public TempFolder Folder { get; } = new();

    public List<StoredMessage> Messages { get; } = [];

    public BagWriter Writer { get; } = new();

    public Dictionary<string, (string Encoding, string Text)> Definitions => Writer.Definitions;

    public string Out => Folder.PathTo("out");

    public Recording Recording => RecordingFolder.Read(Out);

    public static TestBag OfDrive(int steps)
    {
        var bag = new TestBag();
        foreach (var (topic, logged, message) in BagDrive.Messages(steps))
            bag.Add(topic, logged, message);
        return bag;
    }

    public TestBag Add(string topic, double logged, RosMessage message, bool bigEndian = false)
    {
        Messages.Add(StoredMessage.Of(topic, logged, message, bigEndian));
        return this;
    }

    public TestBag Mount(string frame, double[] place, double[]? turn = null, string parent = "base_link") =>
        Add("/tf_static", 0, RosMessages.Tf(0, parent, frame, place, turn));

    public string SaveMcap(string name = "bag.mcap", Range? part = null, bool packed = true, int chunkBytes = 4096)
    {
        string path = Folder.Write(name, "");
        Writer.WriteMcap(path, Messages.Take(part ?? ..), packed, chunkBytes);
        return path;
    }

    public string SaveSqlite(string name = "bag.db3", Range? part = null)
    {
        string path = Folder.Write(name, "");
        Writer.WriteSqlite(path, Messages.Take(part ?? ..)).Dispose();
        return path;
    }

    public Cli Import(params string[] options) => ImportFrom(SaveMcap(), options);

    public Cli ImportFrom(string bag, params string[] options) => Cli.Ok(["import", "ros", bag, "--out", Out, .. options]);

    /// <summary>The last line of standard error, after any warnings.</summary>
    public string Refusal(string? bag = null, params string[] options)
    {
        var result = Cli.Run(["import", "ros", bag ?? SaveMcap(), "--out", Folder.PathTo("refused"), .. options]);
        Assert.That(result.Status, Is.EqualTo(2), result.Output + result.Error);
        Assert.That(Folder.PathTo("refused"), Does.Not.Exist);
        return result.Error.TrimEnd().Split('\n')[^1];
    }

    /// <summary>The text of the imported rig, detections and ego.</summary>
    public string Imported() =>
        string.Concat(new[] { "rig.json", "detections.csv", "ego.csv" }.Select(name => File.ReadAllText(Path.Combine(Out, name))));

    /// <summary>The one sensor of the imported bag, and its last detection.</summary>
    public (Sensor Sensor, Detection Detection) Only() => (Recording.Rig.Sensors.Single(), Recording.Scans.Last().Detections.Span[^1]);

    public void Dispose() => Folder.Dispose();
}
