using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Mcap;

namespace Fusim.Cli.Tests.Ros;

public class McapExportTests
{
    [Test]
    public void Detections_truth_and_the_ego_are_where_they_were_in_the_world()
    {
        // The worked example of docs/frames.md, with a clock that starts before zero.
        using var folder = new TempFolder();
        folder.Write("log/rig.json", """
            { "sensors": [{ "id": "radar", "type": "radar", "rateHz": 10, "mount": { "x": 2, "y": 1, "z": 2, "yawDeg": 36.87 } }] }
            """);
        folder.Write("log/detections.csv", "time,arrival,range,bearing\n-0.5,-0.4,13,-0.3948\n");
        folder.Write("log/ego.csv", "time,x,y,yaw_deg\n-1,0,5,90\n0,0,15,90\n");
        folder.Write("log/truth.csv", "time,id,x,y,length,width,height\n-0.5,van,-4.2,24.6,5,2,2.4\n");
        folder.Write("log/origin.json", """{ "latitude": 0, "longitude": 10 }""");
        string path = folder.PathTo("log.mcap");
        Assert.That(Cli.Ok("export", "mcap", folder.PathTo("log"), "--out", path).Error, Does.Contain("1 s are added to all"));

        using var file = File.OpenRead(path);
        var messages = new McapReader(file, path, new ReadOptions()).Messages()
            .Select(message => (message.Channel.Topic, message.LogTime, Body: JsonNode.Parse(message.Data.Span)!)).ToList();
        Assert.That(messages.Select(message => message.LogTime), Is.Ordered);
        var scan = messages.Single(message => message.Topic == "/detections/radar");
        Assert.That((scan.LogTime, (int)scan.Body["entities"]![0]!["timestamp"]!["nsec"]!), Is.EqualTo((600_000_000ul, 500_000_000)));
        Assert.That(Xyz(scan.Body["entities"]![0]!["spheres"]![0]!["pose"]!["position"]!),
            Is.EqualTo(new[] { -4.2, 24.6, 0.2 }).Within(1e-3));
        Assert.That(Xyz(Last("/truth")["entities"]![0]!["cubes"]![0]!["pose"]!["position"]!), Is.EqualTo(new[] { -4.2, 24.6, 1.2 }));
        Assert.That(Xyz(Last("/tf")["transforms"]![0]!["translation"]!), Is.EqualTo(new[] { 0, 15, 0 }));
        Assert.That(Xyz(Last("/tf_static")["transforms"]![0]!["translation"]!), Is.EqualTo(new[] { 2, 1, 2 }));
        Assert.That((double)Last("/ego/fix")["latitude"]!, Is.EqualTo(15 / 110_574.28).Within(1e-9));

        JsonNode Last(string topic) => messages.Last(message => message.Topic == topic).Body;
    }

    private static double[] Xyz(JsonNode vector) => [(double)vector["x"]!, (double)vector["y"]!, (double)vector["z"]!];
}
