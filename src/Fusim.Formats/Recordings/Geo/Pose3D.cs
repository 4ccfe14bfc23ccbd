namespace Fusim.Formats.Recordings.Geo;

/// <summary>A point or a direction. System.Numerics has only single precision, which is 1 cm at 100 km.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public static Vector3D UnitX => new(1, 0, 0);

    public static Vector3D UnitY => new(0, 1, 0);

    public static Vector3D UnitZ => new(0, 0, 1);

    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The direction of its shadow on the ground.</summary>
    public double Heading => Math.Atan2(Y, X);

    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3D operator *(double factor, Vector3D a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public double Dot(Vector3D other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Vector3D Cross(Vector3D other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}

/// <summary>A unit quaternion.</summary>
internal readonly record struct Rotation(Vector3D Axis, double W)
{
    public static Rotation None => new(default, 1);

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

    /// <summary>A share of the shorter way to another.</summary>
    public Rotation Towards(Rotation other, double share)
    {
        var step = Inverse * other;
        double sine = step.Axis.Length, half = share * Math.Atan2(sine, Math.Abs(step.W));
        return sine == 0 ? this : this * new Rotation((step.W < 0 ? -1 : 1) * Math.Sin(half) / sine * step.Axis, Math.Cos(half));
    }
}

/// <summary>Where one frame is in another. It takes the first frame's points to the other's.</summary>
internal readonly record struct Pose3D(Vector3D Position, Rotation Rotation)
{
    public static Pose3D Identity => new(default, Rotation.None);

    public Pose3D Inverse => new(-1 * (Rotation.Inverse * Position), Rotation.Inverse);

    public static Pose3D OnGround(double x, double y, double yaw) => new(new Vector3D(x, y, 0), Rotation.AboutZ(yaw));

    public static Vector3D operator *(Pose3D pose, Vector3D point) => pose.Position + (pose.Rotation * point);

    public static Pose3D operator *(Pose3D outer, Pose3D inner) => new(outer * inner.Position, outer.Rotation * inner.Rotation);

    public Pose3D Towards(Pose3D other, double share) =>
        new(Position + (share * (other.Position - Position)), Rotation.Towards(other.Rotation, share));
}
