using Fusim.Formats;
using Fusim.Formats.Mcap;
using static Fusim.Cli.Tests.RealData.Wire;

namespace Fusim.Cli.Tests.RealData;

public class OsiMcapTests
{
    [Test]
    public void A_channel_gives_the_scenario_of_the_same_binary_trace()
    {
        using var folder = new TempFolder();
        byte[][] slow = Truths(speed: 5), fast = Truths(speed: 20);
        using (var file = File.Create(folder.PathTo("trace.mcap")))
        using (var writer = new McapWriter(file))
        {
            var (data, truth, view) = (Channel("radar", "SensorData"), Channel("truth", "GroundTruth"), Channel("view", "SensorView"));
            for (int second = 0; second < slow.Length; second++)
            {
                writer.Write(data, (ulong)second, new byte[] { 0xff });
                writer.Write(truth, (ulong)second, slow[second]);
                writer.Write(view, (ulong)second, Message(7, fast[second]));
            }

            writer.Finish();
        }

        File.WriteAllBytes(folder.PathTo("slow.osi"), Trace(slow));
        File.WriteAllBytes(folder.PathTo("fast.osi"), Trace(fast));
        Assert.That(Import("trace.mcap").Error, Does.Contain("the channel truth was read. Choose another with --channel: view"));
        Assert.That(Scenario("trace.mcap"), Is.EqualTo(Scenario("slow.osi")));
        Assert.That(Scenario("trace.mcap", "--channel", "view"), Is.EqualTo(Scenario("fast.osi")).And.Not.EqualTo(Scenario("slow.osi")));
        Assert.That(Import("trace.mcap", "--channel", "radar").Error, Does.Contain("Choose from: truth, view"));

        Cli Import(string name, params string[] options) =>
            Cli.Run(["import", "osi", folder.PathTo(name), "--host", "1", "--out", folder.PathTo("scene.json"), .. options]);

        string Scenario(string name, params string[] options)
        {
            Assert.That(Import(name, options).Status, Is.Zero);
            return File.ReadAllText(folder.PathTo("scene.json")).Replace(name, "", StringComparison.Ordinal);
        }
    }

    [Test, Category("Reference")]
    public void A_published_trace_is_imported_and_runs()
    {
        using var folder = new TempFolder();
        Cli.Ok("import", "osi", Repository.Reference("data", "osi", "osi_centerline_example.mcap"), "--out", folder.PathTo("scene.json"));

        // It has 91 messages, at 10 Hz.
        Assert.That(ScenarioFile.Load(folder.PathTo("scene.json")).Duration, Is.EqualTo(9).Within(1e-3));
        Assert.That((double)Cli.Ok("run", folder.PathTo("scene.json"), "--out", folder.PathTo("run"), "--json").Json["hota"]!,
            Is.GreaterThan(0.5));
    }

    private static McapChannel Channel(string topic, string type) => new(topic, "protobuf", new McapSchema($"osi3.{type}", "protobuf", []));

    private static byte[][] Truths(double speed) =>
    [
        .. Enumerable.Range(0, 3).Select(second =>
            Join(Message(2, Whole(1, second)), Message(5, Message(1, Whole(1, 1)), Message(2, Reals(2, speed * second, 0, 0))))),
    ];
}
