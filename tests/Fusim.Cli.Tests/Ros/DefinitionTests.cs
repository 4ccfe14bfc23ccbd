using Fusim.Cli.Tests.Ros.Writing;
using static Fusim.Cli.Tests.Ros.Writing.RosMessages;

namespace Fusim.Cli.Tests.Ros;

public class DefinitionTests
{
    public const string RadarIdl = """
        ================================================================================
        IDL: radar_msgs/msg/RadarScan
        #include "std_msgs/msg/Header.idl"
        module radar_msgs { module msg {
          typedef float float__2[2]; // elevation, which this radar lacks; }
          module RadarReturn_Constants { const uint8 NEAR = 1; };
          @verbatim (language="comment", text="A return; (with) {marks}" "\n" " and \"quotes\"")
          struct RadarReturn { float range; @default (value=0.0) float azimuth; float elevation;
            /* m/s */ float doppler_velocity; unsigned long amplitude; };
          struct RadarScan { std_msgs::msg::Header header; sequence<radar_msgs::msg::RadarReturn, 500> returns; };
        }; };
        """;

    private const string Scan = "std_msgs/Header header\nRadarReturn[<=500] returns # a bound\n";
    private const string OwnReturn = """
        uint8 MOVING = 1
        string LABEL="a # b"
        float64 doppler_velocity 0.0
        string<=8 label
        int16[3] raw
        float32 elevation
        float32 azimuth
        float64 range
        """;

    private static readonly RosMessage OwnScan = Returns(1, "radar", [-3.0, "abc", new ushort[3], 0f, 0.25f, 40.0]);

    [Test]
    public void A_bags_own_definition_decides_the_layout([Values] bool sqlite)
    {
        using var bag = new TestBag().Add("/scan", 1, OwnScan);
        bag.Definitions[OwnScan.Type] = ("ros2msg", $"{Scan}{new string('=', 80)}\r\nMSG: radar_msgs/msg/RadarReturn\r\n{OwnReturn}");
        bag.ImportFrom(sqlite ? bag.SaveSqlite() : bag.SaveMcap());
        var found = bag.Only().Detection;
        Assert.That(new[] { found[0], found[1], found[2] }, Is.EqualTo(new[] { 40, 0.25, -3 }));
    }

    [Test]
    public void A_definition_in_IDL_is_read()
    {
        using var bag = new TestBag()
            .Add("/scan", 1, Returns(1, "radar", [.. Return(40, 0.25, -3), new float[2]], [.. Return(9, 0, 1), new float[2]]));
        bag.Definitions[OwnScan.Type] =
            ("ros2idl", RadarIdl.Replace("amplitude;", "amplitude; float__2 spread;", StringComparison.Ordinal));
        bag.Import();
        Assert.That(bag.Only().Detection[0], Is.EqualTo(9));
    }

    [Test]
    public void Without_a_definition_another_layout_is_refused_and_msg_files_cure_that()
    {
        using var bag = new TestBag().Add("/scan", 1, OwnScan);
        Assert.That(bag.Refusal(), Does.Contain("The bag has no definition of radar_msgs/RadarScan").And.Contain("--definitions DIR"));

        bag.Folder.Write("src/radar_msgs/msg/RadarReturn.msg", OwnReturn);
        bag.Import("--definitions", bag.Folder.PathTo("src"));
        Assert.That(bag.Only().Detection[0], Is.EqualTo(40));
    }

    [Test]
    public void The_vision_messages_of_Foxy_are_read()
    {
        var boxes = Boxes(1, "lidar", [
            Header(1, "lidar"), Cdr.Sequence(["Truck", 0.7, new double[43]], ["car", 0.2, new double[43]]), 12.0, 3.0, 0.0, Upright,
            8.0, 2.5, 0.0, 3, new byte[3], true, "17",
        ]);
        using var bag = new TestBag().Add("/boxes", 1, boxes);
        bag.Definitions[boxes.Type] = ("ros2msg", """
            Header header
            Detection3D[] detections
            MSG: vision_msgs/Detection3D
            Header header
            ObjectHypothesisWithPose[] results
            BoundingBox3D bbox
            uint8[] data
            bool is_tracking
            string tracking_id
            MSG: vision_msgs/ObjectHypothesisWithPose
            string id
            float64 score
            geometry_msgs/PoseWithCovariance pose
            """);
        bag.Import();
        var found = bag.Only().Detection;
        Assert.That((found[0], found.SensorTrack, found.Shape!.Class, found.Shape.Length), Is.EqualTo((12.0, 17L, "truck", 8.0)));
    }

    [TestCase("RadarScan inner", "nested deeper than the limit of 32")]
    [TestCase("Mystery field", "the type 'radar_msgs/Mystery' is not defined")]
    [TestCase("std_msgs/Header header\nfloat32[] targets", "radar_msgs/RadarScan has no field 'returns'")]
    [TestCase("float32[999999999] header", "shorter than its definition")]
    public void A_definition_that_cannot_be_used_is_named(string text, string problem)
    {
        using var bag = new TestBag().Add("/scan", 1, Returns(1, "radar"));
        bag.Definitions[OwnScan.Type] = ("ros2msg", text);
        Assert.That(bag.Refusal(), Does.Contain("/scan: ").And.Contain(problem));
    }
}
