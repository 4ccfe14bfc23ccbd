namespace Fusim.Fusion.Sensing;

/// <summary>Arithmetic on image boxes.</summary>
internal static class Boxes
{
    extension(ImageBox box)
    {
        public double Width => box.Right - box.Left;

        public double Height => box.Bottom - box.Top;

        public double MiddleU => (box.Left + box.Right) / 2;

        public double Area => box.Width * box.Height;

        /// <summary>Whether it has a size, and one that an image could hold.</summary>
        public bool IsUsable => box is { Left: > -1e6, Top: > -1e6, Right: < 1e6, Bottom: < 1e6 } && box.Width > 0 && box.Height > 0;

        /// <summary>The area that two boxes share.</summary>
        public double Shared(ImageBox other) =>
            Math.Max(0, Math.Min(box.Right, other.Right) - Math.Max(box.Left, other.Left))
            * Math.Max(0, Math.Min(box.Bottom, other.Bottom) - Math.Max(box.Top, other.Top));

        /// <summary>Intersection over union, from 0 to 1.</summary>
        public double Overlap(ImageBox other) => box.Shared(other) is > 0 and var shared ? shared / (box.Area + other.Area - shared) : 0;

        /// <summary>The box grown to hold a pixel.</summary>
        public ImageBox Including(double u, double v) =>
            new(Math.Min(box.Left, u), Math.Min(box.Top, v), Math.Max(box.Right, u), Math.Max(box.Bottom, v));

        /// <summary>The box with each edge moved by a share of the other's.</summary>
        public ImageBox Plus(ImageBox other, double share = 1) => new(
            box.Left + share * other.Left, box.Top + share * other.Top, box.Right + share * other.Right, box.Bottom + share * other.Bottom);
    }
}
