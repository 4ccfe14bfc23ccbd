namespace Fusim.Formats.Recordings.Geo;

/// <summary>Where one frame is in another. It takes the first frame's points to the other's.</summary>
internal readonly record struct Pose3D(Vector3D Position, Rotation Rotation)
{
    public static Pose3D Identity => new(default, Rotation.Identity);

    public Pose3D Inverse => new(-1 * (Rotation.Inverse * Position), Rotation.Inverse);

    public static Pose3D OnGround(double x, double y, double yaw) => new(new Vector3D(x, y, 0), Rotation.AboutZ(yaw));

    public static Vector3D operator *(Pose3D pose, Vector3D point) => pose.Position + (pose.Rotation * point);

    public static Pose3D operator *(Pose3D outer, Pose3D inner) => new(outer * inner.Position, outer.Rotation * inner.Rotation);

    public Pose3D Interpolate(Pose3D other, double share) =>
        new(Position + (share * (other.Position - Position)), Rotation.Slerp(other.Rotation, share));
}
