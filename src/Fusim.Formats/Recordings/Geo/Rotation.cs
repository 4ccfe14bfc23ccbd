namespace Fusim.Formats.Recordings.Geo;

/// <summary>A unit quaternion.</summary>
internal readonly record struct Rotation(Vector3D Axis, double W)
{
    public static Rotation Identity => new(default, 1);

    public Rotation Inverse => new(-1 * Axis, W);

    public double Yaw => (this * Vector3D.UnitX).Heading;

    /// <summary>Null for one that is all zeros, as an unset one is, or not finite.</summary>
    public static Rotation? Of(double x, double y, double z, double w) =>
        Math.Sqrt((x * x) + (y * y) + (z * z) + (w * w)) is > 1e-6 and < 1e6 and var norm
            ? new Rotation(new Vector3D(x / norm, y / norm, z / norm), w / norm)
            : null;

    public static Rotation AboutZ(double yaw) => new(new Vector3D(0, 0, Math.Sin(yaw / 2)), Math.Cos(yaw / 2));

    // v' = v + 2 q x (q x v + w v)
    public static Vector3D operator *(Rotation r, Vector3D v) => v + (2 * r.Axis.Cross(r.Axis.Cross(v) + (r.W * v)));

    public static Rotation operator *(Rotation a, Rotation b) =>
        new((a.W * b.Axis) + (b.W * a.Axis) + a.Axis.Cross(b.Axis), (a.W * b.W) - a.Axis.Dot(b.Axis));

    /// <summary>Spherical linear interpolation towards another rotation, along the shorter arc.</summary>
    public Rotation Slerp(Rotation other, double share)
    {
        var step = Inverse * other;
        double sine = step.Axis.Length, half = share * Math.Atan2(sine, Math.Abs(step.W));
        return sine == 0 ? this : this * new Rotation((step.W < 0 ? -1 : 1) * Math.Sin(half) / sine * step.Axis, Math.Cos(half));
    }
}
