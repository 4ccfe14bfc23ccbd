using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Messages;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Topics;

/// <summary>The small messages that all others are made of.</summary>
internal static class CommonFields
{
    /// <summary>The stamp in a message's header; zero if it was never set.</summary>
    public static Timestamp Stamp(this RosValue message)
    {
        var stamp = message["header"]["stamp"];
        double seconds = stamp["sec"].Number, nanoseconds = stamp["nanosec"].Number;
        return Math.Abs(seconds) <= uint.MaxValue && Math.Abs(nanoseconds) <= uint.MaxValue
            ? new Timestamp(((long)seconds * 1_000_000_000) + (long)nanoseconds)
            : throw new InvalidDataException("its stamp is out of range");
    }

    /// <summary>The frame in a message's header.</summary>
    public static string Frame(this RosValue message) => message["header"]["frame_id"].FrameName();

    /// <summary>ROS 1 wrote a slash before the name.</summary>
    public static string FrameName(this RosValue name) => name.Text.Trim().TrimStart('/');

    public static Vector3D Vector(this RosValue value) => new(value["x"].Number, value["y"].Number, value["z"].Number);

    /// <summary>Null if it was never set.</summary>
    public static Rotation? Quaternion(this RosValue value) =>
        Rotation.Of(value["x"].Number, value["y"].Number, value["z"].Number, value["w"].Number);

    /// <summary>Whether it is finite, and small enough for a table.</summary>
    public static bool IsUsable(this Vector3D vector) => vector.Length < FileLimits.Magnitude / 10;
}
