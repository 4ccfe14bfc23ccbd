using Fusim.Formats;
using Fusim.Fusion;
using static Fusim.Cli.Tests.Ros.Writing.RosMessages;

namespace Fusim.Cli.Tests.Ros;

/// <summary>The ego's motion, the clocks, and objects as truth or tracks.</summary>
public class BagEgoTests
{
    [Test]
    public void Odometry_of_another_frame_is_moved_to_the_ego_frame()
    {
        // The unit is 1 m left of base_link, on the inside of a left turn.
        using var bag = Standing().Mount("ins", [0, 1, 0]).Add("/odom", 1, Odometry(1, 0, 0, 90, 9.5, 0.5, "ins"))
            .Add("/odom", 2, Odometry(2, -2, 9, 120, 9.5, 0.5, "ins"));
        bag.Import();
        Assert.That(Values(bag.Recording.Ego.First()), Is.EqualTo(new[] { 1, 0, Math.PI / 2, 10, 0.5 }).Within(1e-9));
    }

    [Test]
    public void Odometry_with_only_a_pose_or_only_a_twist_is_completed()
    {
        using var bag = Standing();
        bag.Add("/pose", 1, Odometry(1, 0, 0, 0, 0, 0)).Add("/pose", 2, Odometry(2, 8, 0, 0, 0, 0));
        bag.Add("/wheels", 1, Odometry(1, 0, 0, 0, 7, 0.1)).Add("/wheels", 2, Odometry(2, 0, 0, 0, 7, 0.1));

        Assert.That(bag.Import().Output, Does.Match("/wheels .* the ego's motion has another source"));
        Assert.That(Values(bag.Recording.Ego.Last()), Is.EqualTo(new[] { 8, 0, 0, 8, 0 }));
        Assert.That(bag.Import("--ego", "wheels").Output, Does.Contain("/wheels, by dead reckoning"));
        Assert.That(Values(bag.Recording.Ego.Last()), Is.EqualTo(new[] { double.NaN, double.NaN, double.NaN, 7, 0.1 }));
    }

    [Test]
    public void A_twist_along_the_worlds_axes_is_not_taken_for_reversing()
    {
        using var bag = Standing().Add("/odom", 1, Odometry(1, 0, 0, 180, -10, 0)).Add("/odom", 2, Odometry(2, -10, 0, 180, -10, 0));
        Assert.That(bag.Import().Error, Does.Contain("fits its poses only along the axes of odom"));
        Assert.That(bag.Recording.Ego.Select(state => state.Speed), Is.All.EqualTo(10));
    }

    [Test]
    public void A_roadside_units_sensors_are_mounted_in_the_map()
    {
        using var bag = new TestBag().Mount("pole", [500, 20, 6], Turn(45), "map").Add("/boxes", 1, Boxes(1, "pole", Box([5, 0, 0])));
        Assert.That(bag.Import().Error, Is.Empty);
        Assert.That(bag.Only().Sensor.Mount, Is.EqualTo(new Mount { X = 500, Y = 20, Z = 6, YawDeg = 45 }));
        Assert.That(bag.Recording.Ego, Is.Empty);
    }

    [Test]
    public void The_ego_from_tf_is_in_odom_unless_another_world_is_chosen()
    {
        using var bag = Standing();
        bag.Add("/tf", 1, Tf(1, "map", "odom", [100, 0, 0], Turn(90))).Add("/tf", 3, Tf(3, "map", "odom", [102, 0, 0], Turn(90)));
        foreach (int second in (int[])[1, 3, 2])
            bag.Add("/tf", second, Tf(second, "odom", "base_link", [5 * second, 0, 0]));

        bag.Import();
        Assert.That(Values(bag.Recording.Ego.ElementAt(1)), Is.EqualTo(new[] { 10, 0, 0, 5, 0 }));
        bag.Import("--world-frame", "map");
        Assert.That(Values(bag.Recording.Ego.ElementAt(1)), Is.EqualTo(new[] { 101, 10, Math.PI / 2, 5, 0 }).Within(1e-9));
        Assert.That(bag.Refusal(null, "--world-frame", "mop"), Does.Contain("Did you mean 'map'?"));
        Assert.That(bag.Refusal(null, "--ego-frame", "base_lnk"), Does.Contain("Did you mean 'base_link'?"));
    }

    [Test]
    public void Fixes_give_an_ego_behind_its_antenna_that_heads_along_its_way()
    {
        // A left turn of radius 40 m that starts northwards, with the antenna 2 m ahead. At the equator a degree has these lengths.
        const double East = 111_319.49, North = 110_574.28;
        using var bag = Standing().Mount("gps", [2, 0, 1.5]).Add("/fix", 0.9, Fix(0.9, 50, 50, isFix: false));
        for (int step = 0; step <= 40; step++)
        {
            var (sin, cos) = Math.SinCos(step / 40.0);
            bag.Add("/fix", 1 + (step / 10.0),
                Fix(1 + (step / 10.0), ((40 * sin) + (2 * cos) - 2) / North, 10 + (((40 * cos) - 40 - (2 * sin)) / East)));
        }

        var result = bag.Import();
        Assert.That(result.Output, Does.Contain("x is east and y north of latitude 0, longitude 10."));
        Assert.That(result.Error, Does.Contain("taken from the way travelled"));
        double[] halfway = [(40 * Math.Cos(0.5)) - 40, (40 * Math.Sin(0.5)) - 2, (Math.PI / 2) + 0.5, 10, 0.25];
        Assert.That(Values(bag.Recording.Ego.ElementAt(20)), Is.EqualTo(halfway).Within(0.01));
        Assert.That((double)Cli.Ok("track", bag.Out, "--out", bag.Out, "--json").Json["ego"]!["origin"]!["longitude"]!, Is.EqualTo(10));
    }

    [Test]
    public void A_bag_with_no_ego_says_so()
    {
        using var bag = Standing();
        var result = bag.Import();
        Assert.That(result.Error, Does.Contain("no Odometry, tf or NavSatFix moves base_link, so the rig stands still"));
        Assert.That(bag.Recording.Ego, Is.Empty);
        Assert.That(bag.Import("--ego", "none").Error, Is.Empty);
    }

    [TestCase(5, 5, "5 5", "as under simulated time")]
    [TestCase(1.7e9, 77, "1700000000.25 1700000000.25", "/boxes is stamped 1699999923 s from the log's clock")]
    [TestCase(1.7e9, 0, "1700000000.25 1700000000.25", "/boxes has no stamp in 1 messages")]
    public void Stamps_on_another_clock_are_noticed(double egoStamp, double stamp, string times, string warning)
    {
        using var bag = new TestBag().Add("/odom", 1.7e9, Odometry(egoStamp, 0, 0, 0, 0, 0))
            .Add("/boxes", 1.7e9 + 0.25, Boxes(stamp, "base_link", Box([5, 0, 0])));
        Assert.That(bag.Import().Error, Does.Contain(warning));
        Assert.That(bag.Recording.Scans.Select(scan => $"{scan.Time} {scan.Arrival}"), Is.EqualTo(new[] { times }));
    }

    [Test]
    public void Topics_are_chosen_by_name_or_pattern()
    {
        using var bag = TestBag.OfDrive(3);
        Assert.That(bag.Import("--topics", "lidar/objects,/ra*").Output, Does.Match("/camera/detections .* left out on request"));
        Assert.That(bag.Recording.Rig.Sensors.Select(sensor => sensor.Id), Is.EqualTo(new[] { "lidar", "radar" }));
        Assert.That(bag.Import("--exclude", "/odom").Output, Does.Contain("comes from /tf"));
        Assert.That(bag.Refusal(null, "--topics", "/lidar/object"), Does.Contain("Did you mean '/lidar/objects'?"));
        Assert.That(bag.Refusal(null, "--truth", "/radar/scan"),
            Does.Contain("--truth cannot use /radar/scan").And.Contain("/lidar/objects"));
    }

    [Test]
    public void One_topic_is_the_truth_and_another_is_scored_against_it()
    {
        using var bag = TestBag.OfDrive(10);
        for (int step = 0; step < 10; step++)
        {
            // The simulator lists the ego, the car ahead, and one that no sensor can see. The tracker is 0.5 m off, in the radar's frame.
            double time = 1000 + (step / 10.0);
            bag.Add("/sim", time, Objects(time, "odom", Car(1, step + 1.4, 0, 10, 0), Car(2, step + 30, 0, 10, 0), Car(3, -500, 0, 0, 0)));
            bag.Add("/fused", time, Objects(time, "radar", Car(8, 27, 0.5, 0, 0)));
        }

        Assert.That(bag.Import("--truth", "/sim", "--tracks", "/fused").Output, Does.Contain("fusim score"));
        string truthFile = Path.Combine(bag.Out, "truth.csv"), tracksFile = Path.Combine(bag.Out, "bag-tracks.csv");
        Assert.That(bag.Recording.Rig.Sensors, Has.Count.EqualTo(3));
        Assert.That(TruthCsv.Read(truthFile)[4].Objects.Select(item => (item.Id, item.X, item.Vx, item.Ignore)),
            Is.EqualTo(new[] { ("2", 34.0, 10.0, false), ("3", -500, 0, true) }));
        var track = TracksCsv.Read(tracksFile)[4].Tracks.Single();
        Assert.That((track.Id, track.X, track.Y, track.Vx), Is.EqualTo((8L, 34.0, 0.5, 10.0)));
        Assert.That((double)Cli.Ok("score", truthFile, tracksFile, "--json").Json["gospa"]!, Is.EqualTo(0.5).Within(1e-9));

        bag.Import("--truth", "/sim", "--tracks", "/fused", "--topics", "/sim");
        Assert.That(Directory.GetFiles(bag.Out, "*.csv").Select(Path.GetFileName),
            Is.EquivalentTo(new[] { "truth.csv", "bag-tracks.csv", "ego.csv" }));
    }

    private static TestBag Standing() => new TestBag().Mount("lidar", [1, 0, 2]).Add("/boxes", 1, Boxes(1, "lidar", Box([5, 0, 0])));

    private static double[] Values(EgoState state) => [state.X, state.Y, state.Yaw, state.Speed, state.YawRate];
}
