namespace Fusim.Fusion.Numerics;

/// <summary>A rectangle on the ground. Its own axes are u, along its length, and w, to the left of that.</summary>
internal readonly record struct Footprint(double X, double Y, double Cos, double Sin, double HalfLength, double HalfWidth)
{
    public double Radius => Math.Sqrt(HalfLength * HalfLength + HalfWidth * HalfWidth);

    public (double U, double W) ToLocal(double x, double y) => (Cos * (x - X) + Sin * (y - Y), Cos * (y - Y) - Sin * (x - X));

    public (double X, double Y) ToWorld(double u, double w) => (X + Cos * u - Sin * w, Y + Sin * u + Cos * w);

    /// <summary>Bit 0 of the index is set for the front, and bit 1 for the left.</summary>
    public (double X, double Y) Corner(int index) =>
        ToWorld((index & 1) == 0 ? -HalfLength : HalfLength, (index & 2) == 0 ? -HalfWidth : HalfWidth);

    /// <summary>Its point nearest to a place.</summary>
    public (double X, double Y) Nearest(double x, double y) =>
        ToLocal(x, y) is var (u, w) ? ToWorld(Math.Clamp(u, -HalfLength, HalfLength), Math.Clamp(w, -HalfWidth, HalfWidth)) : default;

    public bool Contains(double x, double y, double margin) =>
        ToLocal(x, y) is var (u, w) && Math.Abs(u) < HalfLength + margin && Math.Abs(w) < HalfWidth + margin;

    /// <summary>Half its width as seen along a unit direction's normal.</summary>
    public double Reach(double x, double y) => HalfLength * Math.Abs(Cos * x + Sin * y) + HalfWidth * Math.Abs(Cos * y - Sin * x);

    /// <summary>Whether the segment between two places meets it, once it is grown by a margin.</summary>
    public bool Cuts(double fromX, double fromY, double toX, double toY, double margin)
    {
        // They meet unless one of its two axes, or the segment's normal, separates them.
        var ((u0, w0), (u1, w1)) = (ToLocal(fromX, fromY), ToLocal(toX, toY));
        (double du, double dw, double length, double width) = (u1 - u0, w1 - w0, HalfLength + margin, HalfWidth + margin);
        return Math.Abs(u0 + u1) <= 2 * length + Math.Abs(du) && Math.Abs(w0 + w1) <= 2 * width + Math.Abs(dw)
            && Math.Abs(u0 * dw - w0 * du) <= length * Math.Abs(dw) + width * Math.Abs(du);
    }

    /// <summary>The corners at the right and the left end of its silhouette, as seen from a place outside it.</summary>
    public (int Right, int Left) Silhouette(double x, double y)
    {
        (int right, int left, double least, double most) = (0, 0, double.MaxValue, double.MinValue);
        for (int corner = 0; corner < 4; corner++)
        {
            // A measure that rises with the angle from the line of sight to the centre, over the whole turn.
            var (cx, cy) = Corner(corner);
            double along = (cx - x) * (X - x) + (cy - y) * (Y - y), across = (cy - y) * (X - x) - (cx - x) * (Y - y);
            double angle = Math.CopySign(1 - along / (Math.Abs(along) + Math.Abs(across) + 1e-12), across);
            (right, least) = angle < least ? (corner, angle) : (right, least);
            (left, most) = angle > most ? (corner, angle) : (left, most);
        }

        return (right, left);
    }

    /// <summary>Metres by which another reaches into this one, along it and across; negative for a gap.</summary>
    public (double Along, double Across) Overlap(in Footprint other)
    {
        var (u, w) = ToLocal(other.X, other.Y);
        return (HalfLength + other.Reach(Cos, Sin) - Math.Abs(u), HalfWidth + other.Reach(-Sin, Cos) - Math.Abs(w));
    }
}
