namespace Fusim.Cli.Tests.RealData;

/// <summary>
/// The ego is at (100, 50), heads along (0.6, 0.8) at 10 m/s and turns left at 0.1 rad/s; its left is (-0.8, 0.6). Track 1 is 80 m ahead
/// and 5 m to the left, at (100 + 48 - 4, 50 + 64 + 3), and drives the same way at 15 m/s. Track 2 stands 10 m behind.
/// </summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class OsiExportTests : IDisposable
{
    private const double Heading = 0.9272952180016123;
    private const string Ego = "time,x,y,yaw,speed,yaw_rate\n7,100,50,0.9272952180016123,10,0.1\n";

    // Track 1 has sigmas of 2 m ahead and 1 m to the left: P = 4 (0.6, 0.8)² + (-0.8, 0.6)². Its box is given back to front.
    private const string Tracks = """
        time,id,x,y,vx,vy,var_x,cov_xy,var_y,class,shape_yaw,length,width,height
        7,1,144,117,9,12,2.08,1.44,2.92,truck,-2.214297435588181,10,2.5,3
        7,2,94,42,0,0,1,0,1,Pedestrian,0,0.5,0.5,1.8

        """;

    private readonly TempFolder folder = new();

    public OsiExportTests() => folder.Write("tracks.csv", Tracks);

    public void Dispose() => folder.Dispose();

    [Test]
    public void Objects_are_relative_to_the_vehicle()
    {
        folder.Write("ego.csv", Ego);
        byte[] message = Export("tracks.csv").Single(), truck = message.Fields(13).First(), walker = message.Fields(13).Last();

        Holds(message.At(6, 1), 0, 0, 0);
        Holds(message.At(6, 2), 0, 0, 0);
        Holds(message.At(3, 2), 100, 50, 0);
        Holds(message.At(3, 3), Heading);
        Holds(message.At(3, 4), 6, 8);
        Holds(message.At(3, 6), 0.1);

        // It draws away at 5 m/s, and the ego's turn adds 0.1 x (5, -80).
        Holds(truck.At(2, 2), 80, 5, 1.5);
        Holds(truck.At(2, 4), 5.5, -8);
        Holds(truck.At(2, 3), 0);
        Holds(truck.At(2, 1), 10, 2.5, 3);
        Holds(truck.At(3, 2), 2, 1);
        Holds(walker.At(2, 2), -10, 0, 0.9);
        Holds(walker.At(2, 4), -10, 1);
        Holds(walker.At(2, 3), -Heading);

        // A vehicle that is a heavy truck, and a pedestrian.
        Assert.That(truck.At(8), Is.EqualTo(Wire.Join(Wire.Real(1, 1), Wire.Whole(2, 2), Wire.Message(3, Wire.Whole(1, 7)))));
        Assert.That(walker.At(8), Is.EqualTo(Wire.Join(Wire.Real(1, 1), Wire.Whole(2, 3))));
    }

    [Test]
    public void In_the_world_frame_the_mount_is_the_worlds_origin_seen_from_the_vehicle()
    {
        byte[] message = Export("tracks.csv", "--frame", "world", "--ego", folder.Write("poses.csv", Ego)).Single();

        Holds(message.Fields(13).First().At(2, 2), 144, 117, 1.5);
        Holds(message.Fields(13).First().At(2, 4), 9, 12);
        Holds(message.At(6, 1), -100, 50, 0);
        Holds(message.At(6, 2), 0, 0, -Heading);
    }

    [Test]
    public void An_origin_ahead_of_the_rear_axle_becomes_the_mount()
    {
        byte[] message = Export("tracks.csv", "--origin-ahead", "1.5", "--ego", folder.Write("poses.csv", Ego)).Single();

        Holds(message.At(6, 1), 1.5, 0, 0);
        Holds(message.At(3, 2), 99.1, 48.8, 0);
        Holds(message.At(3, 4), 6.12, 7.91);
        Holds(message.Fields(13).First().At(2, 2), 80, 5, 1.5);
    }

    [Test]
    public void Without_an_ego_the_user_is_told_and_an_ego_on_another_clock_is_refused()
    {
        string[] command = ["export", "osi", folder.PathTo("tracks.csv"), "--out", folder.PathTo("out.osi")];
        string late = folder.Write("late.csv", "time,speed,yaw_rate\n900,10,0\n900.1,10,0\n");

        Assert.That(Cli.Ok(command).Error, Does.Contain("--ego FILE"));
        Assert.That(Cli.Ok([.. command, "--frame", "world"]).Error, Is.Empty);
        Assert.That(Cli.Refused([.. command, "--frame", "vehicle"]), Does.Contain("--ego FILE"));
        Assert.That(Cli.Refused([.. command, "--ego", late]), Does.Contain("one clock"));
    }

    [TestCase("car", 5)]
    [TestCase("construction_vehicle", 8)]
    public void The_version_is_one_that_knows_every_class(string name, int minor)
    {
        folder.Write("tracks.csv", Tracks.Replace("truck", name, StringComparison.Ordinal));
        Assert.That(BitConverter.ToInt64(Export("tracks.csv", "--frame", "world").Single().At(1, 2)), Is.EqualTo(minor));
    }

    [Test]
    public void The_ego_of_a_tracked_recording_is_found_and_read_in_its_own_units()
    {
        // On a circle of 50 m, with no pose in the log, a car stays 20 m ahead and 3 m to the left.
        int[] times = [.. Enumerable.Range(0, 60).Select(step => 50 * step)];
        folder.Write(
            "log/rig.json", """{ "sensors": [{ "id": "l", "type": "lidar", "rateHz": 20, "sigma": { "x": 0.05, "y": 0.05 } }] }""");
        folder.Write("log/ego.csv", "time,speed,yaw_rate\n" + string.Concat(times.Select(time => $"{time},10,0.2\n")));
        folder.Write("log/detections.csv", "time,sensor,x,y\n" + string.Concat(times.Select(time => $"{time},l,20,3\n")));
        Cli.Ok("track", folder.PathTo("log"), "--time-unit", "ms", "--out", folder.PathTo("tracked"));

        byte[] last = Export("tracked/tracks.csv")[^1];
        Assert.That(last.At(13, 2, 2).Triple(), Is.EqualTo(new double[] { 20, 3, 0 }).Within(0.1));
        Assert.That(last.At(13, 2, 4).Triple(), Is.EqualTo(new double[] { 0, 0 }).Within(0.6));
    }

    private static void Holds(byte[] triple, params double[] expected) => Assert.That(triple.Triple(), Is.EqualTo(expected).Within(1e-9));

    private List<byte[]> Export(string tracks, params string[] options)
    {
        Assert.That(Cli.Ok(["export", "osi", folder.PathTo(tracks), "--out", folder.PathTo("out.osi"), .. options]).Error, Is.Empty);
        return Wire.Messages(File.ReadAllBytes(folder.PathTo("out.osi")));
    }
}
