namespace Fusim.Formats.NuScenes;

/// <summary>A place and an attitude as nuScenes gives them: a translation in metres, and a unit quaternion (w, i, j, k).</summary>
internal readonly record struct Pose(double X, double Y, double Z, double W, double I, double J, double K)
{
    private const double FurthestMetres = 1e8;

    /// <summary>The heading of its x axis on the ground plane.</summary>
    public double Yaw => Math.Atan2(2 * (I * J + W * K), 1 - 2 * (J * J + K * K));

    public static Pose Level(double x, double y, double z, double yaw) => new(x, y, z, Math.Cos(yaw / 2), 0, 0, Math.Sin(yaw / 2));

    public static Pose Read(JsonRow row)
    {
        double[] place = row.Numbers("translation", 3), q = row.Numbers("rotation", 4);
        if (place.Max(Math.Abs) > FurthestMetres)
            throw row.Error("translation", "this is further than any place on Earth. Give metres in the map's frame.");
        double norm = Math.Sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
        return norm > 1e-6
            ? new Pose(place[0], place[1], place[2], q[0] / norm, q[1] / norm, q[2] / norm, q[3] / norm)
            : throw row.Error("rotation", "this is all zero. Give a quaternion: w, x, y, z.");
    }

    /// <summary>A direction along this pose's axes, along those of its parent.</summary>
    public (double X, double Y, double Z) Rotate(double x, double y, double z)
    {
        // v + w t + u × t, where u = (i, j, k) and t = 2 u × v
        double tx = 2 * (J * z - K * y), ty = 2 * (K * x - I * z), tz = 2 * (I * y - J * x);
        return (x + W * tx + J * tz - K * ty, y + W * ty + K * tx - I * tz, z + W * tz + I * ty - J * tx);
    }

    /// <summary>Another pose's place, in this one's frame.</summary>
    public (double X, double Y, double Z) ToLocal(in Pose other) => (this with { W = -W }).Rotate(other.X - X, other.Y - Y, other.Z - Z);

    public double GroundDistanceTo(in Pose other) => Math.Sqrt((X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y));
}

/// <summary>A 3D box in the map's frame. Its pose is at its centre, with x along its length.</summary>
internal readonly record struct MapBox(Pose Pose, double Width, double Length, double Height)
{
    public static MapBox Read(JsonRow row) => row.Numbers("size", 3) is [>= 0 and var width, >= 0 and var length, >= 0 and var height]
        ? new MapBox(Pose.Read(row), width, length, height)
        : throw row.Error("size", "a size cannot be negative. Give the width, length and height in metres.");

    public bool Contains(in Pose point) =>
        Pose.ToLocal(point) is var (x, y, z) && Math.Abs(x) <= Length / 2 && Math.Abs(y) <= Width / 2 && Math.Abs(z) <= Height / 2;
}
