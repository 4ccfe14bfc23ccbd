using System.Text;
using Fusim.Formats;
using Fusim.Formats.Mcap;
using Fusim.Fusion;
using Fusim.Testing.Ros;
using Microsoft.Data.Sqlite;
using Recording = Fusim.Simulation.Recording;

namespace Fusim.Cli.Tests.Ros;

/// <summary>A bag that a test fills, saves in either container, and imports.</summary>
internal sealed class TestBag : IDisposable
{
    public TempFolder Folder { get; } = new();

    public List<(string Topic, string Type, long Logged, byte[] Data)> Messages { get; } = [];

    /// <summary>The encoding and text of each type that the bag defines.</summary>
    public Dictionary<string, (string Encoding, string Text)> Definitions { get; } = [];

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
        Messages.Add((topic, message.Type, (long)Math.Round(logged * 1e6) * 1000, Cdr.Of(message.Fields, bigEndian)));
        return this;
    }

    public TestBag Mount(string frame, double[] place, double[]? turn = null, string parent = "base_link") =>
        Add("/tf_static", 0, RosMessages.Tf(0, parent, frame, place, turn));

    public string SaveMcap(string name = "bag.mcap", Range? part = null, bool packed = true, int chunkBytes = 4096)
    {
        using var file = File.Create(Folder.Write(name, ""));
        using var writer = new McapWriter(file, "ros2", packed, chunkBytes);
        var channels = new Dictionary<string, McapChannel>();
        foreach (var (topic, type, logged, data) in Messages.Take(part ?? ..))
        {
            var (encoding, text) = Definitions.GetValueOrDefault(type, ("", ""));
            channels.TryAdd(topic, new McapChannel(topic, "cdr", new McapSchema(type, encoding, Encoding.UTF8.GetBytes(text))));
            writer.Write(channels[topic], (ulong)logged, data);
        }

        writer.Finish();
        return file.Name;
    }

    public string SaveSqlite(string name = "bag.db3", Range? part = null)
    {
        using var connection = OpenSqlite(name, part, "OFF");
        return connection.DataSource;
    }

    /// <summary>Writes the messages, and leaves the database open as a recorder has it.</summary>
    public SqliteConnection OpenSqlite(string name, Range? part, string journal)
    {
        var connection = new SqliteConnection($"Data Source={Folder.Write(name, "")};Pooling=False");
        connection.Open();
        Execute($"""
            PRAGMA page_size = 512; PRAGMA synchronous = OFF; PRAGMA journal_mode = {journal}; BEGIN;
            CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);
            CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
            CREATE TABLE message_definitions(topic_type TEXT, encoding TEXT, encoded_message_definition TEXT);
            """);
        var topics = Messages.Select(message => (message.Topic, message.Type)).Distinct().ToList();
        foreach (var (id, (topic, type)) in topics.Index())
            Execute("INSERT INTO topics VALUES ($0, $1, $2, 'cdr')", id, topic, type);
        foreach (var (type, (encoding, text)) in Definitions)
            Execute("INSERT INTO message_definitions VALUES ($0, $1, $2)", type, encoding, text);
        foreach (var (topic, type, logged, data) in Messages.Take(part ?? ..))
            Execute("INSERT INTO messages VALUES (NULL, $0, $1, $2)", topics.IndexOf((topic, type)), logged, data);
        Execute("COMMIT");
        return connection;

        void Execute(string statement, params object[] values)
        {
            using var command = new SqliteCommand(statement, connection);
            command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i}", value)));
            command.ExecuteNonQuery();
        }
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
    public string Imported() => string.Concat(new[] { "rig.json", "detections.csv", "ego.csv" }.Select(name => File.ReadAllText(Path.Combine(Out, name))));

    /// <summary>The one sensor of the imported bag, and its last detection.</summary>
    public (Sensor Sensor, Detection Detection) Only() => (Recording.Rig.Sensors.Single(), Recording.Scans.Last().Detections.Span[^1]);

    public void Dispose() => Folder.Dispose();
}
