namespace Fusim.Formats.Ros.Bags;

/// <summary>A topic as a bag declares it.</summary>
/// <param name="Name">Such as /radar/scan.</param>
/// <param name="Type">Such as radar_msgs/msg/RadarScan.</param>
/// <param name="Encoding">That of its messages, which is cdr for ROS 2.</param>
/// <param name="DefinitionEncoding">ros2msg or ros2idl; anything else where the bag has no definition.</param>
/// <param name="Definition">The text of its type, and of all the types inside it.</param>
internal sealed record BagTopic(string Name, string Type, string Encoding, string DefinitionEncoding, ReadOnlyMemory<byte> Definition);

/// <summary>Takes what a bag's container holds.</summary>
internal interface IBagSink
{
    /// <summary>Comes before the topic's messages, and again in each file. False if only their count is wanted.</summary>
    bool Declare(BagTopic topic);

    /// <summary>A message of a topic that is wanted, with its log time in nanoseconds.</summary>
    void Add(BagTopic topic, long logTime, ReadOnlySpan<byte> data);

    /// <summary>A message of a topic that is not.</summary>
    void PassOver(BagTopic topic);
}
