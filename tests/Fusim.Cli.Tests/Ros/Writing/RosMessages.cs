using static Fusim.Cli.Tests.Ros.Writing.Cdr;

namespace Fusim.Cli.Tests.Ros.Writing;

/// <summary>A message with its type, as values for <see cref="Cdr"/>.</summary>
internal sealed record RosMessage(string Type, object[] Fields);

/// <summary>The standard messages, field by field as their packages define them for ROS 2 Humble.</summary>
internal static class RosMessages
{
    public static readonly double[] Upright = [0, 0, 0, 1];

    public static object[] Header(double time, string frame) =>
        [(int)Math.Floor(time), (int)Math.Round((time - Math.Floor(time)) * 1e6) * 1000, frame];

    /// <summary>The quaternion of a roll, then a pitch, then a yaw about fixed axes, in degrees.</summary>
    public static double[] Turn(double yaw, double pitch = 0, double roll = 0)
    {
        var (sy, cy) = Math.SinCos(yaw * Math.PI / 360);
        var (sp, cp) = Math.SinCos(pitch * Math.PI / 360);
        var (sr, cr) = Math.SinCos(roll * Math.PI / 360);
        return [sr * cp * cy - cr * sp * sy, cr * sp * cy + sr * cp * sy, cr * cp * sy - sr * sp * cy, cr * cp * cy + sr * sp * sy];
    }

    public static RosMessage Tf(double time, string parent, string child, double[] place, double[]? turn = null) =>
        new("tf2_msgs/msg/TFMessage", Sequence([[Header(time, parent), child, place, turn ?? Upright]]));

    public static RosMessage Odometry(double time, double x, double y, double yawDeg, double speed, double yawRate,
        string child = "base_link") =>
        new("nav_msgs/msg/Odometry",
            [Header(time, "odom"), child, x, y, 0.0, Turn(yawDeg), new double[36], speed, new double[4], yawRate, new double[36]]);

    public static RosMessage Fix(double time, double latitude, double longitude, bool isFix = true) => new("sensor_msgs/msg/NavSatFix",
        [Header(time, "gps"), isFix ? (byte)0 : (byte)255, (ushort)1, latitude, longitude, 500.0, new double[9], (byte)0]);

    /// <summary>Of a 1000 x 600 image with focal lengths of 1000 and its principal point at (520, 300).</summary>
    public static RosMessage CameraInfo(double time, string frame, string model = "plumb_bob", params double[] d) => new(
        "sensor_msgs/msg/CameraInfo",
        [
            Header(time, frame), 600, 1000, model, d.Length, d, new double[] { 1000, 0, 520, 0, 1000, 300, 0, 0, 1 }, new double[9],
            new double[] { 800, 0, 500, 0, 0, 800, 300, 0, 0, 0, 1, 0 }, new int[6], false,
        ]);

    public static RosMessage Boxes2D(double time, string frame, double u, double v, double width, double height) => new(
        "vision_msgs/msg/Detection2DArray", [Header(time, frame), 1, Header(0, ""), Sequence(), u, v, 0.0, width, height, ""]);

    public static object[] Box(double[] place, double[]? size = null, double[]? turn = null, string id = "", string? kind = null,
        double score = 0) =>
    [
        Header(0, ""), kind is null ? Sequence() : Sequence([[kind, score, new double[3], Upright, new double[36]]]),
        place, turn ?? Upright, size ?? new double[3], id,
    ];

    public static RosMessage Boxes(double time, string frame, params object[][] boxes) =>
        new("vision_msgs/msg/Detection3DArray", [Header(time, frame), Sequence(boxes)]);

    public static object[] Return(double range, double azimuth, double doppler, double elevation = 0) =>
        [(float)range, (float)azimuth, (float)elevation, (float)doppler, 10f];

    public static RosMessage Returns(double time, string frame, params object[][] returns) =>
        new("radar_msgs/msg/RadarScan", [Header(time, frame), Sequence(returns)]);

    public static RosMessage RadarTrack(double time, string frame, double[] place, double[] velocity, float[] covariance) => new(
        "radar_msgs/msg/RadarTracks",
            [Header(time, frame), 1, Uuid(7), place, velocity, new double[6], (ushort)2, covariance, new float[18]]);

    /// <summary>A truck of 8 x 2.5 x 3 m that drives along its own axis.</summary>
    public static RosMessage AutowareTrack(double time, string frame, double[] place, double yawDeg, double speed) => new(
        "autoware_perception_msgs/msg/TrackedObjects",
        [
            Header(time, frame), 1, Uuid(9), 0.9f, Sequence([(byte)1, 0.2f], [(byte)2, 0.8f]), place, Turn(yawDeg), new double[36],
            speed, new double[5 + 36 + 6 + 36], (byte)2, false, (byte)0, Sequence(), 8.0, 2.5, 3.0,
        ]);

    /// <summary>An unclassified cluster of points with a footprint.</summary>
    public static RosMessage AutowareCluster(double time, string frame, double[] place, params (float X, float Y)[] footprint) => new(
        "autoware_perception_msgs/msg/DetectedObjects",
        [
            Header(time, frame), 1, 0f, Sequence(), place, Upright, new double[36], false, (byte)0, new double[6 + 36], false, false,
            (byte)2, Sequence([.. footprint.Select(corner => new object[] { corner.X, corner.Y, 0f })]), 0.0, 0.0, 1.0,
        ]);

    /// <summary>A tracked car of 4 x 2 x 1.5 m.</summary>
    public static object[] Car(int id, double x, double y, double vx, double vy) =>
    [
        Header(0, ""), id, (byte)1, true, x, y, 0.75, Upright, vx, vy, new double[4 + 6], Sequence(),
        (byte)1, 3, 4.0, 2.0, 1.5, Sequence(), (byte)6, (byte)255, 1,
    ];

    public static RosMessage Objects(double time, string frame, params object[][] objects) =>
        new("derived_object_msgs/msg/ObjectArray", [Header(time, frame), Sequence(objects)]);

    private static byte[] Uuid(byte fill) => [.. Enumerable.Repeat(fill, 16)];
}
