using static Fusim.Cli.Tests.Ros.Writing.RosMessages;

namespace Fusim.Cli.Tests.Ros.Writing;

/// <summary>A drive at 10 m/s along x, behind a car that keeps 30 m ahead, as a LiDAR, a radar and a camera see it at 10 Hz.</summary>
internal static class BagDrive
{
    public const double Start = 1000;

    /// <summary>Each message with its topic and its log time, which is 20 ms after its stamp.</summary>
    public static IEnumerable<(string Topic, double Logged, RosMessage Message)> Messages(int steps)
    {
        yield return ("/tf_static", Start, Tf(0, "base_link", "lidar", [1, 0, 2]));
        yield return ("/tf_static", Start, Tf(0, "base_link", "radar", [3, 0, 0.5]));
        yield return ("/tf_static", Start, Tf(0, "base_link", "camera_optical", [2, 0, 1.4], Turn(-90, 0, -90)));
        yield return ("/camera/camera_info", Start, CameraInfo(Start, "camera_optical"));
        for (int step = 0; step < steps; step++)
        {
            double time = Start + (step / 10.0), logged = time + 0.02;
            yield return ("/odom", logged, Odometry(time, step, 0, 0, 10, 0));
            yield return ("/tf", logged, Tf(time, "odom", "base_link", [step, 0, 0]));
            yield return ("/lidar/objects", logged, Boxes(time, "lidar", Box([29, 0, -1.25], [4, 2, 1.5])));
            yield return ("/radar/scan", logged, Returns(time, "radar", Return(27, 0, 0)));
            yield return ("/camera/detections", logged, Boxes2D(time, "camera_optical", 520, 325, 70, 50));
        }
    }
}
