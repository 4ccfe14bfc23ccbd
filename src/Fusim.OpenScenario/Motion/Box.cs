namespace Fusim.OpenScenario.Motion;

/// <summary>A footprint on the map. A point is one of no size.</summary>
/// <param name="Centre">On the map.</param>
/// <param name="Axis">The unit vector along its length.</param>
/// <param name="Length">Metres.</param>
/// <param name="Width">Metres.</param>
internal readonly record struct Box(Vec Centre, Vec Axis, double Length, double Width)
{
    private static readonly Vec[] Signs = [new(1, 1), new(-1, 1), new(-1, -1), new(1, -1)];

    /// <summary>How far it extends from its centre in a direction, which is a unit vector.</summary>
    public double Reach(Vec direction) => ((Length * Math.Abs(Axis.Dot(direction))) + (Width * Math.Abs(Axis.Cross(direction)))) / 2;

    /// <summary>By the separating axis theorem.</summary>
    public bool Touches(Box other)
    {
        foreach (var axis in (ReadOnlySpan<Vec>)[Axis, Axis.Left, other.Axis, other.Axis.Left])
        {
            if (Math.Abs((other.Centre - Centre).Dot(axis)) > Reach(axis) + other.Reach(axis))
                return false;
        }

        return true;
    }

    public double GapTo(Box other) => Touches(other) ? 0 : Math.Min(NearestCorner(other), other.NearestCorner(this));

    private double NearestCorner(Box other)
    {
        double least = double.PositiveInfinity;
        foreach (var sign in Signs)
        {
            var corner = other.Centre + new Vec(sign.X * other.Length / 2, sign.Y * other.Width / 2).Rotate(other.Axis);
            var (x, y) = (corner - Centre).Unrotate(Axis);
            least = Math.Min(least, double.Hypot(Math.Max(0, Math.Abs(x) - (Length / 2)), Math.Max(0, Math.Abs(y) - (Width / 2))));
        }

        return least;
    }
}
