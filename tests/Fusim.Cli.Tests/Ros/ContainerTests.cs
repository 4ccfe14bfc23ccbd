using Fusim.Cli.Tests.Ros.Writing;
using Fusim.Formats;
using Fusim.Formats.Mcap;
using Fusim.Formats.Output;
using Fusim.Formats.Ros;
using ZstdSharp;
using static Fusim.Cli.Tests.Ros.Writing.RosMessages;

namespace Fusim.Cli.Tests.Ros;

public class ContainerTests
{
    private const int Steps = 24;

    [Test]
    public void A_bag_is_listed_and_tracked()
    {
        using var bag = TestBag.OfDrive(Steps).Add("/chatter", 1001, new("std_msgs/msg/String", ["hello"]));
        var result = bag.Import();

        Assert.That(result.Error, Is.Empty);
        Assert.That(result.Output, Does.Match(@"/chatter +std_msgs/String +1  its type is not read"));
        Assert.That(result.Output, Does.Match(@"/radar/scan +radar_msgs/RadarScan +24  sensor radar \(radar\)"));
        Assert.That(result.Output, Does.Contain("The ego's motion comes from /odom, the pose of base_link in odom."));
        var scan = bag.Recording.Scans.Last();
        Assert.That((scan.Time.ToString(), scan.Arrival.ToString()), Is.EqualTo(("1002.3", "1002.32")));
        Assert.That(bag.Recording.Rig.Sensors.Select(sensor => $"{sensor.Id} {sensor.RateHz} {string.Join(' ', sensor.Guessed!)}"),
            Is.EqualTo(new[] { "camera 10 fov sigma", "lidar 10 fov sigma", "radar 10 fov sigma" }));

        Cli.Ok("track", bag.Out, "--out", bag.Out);
        var frame = TracksCsv.Read(Path.Combine(bag.Out, "tracks.csv"))[^1];
        var track = frame.Tracks.Single();
        Assert.That(new[] { track.X, track.Y, track.Vx }, Is.EqualTo(new[] { 30 + (10 * (frame.Time.Seconds - 1000)), 0, 10 }).Within(0.5));
    }

    [TestCase("plain")]
    [TestCase("sqlite")]
    [TestCase("split mcap")]
    [TestCase("split sqlite")]
    [TestCase("packed files")]
    [TestCase("packed messages")]
    [TestCase("big-endian")]
    [TestCase("write-ahead log")]
    public void Every_form_of_a_bag_gives_the_same_recording(string form)
    {
        using var bag = TestBag.OfDrive(Steps);
        bag.Import();
        string expected = bag.Imported();
        Directory.Delete(bag.Out, recursive: true);

        Assert.That(bag.ImportFrom(Save(bag, form)).Error, Is.Empty);
        Assert.That(bag.Imported(), Is.EqualTo(expected));
    }

    [Test]
    public void An_MCAP_file_that_is_cut_off_gives_the_messages_before_the_cut([Values] bool packed, [Values] bool zerosFollow)
    {
        using var bag = TestBag.OfDrive(Steps);
        string path = bag.SaveMcap(packed: packed);
        bag.ImportFrom(path);
        string[] whole = File.ReadAllLines(Path.Combine(bag.Out, "detections.csv"));
        byte[] bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(path, [.. bytes[..(bytes.Length / 2)], .. new byte[zerosFollow ? 5000 : 0]]);

        Assert.That(bag.ImportFrom(path).Error, Does.Contain("the file is cut off, as after a crash"));
        string[] cut = File.ReadAllLines(Path.Combine(bag.Out, "detections.csv"));
        Assert.That(cut, Has.Length.InRange(whole.Length / 3, whole.Length - 5).And.SubsetOf(whole));
    }

    [Test]
    public void Damage_is_refused_and_on_request_passed_over([Values] bool sqlite)
    {
        using var bag = TestBag.OfDrive(Steps);
        string path = sqlite ? bag.SaveSqlite() : bag.SaveMcap(packed: false, chunkBytes: 8192);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= sqlite ? (byte)0 : (byte)1;
        File.WriteAllBytes(path, sqlite ? bytes[..(bytes.Length / 2)] : bytes);

        Assert.That(bag.Refusal(path), Does.Contain(sqlite ? "damaged or cut off" : "checksum").And.Contain("--skip-bad-rows"));
        var result = bag.ImportFrom(path, "--skip-bad-rows", "--json");
        Assert.That(result.Error, Does.Contain(sqlite ? "up to there were read" : "skipped 1 damaged"));
        Assert.That((int)result.Json["scans"]!, Is.InRange(Steps, (3 * Steps) - 5));
    }

    [Test]
    public void A_missing_part_is_named_and_two_bags_are_not_joined()
    {
        using var bag = TestBag.OfDrive(Steps);
        bag.SaveMcap("a/drive_0.mcap");
        bag.Folder.Write("a/metadata.yaml",
            "  relative_file_paths:\n    - drive_0.mcap\n    - drive_1.mcap\n  files:\n    - path: drive_0.mcap\n");
        Assert.That(bag.ImportFrom(bag.Folder.PathTo("a")).Error, Does.Contain("lists drive_1.mcap, which is not there"));

        bag.SaveMcap("b/monday.mcap");
        bag.SaveMcap("b/tuesday.mcap");
        Assert.That(bag.Refusal(bag.Folder.PathTo("b")), Does.Contain("are not parts of one bag"));
    }

    [TestCase("#ROSBAG V2.0\n", "this is a ROS 1 bag. Convert it with 'rosbags-convert'")]
    [TestCase("time,x,y\n", "neither an MCAP nor an SQLite file")]
    [TestCase("", "It has no topics. The types that are read are vision_msgs/Detection3DArray, ")]
    public void What_is_no_bag_is_refused(string text, string problem)
    {
        using var bag = new TestBag();
        Assert.That(bag.Refusal(bag.Folder.Write("file", text)), Does.Contain(problem));
    }

    [Test]
    public void False_lengths_and_bombs_meet_the_stated_limits()
    {
        using var bag = TestBag.OfDrive(2);
        byte[] bytes = File.ReadAllBytes(bag.SaveMcap());

        // The first chunk's unpacked size follows the magic, the header's record, the chunk's prefix and its two times.
        BitConverter.GetBytes(1L << 40).CopyTo(bytes, McapFormat.Magic.Length + 9 + 17 + 9 + 16);
        File.WriteAllBytes(bag.Folder.PathTo("bag.mcap"), bytes);
        Assert.That(bag.Refusal(bag.Folder.PathTo("bag.mcap")), Does.Contain("claims 1099511627776 bytes, above the limit of 256 MB"));

        using var compressor = new Compressor();
        byte[] megabyte = compressor.Wrap(new byte[1 << 20]).ToArray(),
            bomb = [.. Enumerable.Repeat(megabyte, 100).SelectMany(frame => frame)];
        File.WriteAllBytes(bag.Folder.PathTo("bag.mcap.zstd"), bomb);
        Assert.That(bag.Refusal(bag.Folder.PathTo("bag.mcap.zstd")), Does.Contain("unpacks to over 1000 times its size"));

        bag.Add("/radar/scan", 1001, new("radar_msgs/msg/RadarScan", [Header(1001, "radar"), int.MaxValue]));
        Assert.That(bag.Refusal(), Does.Contain("/radar/scan: message 3: it is shorter than its definition"));
        bag.Messages[^1] = bag.Messages[^1] with { Data = bomb };
        Assert.That(bag.Refusal(), Does.Contain("a message is above the limit of 64 MB"));
    }

    [Test, Category("Fuzz")]
    public void Mutants_of_a_bag_give_a_result_or_a_refusal([Values("mcap", "zstd", "db3")] string container)
    {
        using var bag = TestBag.OfDrive(2);
        bag.Definitions["radar_msgs/msg/RadarScan"] = ("ros2idl", DefinitionTests.RadarIdl);
        bag.Definitions["nav_msgs/msg/Odometry"] = ("ros2msg", "Header header\nstring child_frame_id # of the twist\n" +
            "geometry_msgs/PoseWithCovariance pose\ngeometry_msgs/TwistWithCovariance twist\n");
        bag.Add("/tracks", 1000, AutowareTrack(1000, "odom", [30, 0, 0], 0, 10))
            .Add("/truth", 1000, Objects(1000, "odom", Car(1, 30, 0, 10, 0)));
        string path = container == "db3" ? bag.SaveSqlite() : bag.SaveMcap(packed: container == "zstd", chunkBytes: 1 << 20);

        // With no checksum, and no footer to show that it is whole, damage gets through to the messages.
        if (container == "mcap")
        {
            byte[] bytes = File.ReadAllBytes(path);
            Array.Clear(bytes, McapFormat.Magic.Length + 9 + 17 + 9 + 24, sizeof(uint));
            File.WriteAllBytes(path, bytes[..^McapFormat.Magic.Length]);
        }

        int count = 0;
        using var output = new OutputFolder(bag.Out);
        Fuzz.Run<InputException>(path, () =>
        {
            var choices = ++count % 3 == 0 ? new RosOptions { Truth = "/truth", Tracks = "/tracks", Ego = "/tf" } : new RosOptions();
            using var import = new RosImport(path, choices, new ReadOptions { SkipBadRows = count % 2 == 0, Warn = _ => { } });
            RosRecording.Write(output, import);
        });
    }

    private static string Save(TestBag bag, string form)
    {
        using var compressor = new Compressor();
        switch (form)
        {
            case "plain":
                return bag.SaveMcap(packed: false);
            case "sqlite":
                return bag.SaveSqlite("a #1 & 100%?.db3");
            case "packed messages":
                var packed = bag.Messages.ConvertAll(message => message with { Data = compressor.Wrap(message.Data).ToArray() });
                bag.Messages.Clear();
                bag.Messages.AddRange(packed);
                return bag.SaveSqlite();
            case "big-endian":
                bag.Messages.Clear();
                foreach (var (topic, logged, message) in BagDrive.Messages(Steps))
                    bag.Add(topic, logged, message, bigEndian: true);
                return bag.SaveMcap();
            case "write-ahead log":
                using (bag.Writer.WriteSqlite(bag.Folder.PathTo("live.db3"), bag.Messages, "WAL"))
                {
                    foreach (string ending in (string[])["db3", "db3-wal"])
                        File.Copy(bag.Folder.PathTo($"live.{ending}"), bag.Folder.PathTo($"crashed.{ending}"));
                }

                return bag.Folder.PathTo("crashed.db3");
        }

        // Twelve parts, so that the order of their names is not that of their numbers.
        for (int part = 0; part < 12; part++)
        {
            var range = (11 * part)..(11 * (part + 1));
            string path = form == "split mcap"
                ? bag.SaveMcap($"parts/bag_{part}.mcap", range)
                : bag.SaveSqlite($"parts/bag_{part}.db3", range);
            if (form != "packed files")
                continue;
            File.WriteAllBytes($"{path}.zstd", compressor.Wrap(File.ReadAllBytes(path)));
            File.Delete(path);
        }

        return bag.Folder.PathTo("parts");
    }
}
