namespace Fusim.Fusion.Numerics;

/// <summary>A small rigid motion in the ego frame: metres, metres and radians.</summary>
internal readonly record struct Offset(double X, double Y, double Yaw)
{
    public static Offset operator +(in Offset a, in Offset b) => new(a.X + b.X, a.Y + b.Y, a.Yaw + b.Yaw);

    public static Offset operator -(in Offset a, in Offset b) => new(a.X - b.X, a.Y - b.Y, a.Yaw - b.Yaw);

    public static Offset operator *(double scale, in Offset a) => new(scale * a.X, scale * a.Y, scale * a.Yaw);

    public double Dot(in Offset other) => X * other.X + Y * other.Y + Yaw * other.Yaw;

    /// <summary>The same motion of a sensor, with the turn taken about the ego's origin and not about its mount.</summary>
    public Offset AboutOrigin(double mountX, double mountY) => new(X + Yaw * mountY, Y - Yaw * mountX, Yaw);

    /// <summary>How far a point of the ego frame moves, if the turn is about the origin.</summary>
    public (double X, double Y) Move(double x, double y) => (X - Yaw * y, Y + Yaw * x);
}

/// <summary>A symmetric 3 × 3 matrix over an <see cref="Offset"/>; T is the turn.</summary>
internal readonly record struct Symmetric3(double XX, double XY, double YY, double XT, double YT, double TT)
{
    /// <summary>The inverse of a diagonal covariance with these sigmas.</summary>
    public static Symmetric3 Precision(double metres, double radians) =>
        new(1 / (metres * metres), 0, 1 / (metres * metres), 0, 0, 1 / (radians * radians));

    public static Symmetric3 operator +(in Symmetric3 a, in Symmetric3 b) =>
        new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY, a.XT + b.XT, a.YT + b.YT, a.TT + b.TT);

    public static Symmetric3 operator *(double s, in Symmetric3 a) => new(s * a.XX, s * a.XY, s * a.YY, s * a.XT, s * a.YT, s * a.TT);

    public static Offset operator *(in Symmetric3 a, in Offset v) =>
        new(a.XX * v.X + a.XY * v.Y + a.XT * v.Yaw, a.XY * v.X + a.YY * v.Y + a.YT * v.Yaw, a.XT * v.X + a.YT * v.Y + a.TT * v.Yaw);

    /// <summary>By cofactors. The matrix must be positive definite.</summary>
    public Symmetric3 Inverse()
    {
        var cofactors = new Symmetric3(
            YY * TT - YT * YT, XT * YT - XY * TT, XX * TT - XT * XT, XY * YT - XT * YY, XY * XT - XX * YT, XX * YY - XY * XY);
        return 1 / (XX * cofactors.XX + XY * cofactors.XY + XT * cofactors.XT) * cofactors;
    }
}
