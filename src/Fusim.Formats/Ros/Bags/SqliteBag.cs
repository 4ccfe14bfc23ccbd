using Fusim.Formats.Output;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Fusim.Formats.Ros.Bags;

/// <summary>Reads rosbag2's SQLite storage: the tables topics and messages and, from Iron on, message_definitions.</summary>
internal static class SqliteBag
{
    /// <param name="file">The database.</param>
    /// <param name="path">The name that error messages give.</param>
    /// <param name="sink">Takes what it holds.</param>
    /// <param name="options">Where warnings go, and whether to keep what comes before damage.</param>
    public static void Read(string file, string path, IBagSink sink, ReadOptions options)
    {
        // An immutable file gets no journal beside it. But after a crash the last messages are in a write-ahead log that must be read.
        string real = RealPath.Of(file), mode = new FileInfo($"{real}-wal") is { Exists: true, Length: > 0 } ? "mode=ro" : "immutable=1";
        string uri = string.Join('/', real.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = $"file:{(uri[0] == '/' ? "" : "/")}{uri}?{mode}",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        bool anyRead = false;
        try
        {
            using var connection = new SqliteConnection(settings.ToString());
            connection.Open();
            raw.sqlite3_limit(connection.Handle, raw.SQLITE_LIMIT_LENGTH, BagLimits.MessageBytes);

            // With writable_schema, SQLite opens a file that is shorter than its header says. The connection still cannot write.
            _ = Rows(connection, "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA writable_schema = ON").Count();
            var topics = ReadTopics(connection, path, sink);

            // In the order of recording, which needs no index. CASE keeps images and point clouds from being loaded.
            string wanted = string.Join(',', topics.Where(topic => topic.Value.Wanted).Select(topic => topic.Key));
            string data = $"CASE WHEN topic_id IN ({wanted}) THEN data END";
            foreach (var row in Rows(connection, $"SELECT topic_id, timestamp, {data} FROM messages NOT INDEXED"))
            {
                if (row[0] is not long id || row[1] is not long time || !topics.TryGetValue(id, out var topic))
                    throw new InvalidDataException("a message has no topic or no time");
                if (topic.Wanted)
                    sink.Add(topic.Topic, time, row[2] as byte[]);
                else
                    sink.PassOver(topic.Topic);
                anyRead = true;
            }
        }
        catch (Exception error) when (error is SqliteException or InvalidDataException)
        {
            string problem = error is SqliteException { SqliteErrorCode: raw.SQLITE_TOOBIG }
                ? $"a message is above the limit of {BagLimits.MessageBytes >> 20} MB"
                : $"the database is damaged or cut off ({error.Message.TrimEnd('.')})";
            if (!anyRead || !options.SkipBadRows)
                throw new InputException(path,
                    $"{problem}. Copy it again{(anyRead ? ", or pass --skip-bad-rows to read up to there" : "")}.");
            options.Warn?.Invoke($"{path}: {problem}. Its messages up to there were read.");
        }
    }

    private static Dictionary<long, (BagTopic Topic, bool Wanted)> ReadTopics(SqliteConnection connection, string path, IBagSink sink)
    {
        // A view of one of these names could compute for ever.
        var tables = Rows(connection, "SELECT name FROM sqlite_master WHERE type = 'table' AND sql LIKE 'CREATE TABLE%'")
            .Select(row => row[0] as string).ToList();
        if (!tables.Contains("topics") || !tables.Contains("messages"))
            throw new InputException(path, "the database has no tables 'topics' and 'messages', so it is no ROS 2 bag. Check the path.");

        var definitions = new Dictionary<string, (string Encoding, byte[] Text)>();
        if (tables.Contains("message_definitions"))
        {
            const string Query = "SELECT topic_type, encoding, CAST(encoded_message_definition AS BLOB) FROM message_definitions";
            foreach (var row in Rows(connection, Query))
                definitions[$"{row[0]}"] = ($"{row[1]}", row[2] as byte[] ?? []);
        }

        var topics = new Dictionary<long, (BagTopic, bool)>();
        foreach (var row in Rows(connection, "SELECT id, name, type, serialization_format FROM topics"))
        {
            var (encoding, text) = definitions.GetValueOrDefault($"{row[2]}", ("", []));
            var topic = new BagTopic($"{row[1]}", $"{row[2]}", $"{row[3]}", encoding, text);
            topics[row[0] as long? ?? throw new InvalidDataException("a topic has no id")] = (topic, sink.Declare(topic));
        }

        return topics;
    }

    private static IEnumerable<SqliteDataReader> Rows(SqliteConnection connection, string query)
    {
        using var command = new SqliteCommand(query, connection);
        using var reader = command.ExecuteReader();
        while (reader.Read())
            yield return reader;
    }
}
