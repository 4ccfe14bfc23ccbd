using Fusim.Formats.Mcap;
using ZstdSharp;

namespace Fusim.Formats.Ros.Bags;

/// <summary>Reads one file of a bag, whose first bytes tell its container.</summary>
internal static class BagFile
{
    /// <summary>The most bytes that a file of this size may unpack to.</summary>
    public static long UnpackLimit(string path) =>
        BagLimits.UnpackAllowance + (BagLimits.UnpackRatio * new FileInfo(Output.RealPath.Of(path)).Length);

    public static InputException UnpacksTooFar(string path) =>
        new(path, $"it unpacks to over {BagLimits.UnpackRatio} times its size, the limit. Unpack it with 'ros2 bag convert'.");

    public static void Read(string path, IBagSink sink, ReadOptions options)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        if (!file.CanSeek)
            throw new InputException(path, "a bag cannot be read from a pipe. Save it to a file.");
        if (!Start(file).StartsWith(Unpacker.ZstdMagic))
        {
            Read(file, path, sink, options);
            return;
        }

        // rosbag2 can pack each whole file, and both containers need to seek.
        string temporary = Path.GetTempFileName();
        try
        {
            using var plain = new FileStream(temporary, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 1 << 16);
            Unpack(file, plain, path);
            Read(plain, path, sink, options);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static void Read(FileStream file, string path, IBagSink sink, ReadOptions options)
    {
        var start = Start(file);
        if (start.StartsWith(McapFormat.Magic))
            ReadMcap(new McapReader(file, path, options) { OffersToSkip = true }, sink);
        else if (start.StartsWith("SQLite format 3"u8))
            SqliteBag.Read(file.Name, path, sink, options);
        else if (start.StartsWith("#ROSBAG"u8))
            throw new InputException(path, "this is a ROS 1 bag. Convert it with 'rosbags-convert', which 'pip install rosbags' brings.");
        else if (start.IsEmpty)
            options.Warn?.Invoke($"{path}: the file is empty, as after a crash.");
        else
            throw new InputException(path, "this is neither an MCAP nor an SQLite file. Name a ROS 2 bag's folder, or its .mcap or .db3.");
    }

    private static ReadOnlySpan<byte> Start(FileStream file)
    {
        byte[] start = new byte[16];
        file.Position = 0;
        int count = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start.AsSpan(0, count);
    }

    private static void Unpack(FileStream packed, FileStream plain, string path)
    {
        using var stream = new DecompressionStream(packed);
        var (buffer, limit) = (new byte[1 << 16], UnpackLimit(path));
        try
        {
            while (stream.Read(buffer) is var count and > 0)
            {
                plain.Write(buffer, 0, count);
                if (plain.Position > limit)
                    throw UnpacksTooFar(path);
            }

            plain.Flush();
        }
        catch (Exception error) when (error is ZstdException or EndOfStreamException)
        {
            throw new InputException(path, "the zstd data is damaged or cut off. Copy the file again.");
        }
    }

    private static void ReadMcap(McapReader reader, IBagSink sink)
    {
        var topics = new Dictionary<McapChannel, (BagTopic Topic, bool Wanted)>(ReferenceEqualityComparer.Instance);
        foreach (var message in reader.Messages())
        {
            var (topic, wanted) = Declared(message.Channel);
            if (wanted)
                sink.Add(topic, (long)message.LogTime, message.Data.Span);
            else
                sink.PassOver(topic);
        }

        foreach (var channel in reader.Channels)
            Declared(channel);

        (BagTopic, bool) Declared(McapChannel channel)
        {
            if (topics.TryGetValue(channel, out var known))
                return known;
            var schema = channel.Schema ?? new McapSchema("", "", []);
            var topic = new BagTopic(channel.Topic, schema.Name, channel.Encoding, schema.Encoding, schema.Data);
            return topics[channel] = (topic, sink.Declare(topic));
        }
    }
}
