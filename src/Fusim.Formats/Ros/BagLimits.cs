namespace Fusim.Formats.Ros;

/// <summary>Bounds on a bag, beside those of its container. docs/ros.md lists them.</summary>
internal static class BagLimits
{
    /// <summary>Of a type that is read. Images and point clouds are passed over unread.</summary>
    public const int MessageBytes = 64 << 20;

    public const int ValuesInMessage = 5_000_000;
    public const int Nesting = 32;
    public const int DefinitionBytes = 1 << 20;
    public const int Topics = 10_000;

    /// <summary>Each topic that is read, and each frame that moves, has a temporary file open.</summary>
    public const int TopicsRead = 256, Frames = 512;

    /// <summary>What is kept of a bag's file once unpacked may be this many bytes, plus <see cref="UnpackRatio"/> times its size.</summary>
    public const long UnpackAllowance = 64 << 20, UnpackRatio = 1000;
}
