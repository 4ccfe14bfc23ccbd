using Fusim.Formats.Ros.Messages;

namespace Fusim.Formats.Ros.Topics;

/// <summary>What a topic's messages are to us.</summary>
internal enum TopicKind
{
    Other,
    Boxes3D,
    Boxes2D,
    RadarReturns,
    RadarTracks,
    AutowareObjects,
    DerivedObjects,
    CameraInfo,
    Odometry,
    Fixes,
    Transforms,
}

/// <summary>The message types that are read.</summary>
internal static class KnownTypes
{
    private static readonly Dictionary<string, TopicKind> Kinds = new()
    {
        ["vision_msgs/Detection3DArray"] = TopicKind.Boxes3D,
        ["vision_msgs/Detection2DArray"] = TopicKind.Boxes2D,
        ["radar_msgs/RadarScan"] = TopicKind.RadarReturns,
        ["radar_msgs/RadarTracks"] = TopicKind.RadarTracks,
        ["autoware_perception_msgs/DetectedObjects"] = TopicKind.AutowareObjects,
        ["autoware_perception_msgs/TrackedObjects"] = TopicKind.AutowareObjects,
        ["derived_object_msgs/ObjectArray"] = TopicKind.DerivedObjects,
        ["sensor_msgs/CameraInfo"] = TopicKind.CameraInfo,
        ["nav_msgs/Odometry"] = TopicKind.Odometry,
        ["sensor_msgs/NavSatFix"] = TopicKind.Fixes,
        ["tf2_msgs/TFMessage"] = TopicKind.Transforms,
    };

    /// <summary>A sentence that lists them.</summary>
    public static string Listing =>
        $"The types that are read are {Names(HasObjects)} and, beside those, {Names(kind => !HasObjects(kind))}.";

    public static TopicKind KindOf(string type) => Kinds.GetValueOrDefault(StandardTypes.Canonical(type));

    public static bool HasObjects(this TopicKind kind) => kind is >= TopicKind.Boxes3D and <= TopicKind.DerivedObjects;

    private static string Names(Func<TopicKind, bool> wanted) =>
        string.Join(", ", Kinds.Where(known => wanted(known.Value)).Select(known => known.Key));
}
