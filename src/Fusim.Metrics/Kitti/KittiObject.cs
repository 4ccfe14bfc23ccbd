using Fusim.Fusion;

namespace Fusim.Metrics.Kitti;

/// <summary>A 3D box in KITTI's camera frame: x right, y down and z forward to the middle of its bottom face.</summary>
/// <param name="Height">Metres.</param>
/// <param name="Width">Metres.</param>
/// <param name="Length">Metres.</param>
/// <param name="X">Metres.</param>
/// <param name="Y">Metres.</param>
/// <param name="Z">Metres.</param>
/// <param name="RotationY">Radians about y; zero heads along x.</param>
internal readonly record struct KittiCuboid(double Height, double Width, double Length, double X, double Y, double Z, double RotationY);

/// <summary>A row of a KITTI tracking label or result file.</summary>
internal sealed record KittiObject(int Frame, long Id, string Type, ImageBox Box, KittiCuboid Cuboid)
{
    public double Truncated { get; init; }

    public double Occluded { get; init; }

    public double Score { get; init; } = 1;

    public bool Is(string type) => Type.Equals(type, StringComparison.OrdinalIgnoreCase);
}
