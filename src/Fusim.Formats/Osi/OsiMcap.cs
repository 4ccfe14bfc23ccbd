using Fusim.Formats.Mcap;
using Fusim.Formats.Text;

namespace Fusim.Formats.Osi;

/// <summary>OSI's multi-channel trace: an MCAP file in which each channel holds protobuf messages of one type.</summary>
internal static class OsiMcap
{
    /// <summary>The messages of one GroundTruth or SensorView channel: the one that is named, or else the first.</summary>
    public static IEnumerable<(bool IsView, ReadOnlyMemory<byte> Bytes)> Read(string path, string? topic, Action<string>? warn)
    {
        using var file = File.OpenRead(path);
        var reader = new McapReader(file, path, new ReadOptions { Warn = warn });
        McapChannel? chosen = null;
        foreach (var (channel, _, data) in reader.Messages())
        {
            chosen ??= HasTruth(channel) && (topic is null || channel.Topic == topic) ? channel : null;
            if (!ReferenceEquals(channel, chosen))
                continue;
            if (data.Length > OsiTrace.LongestMessage)
                throw new InputException(path, $"a message is above the limit of {OsiTrace.LongestMessage >> 20} MB. Record less in each.");
            yield return (channel.Schema!.Name == "osi3.SensorView", data);
        }

        var others = reader.Channels.Where(channel => HasTruth(channel) && !ReferenceEquals(channel, chosen))
            .Select(channel => channel.Topic);
        if (chosen is null)
        {
            throw new InputException(path, topic is null
                ? "no channel has osi3.GroundTruth or osi3.SensorView messages. For a ROS 2 bag, use 'fusim import ros'."
                : $"it has no GroundTruth or SensorView messages on {PlainText.Quote(topic)}. {Spelling.Suggest(topic, others)}");
        }

        if (topic is null && others.Any())
            warn?.Invoke(
                $"{path}: the channel {chosen.Topic} was read. Choose another with --channel: {string.Join(", ", others.Take(10))}.");
    }

    private static bool HasTruth(McapChannel channel) =>
        channel is { Encoding: "protobuf", Schema.Name: "osi3.GroundTruth" or "osi3.SensorView" };
}
