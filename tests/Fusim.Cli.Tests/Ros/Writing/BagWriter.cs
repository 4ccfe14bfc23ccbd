using System.Text;
using Fusim.Formats.Mcap;
using Microsoft.Data.Sqlite;

namespace Fusim.Cli.Tests.Ros.Writing;

/// <summary>A message as a bag stores it, with its log time in nanoseconds.</summary>
internal sealed record StoredMessage(string Topic, string Type, long Logged, byte[] Data)
{
    public static StoredMessage Of(string topic, double logged, RosMessage message, bool bigEndian = false) =>
        new(topic, message.Type, (long)Math.Round(logged * 1e6) * 1000, Cdr.Of(message.Fields, bigEndian));
}

/// <summary>Writes messages in either of rosbag2's containers.</summary>
internal sealed class BagWriter
{
    /// <summary>The encoding and text of each type that the bag defines.</summary>
    public Dictionary<string, (string Encoding, string Text)> Definitions { get; } = [];

    public void WriteMcap(string path, IEnumerable<StoredMessage> messages, bool packed = true, int chunkBytes = 1 << 20)
    {
        using var file = File.Create(path);
        using var writer = new McapWriter(file, "ros2", packed, chunkBytes);
        var channels = new Dictionary<string, McapChannel>();
        foreach (var (topic, type, logged, data) in messages)
        {
            var (encoding, text) = Definitions.GetValueOrDefault(type, ("", ""));
            channels.TryAdd(topic, new McapChannel(topic, "cdr", new McapSchema(type, encoding, Encoding.UTF8.GetBytes(text))));
            writer.Write(channels[topic], (ulong)logged, data);
        }

        writer.Finish();
    }

    /// <summary>Returns the database still open, as a recorder has it.</summary>
    public SqliteConnection WriteSqlite(string path, IEnumerable<StoredMessage> messages, string journal = "OFF")
    {
        var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        Execute($"""
            PRAGMA page_size = 512; PRAGMA synchronous = OFF; PRAGMA journal_mode = {journal}; BEGIN;
            CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);
            CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
            CREATE TABLE message_definitions(topic_type TEXT, encoding TEXT, encoded_message_definition TEXT);
            """);
        foreach (var (type, (encoding, text)) in Definitions)
            Execute("INSERT INTO message_definitions VALUES ($0, $1, $2)", type, encoding, text);
        var ids = new Dictionary<string, int>();
        foreach (var (topic, type, logged, data) in messages)
        {
            if (ids.TryAdd(topic, ids.Count))
                Execute("INSERT INTO topics VALUES ($0, $1, $2, 'cdr')", ids[topic], topic, type);
            Execute("INSERT INTO messages VALUES (NULL, $0, $1, $2)", ids[topic], logged, data);
        }

        Execute("COMMIT");
        return connection;

        void Execute(string statement, params object[] values)
        {
            using var command = new SqliteCommand(statement, connection);
            command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i}", value)));
            command.ExecuteNonQuery();
        }
    }
}
