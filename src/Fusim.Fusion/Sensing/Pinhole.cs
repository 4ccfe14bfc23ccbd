namespace Fusim.Fusion.Sensing;

/// <summary>An upright box: the middle of its bottom face, its heading and its size.</summary>
internal readonly record struct Cuboid(double X, double Y, double Z, double Yaw, double Length, double Width, double Height)
{
    /// <summary>A shape at a place, with the usual size of its class where it has none.</summary>
    public static Cuboid Of(ObjectShape? shape, double x, double y, double yaw)
    {
        ObjectClass usual = ObjectClass.Of(shape?.Class);
        return new Cuboid(
            x, y, shape?.Z ?? 0, yaw, shape?.Length ?? usual.Length, shape?.Width ?? usual.Width, shape?.Height ?? usual.Height);
    }
}

/// <summary>A camera's view of points off the ground. Places are in its own frame: x forward, y left, z up from the ground.</summary>
internal sealed class Pinhole(CameraIntrinsics lens, Mount mount)
{
    /// <summary>A point behind the lens is treated as this far in front, which puts it beyond the image's edge on its own side.</summary>
    public const double LeastDepth = 0.1;

    private readonly (double Sin, double Cos) pitch = Math.SinCos(double.DegreesToRadians(mount.PitchDeg));

    public CameraIntrinsics Lens => lens;

    /// <summary>The image's edges. Those of a rectified image may lie beyond the camera's own.</summary>
    public ImageBox Bounds { get; set; } = new(0, 0, lens.Width, lens.Height);

    /// <summary>Metres above the ground.</summary>
    public double Height => mount.Z;

    /// <summary>A point's pixel, and its metres along the optical axis.</summary>
    public (double U, double V, double Depth) Project(double x, double y, double z)
    {
        double drop = mount.Z - z, depth = x * pitch.Cos + drop * pitch.Sin, scale = 1 / Math.Max(depth, LeastDepth);
        return (lens.Cx - lens.Fx * y * scale, lens.Cy + lens.Fy * (drop * pitch.Cos - x * pitch.Sin) * scale, depth);
    }

    /// <summary>The point on a pixel's ray at a depth along the optical axis.</summary>
    public (double X, double Y, double Z) Locate(double u, double v, double depth)
    {
        double down = (v - lens.Cy) / lens.Fy;
        return (depth * (pitch.Cos - down * pitch.Sin), depth * (lens.Cx - u) / lens.Fx, mount.Z - depth * (down * pitch.Cos + pitch.Sin));
    }

    /// <summary>The image box around a cuboid, cut to the image; null if none of it shows.</summary>
    public ImageBox? Outline(in Cuboid cuboid)
    {
        var (sin, cos) = Math.SinCos(cuboid.Yaw);
        var box = new ImageBox(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        double farthest = 0;
        for (int corner = 0; corner < 8; corner++)
        {
            double along = (corner % 2 - 0.5) * cuboid.Length, across = (corner / 2 % 2 - 0.5) * cuboid.Width;
            var (u, v, depth) = Project(
                cuboid.X + along * cos - across * sin, cuboid.Y + along * sin + across * cos, cuboid.Z + corner / 4 * cuboid.Height);
            box = box.Including(u, v);
            farthest = Math.Max(farthest, depth);
        }

        return farthest > LeastDepth ? Cut(box) : null;
    }

    /// <summary>The part of a box that is in the image; null if there is none.</summary>
    public ImageBox? Cut(ImageBox box)
    {
        box = new ImageBox(
            Math.Max(box.Left, Bounds.Left), Math.Max(box.Top, Bounds.Top),
            Math.Min(box.Right, Bounds.Right - 1), Math.Min(box.Bottom, Bounds.Bottom - 1));
        return box.Width > 0 && box.Height > 0 ? box : null;
    }
}
