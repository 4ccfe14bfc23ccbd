using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Frames;

/// <summary>
/// A virtual pinhole camera without roll or distortion, at the position and in the direction of a real one. The real camera's boxes are
/// reprojected into its image. For an upright pinhole camera nothing changes.
/// </summary>
internal sealed class LevelCamera
{
    private readonly CameraLens lens;

    // The real image's right and down, along the level image's.
    private readonly double cos, sin;

    /// <param name="lens">The real camera's.</param>
    /// <param name="optical">Its optical frame in the ego frame: x right, y down, z ahead.</param>
    public LevelCamera(CameraLens lens, Rotation optical)
    {
        this.lens = lens;
        Vector3D ahead = optical * Vector3D.UnitZ, right = optical * Vector3D.UnitX;
        Yaw = Math.Abs(ahead.Z) < 0.9999 ? ahead.Heading : right.Heading + (Math.PI / 2);
        Pitch = -Math.Asin(Math.Clamp(ahead.Z, -1, 1));
        var levelRight = new Vector3D(Math.Sin(Yaw), -Math.Cos(Yaw), 0);
        (cos, sin) = (right.Dot(levelRight), right.Dot(ahead.Cross(levelRight)));

        var image = AboutAxis(new ImageBox(0, 0, lens.Width, lens.Height));
        Intrinsics = new CameraIntrinsics
        {
            Fx = lens.Fx,
            Fy = lens.Fy,
            Cx = Rounded.Of(-image.Left),
            Cy = Rounded.Of(-image.Top),
            Width = Math.Round(image.Right - image.Left),
            Height = Math.Round(image.Bottom - image.Top),
        };
    }

    public double Yaw { get; }

    public double Pitch { get; }

    public CameraIntrinsics Intrinsics { get; }

    public ImageBox Draw(ImageBox real)
    {
        var (box, cx, cy) = (AboutAxis(real), Intrinsics.Cx, Intrinsics.Cy);
        return new ImageBox(Rounded.Of(box.Left + cx), Rounded.Of(box.Top + cy), Rounded.Of(box.Right + cx), Rounded.Of(box.Bottom + cy));
    }

    /// <summary>In pixels from the optical axis. An object touches the middle of each side more nearly than the corners.</summary>
    private ImageBox AboutAxis(ImageBox box)
    {
        double u = (box.Left + box.Right) / 2, v = (box.Top + box.Bottom) / 2;
        (double U, double V)[] sides = [Level(box.Left, v), Level(box.Right, v), Level(u, box.Top), Level(u, box.Bottom)];
        return new ImageBox(sides.Min(side => side.U), sides.Min(side => side.V), sides.Max(side => side.U), sides.Max(side => side.V));
    }

    private (double U, double V) Level(double u, double v)
    {
        var (right, down) = lens.Ray(u, v);
        return (lens.Fx * ((cos * right) - (sin * down)), lens.Fy * ((sin * right) + (cos * down)));
    }
}
