namespace Fusim.Testing;

/// <summary>A rectangle on the ground.</summary>
public readonly record struct GroundBox(string Id, double X, double Y, double Yaw, double Length, double Width)
{
    /// <summary>The ids of each pair that overlaps.</summary>
    public static IEnumerable<string> Overlaps(IReadOnlyList<GroundBox> boxes) =>
        boxes.SelectMany((a, i) => boxes.Take(i).Where(b => !a.Separates(b) && !b.Separates(a)).Select(b => $"{a.Id} and {b.Id}"));

    /// <summary>Whether one of this box's axes has a gap between the two.</summary>
    private bool Separates(GroundBox other)
    {
        double dx = other.X - X, dy = other.Y - Y;
        if (Math.Abs(dx) + Math.Abs(dy) > Length + Width + other.Length + other.Width)
            return true;
        double cos = Math.Abs(Math.Cos(other.Yaw - Yaw)), sin = Math.Abs(Math.Sin(other.Yaw - Yaw));
        return 2 * Math.Abs((dx * Math.Cos(Yaw)) + (dy * Math.Sin(Yaw))) > Length + (other.Length * cos) + (other.Width * sin)
            || 2 * Math.Abs((dy * Math.Cos(Yaw)) - (dx * Math.Sin(Yaw))) > Width + (other.Length * sin) + (other.Width * cos);
    }
}
