using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Frames;
using Fusim.Formats.Ros.Messages;
using Fusim.Formats.Ros.Topics;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>Builds the tf tree of a bag.</summary>
internal static class BagTransforms
{
    public static bool IsStatic(LoggedTopic topic) => topic.Name.EndsWith("static", StringComparison.Ordinal);

    /// <summary>Gives the clock the stamps of the transforms that change.</summary>
    public static void Survey(IEnumerable<LoggedTopic> topics, BagClock clock)
    {
        foreach (var topic in topics.Where(topic => !IsStatic(topic)))
        {
            foreach (var transform in Read(topic))
                clock.Add(topic, transform.Stamp, transform.Logged);
        }
    }

    public static void Fill(TransformTree tree, IEnumerable<LoggedTopic> topics, BagClock clock)
    {
        foreach (var topic in topics.OrderByDescending(IsStatic))
        {
            bool isStatic = IsStatic(topic);
            foreach (var (parent, child, pose, stamp, logged) in Read(topic))
                tree.Add(parent, child, isStatic ? logged : clock.TimeOf(topic, stamp, logged), pose, isStatic);
            topic.Take("frames");
        }
    }

    // tf2 too drops a transform that is not finite.
    private static IEnumerable<Transform> Read(LoggedTopic topic) =>
        topic.Read((message, logged) => Array.ConvertAll(message["transforms"].Items, item => Parse(item, logged)))
            .SelectMany(transforms => transforms).OfType<Transform>();

    private static Transform? Parse(RosValue item, Timestamp logged) =>
        item["transform"]["translation"].Vector() is var place && place.IsUsable() && item["transform"]["rotation"].Quaternion() is { } turn
            ? new Transform(item.Frame(), item["child_frame_id"].FrameName(), new Pose3D(place, turn), item.Stamp(), logged)
            : null;

    private sealed record Transform(string Parent, string Child, Pose3D Pose, Timestamp Stamp, Timestamp Logged);
}
