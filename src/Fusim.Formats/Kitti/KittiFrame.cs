using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Kitti;

namespace Fusim.Formats.Kitti;

/// <summary>Between KITTI's camera frame and the ego frame, whose origin is on the road below that camera.</summary>
internal static class KittiFrame
{
    /// <summary>Metres from the road up to the cameras of the KITTI car.</summary>
    public const double CameraHeight = 1.65;

    public const int RateHz = 10;

    /// <summary>Nearly three hours; the benchmark's longest sequence is under two minutes.</summary>
    public const int MostFrames = 100_000;

    public const long Nanoseconds = 1_000_000_000 / RateHz;

    public static Timestamp TimeOf(int frame) => new(frame * Nanoseconds);

    public static Cuboid ToEgo(KittiCuboid box) =>
        new(box.Z, -box.X, CameraHeight - box.Y, Swap(box.RotationY), box.Length, box.Width, box.Height);

    public static KittiCuboid FromEgo(Cuboid box) =>
        new(box.Height, box.Width, box.Length, -box.Y, CameraHeight - box.Z, box.X, Swap(box.Yaw));

    // yaw = -rotation_y - π/2, which is its own inverse.
    private static double Swap(double angle) => Math.IEEERemainder(-angle - Math.PI / 2, Math.Tau);
}
