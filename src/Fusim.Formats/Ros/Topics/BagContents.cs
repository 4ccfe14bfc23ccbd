using Fusim.Formats.Mcap;
using Fusim.Formats.Ros.Bags;
using Fusim.Formats.Ros.Messages;
using Fusim.Formats.Text;

namespace Fusim.Formats.Ros.Topics;

/// <summary>The one pass over a bag. It counts every topic's messages, and keeps those of the topics that may be used.</summary>
internal sealed class BagContents(string bag, RosOptions choices, ReadOptions options) : IBagSink, IDisposable
{
    private readonly Dictionary<(string Name, string Type), LoggedTopic> topics = [];
    private readonly Definitions definitions = new(choices.Definitions);
    private readonly Unpacker unpacker = new();
    private string file = "";
    private long bytesLeft;
    private int kept;

    /// <summary>In order of name.</summary>
    public IEnumerable<LoggedTopic> Topics => topics.Values.OrderBy(topic => topic.Name, StringComparer.Ordinal);

    public void Read(IEnumerable<string> files)
    {
        foreach (string path in files)
        {
            (file, bytesLeft) = (path, BagFile.UnpackLimit(path));
            BagFile.Read(path, this, options);
        }

        foreach (var topic in topics.Values.Where(topic => topic.Count == 0))
            topic.PassOver("it has no messages");
        foreach (string name in choices.Named.Where(name => !topics.Values.Any(topic => RosOptions.Matches(name, topic.Name))))
        {
            string cure = Spelling.Suggest(name, Topics.OrderBy(topic => topic.Kind == TopicKind.Other).Select(topic => topic.Name));
            throw new InputException(bag, $"it has no topic {PlainText.Quote(name)}. {cure}");
        }
    }

    /// <summary>The topics of a kind whose messages were kept.</summary>
    public List<LoggedTopic> Of(Func<TopicKind, bool> wanted) => [.. Topics.Where(topic => topic.HasMessages && wanted(topic.Kind))];

    /// <summary>The topic that an option names, which must be of a kind that it can use.</summary>
    public LoggedTopic Named(string name, string option, Func<TopicKind, bool> usable)
    {
        var choices = Of(usable);
        return choices.Find(topic => RosOptions.Matches(name, topic.Name)) ?? throw new InputException(
            bag, $"{option} cannot use {name}, which is empty, left out, or of another type. " +
                Spelling.Suggest("", choices.Select(topic => topic.Name)));
    }

    bool IBagSink.Declare(BagTopic topic)
    {
        if (topics.TryGetValue((topic.Name, topic.Type), out var known))
            return known.Outcome is null;
        if (topics.Count == BagLimits.Topics)
            throw new InputException(file, $"it has more than the limit of {BagLimits.Topics} topics. Keep fewer with 'ros2 bag convert'.");
        var logged = topics[(topic.Name, topic.Type)] = new LoggedTopic(topic, bag, definitions, options);
        if (logged.Kind == TopicKind.Other)
            logged.PassOver(topic.Encoding == "cdr" ? "its type is not read" : $"it is in {PlainText.Quote(topic.Encoding)}, not in CDR");
        else if (choices.LeavesOut(topic.Name, logged.Kind.HasObjects()))
            logged.PassOver("left out on request");
        else if (++kept > BagLimits.TopicsRead)
            throw new InputException(file, $"over {BagLimits.TopicsRead} topics, the limit, are of known types. Choose with --topics.");
        return logged.Outcome is null;
    }

    void IBagSink.Add(BagTopic topic, long logTime, ReadOnlySpan<byte> data)
    {
        // rosbag2 can pack each message on its own. One that does not unpack is refused when it is decoded.
        if (data.StartsWith(Unpacker.ZstdMagic))
        {
            var (bytes, whole) = unpacker.Unpack(Unpacker.Zstd, data.ToArray(), BagLimits.MessageBytes);
            data = whole || bytes.Length > BagLimits.MessageBytes ? bytes.Span : data;
        }

        if (data.Length > BagLimits.MessageBytes)
        {
            throw new InputException(
                file, $"{topic.Name}: a message is above the limit of {BagLimits.MessageBytes >> 20} MB. Leave it out with --exclude.");
        }

        if ((bytesLeft -= data.Length) < 0)
            throw BagFile.UnpacksTooFar(file);
        topics[(topic.Name, topic.Type)].Add(logTime, data);
    }

    void IBagSink.PassOver(BagTopic topic) => topics[(topic.Name, topic.Type)].Count++;

    public void Dispose()
    {
        unpacker.Dispose();
        foreach (var topic in topics.Values)
            topic.Dispose();
    }
}
