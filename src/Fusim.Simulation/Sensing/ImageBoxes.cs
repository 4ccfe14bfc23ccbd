using Fusim.Fusion;
using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Sensing;

/// <summary>Draws a camera's box round the part of an object that is in sight. The box may reach beyond the image.</summary>
internal static class ImageBoxes
{
    /// <summary>Each piece of outline is projected at this many steps, since shadows and lenses bend its edges.</summary>
    private const int Steps = 6;

    /// <summary>The box of the object that the sight has just looked at; null if none of it is before the camera.</summary>
    public static ImageBox? Of(Viewpoint view, Sight sight) => Round(view, sight.Footprint, sight.Stretches, sight);

    /// <summary>The box of a thing that nothing hides.</summary>
    public static ImageBox? Of(Viewpoint view, in Footprint footprint) =>
        Round(view, footprint, footprint.FacingSides(stackalloc Stretch[2]), null);

    private static ImageBox? Round(Viewpoint view, in Footprint footprint, ReadOnlySpan<Stretch> stretches, Sight? sight)
    {
        var box = new ImageBox(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        void Include(Vec point, double height)
        {
            if (view.Pixel(point, height) is (not double.NaN and var u, var v))
                box = new(Math.Min(box.Left, u), Math.Min(box.Top, v), Math.Max(box.Right, u), Math.Max(box.Bottom, v));
        }

        double top = footprint.Size.Height, beyond = footprint.DistanceBounds().Far;
        foreach (var stretch in stretches)
        {
            for (int step = 0; step <= Steps; step++)
            {
                var point = stretch.At((double)step / Steps);
                Include(point, Math.Min(sight?.LowestSeen(point) ?? 0, top));
                Include(point, top);

                // From above, the roof shows as far as its other edge.
                var through = point.Unit * beyond;
                if (view.Height > top && footprint.Crossing(through) is var (enter, exit) && enter < exit)
                    Include(through * exit, top);
            }
        }

        if (view.Height > top && FarCorner(footprint) is var corner && IsBehind(corner, stretches))
            Include(corner, top);
        return box.Left <= box.Right ? box : null;
    }

    /// <summary>The corner that is furthest along the camera's axis, and so highest in the image.</summary>
    private static Vec FarCorner(in Footprint box) =>
        box.Centre + new Vec(Math.CopySign(box.Size.Length / 2, box.Heading.X), Math.CopySign(box.Size.Width / 2, -box.Heading.Y))
            .Rotate(box.Heading);

    private static bool IsBehind(Vec point, ReadOnlySpan<Stretch> stretches)
    {
        foreach (var (right, left) in stretches)
        {
            if (right.Cross(point) >= -1e-9 && point.Cross(left) >= -1e-9)
                return true;
        }

        return false;
    }
}
