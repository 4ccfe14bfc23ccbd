namespace Fusim.Simulation.Paths;

/// <summary>A vector on the ground. A unit one also stands for the rotation that takes x to it.</summary>
internal readonly record struct Vec(double X, double Y)
{
    public static Vec UnitX => new(1, 0);

    public double LengthSquared => (X * X) + (Y * Y);

    public double Length => Math.Sqrt(LengthSquared);

    public double Angle => Math.Atan2(Y, X);

    /// <summary>Turned a quarter to the left.</summary>
    public Vec Left => new(-Y, X);

    public Vec Unit => LengthSquared > 0 ? this * (1 / Length) : UnitX;

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec operator -(Vec a) => new(-a.X, -a.Y);

    public static Vec operator *(Vec a, double factor) => new(a.X * factor, a.Y * factor);

    public static Vec FromAngle(double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        return new(cos, sin);
    }

    public static Vec FromDegrees(double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new(cos, sin);
    }

    public double Dot(Vec other) => (X * other.X) + (Y * other.Y);

    /// <summary>Positive if the other lies to the left.</summary>
    public double Cross(Vec other) => (X * other.Y) - (Y * other.X);

    /// <summary>From the axes of a frame with this heading to its parent's.</summary>
    public Vec Rotate(Vec heading) => new((X * heading.X) - (Y * heading.Y), (X * heading.Y) + (Y * heading.X));

    /// <summary>From a parent's axes to those of a frame with this heading.</summary>
    public Vec Unrotate(Vec heading) => new(heading.Dot(this), heading.Cross(this));
}
