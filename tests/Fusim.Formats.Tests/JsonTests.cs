using System.Text;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Tests;

public sealed class JsonTests : IDisposable
{
    private const string Small = """
        {
          "version": 1,
          "duration": 20,
          "targets": [{ "id": "lead", "waypoints": [{ "time": 0, "x": 30, "y": 2 }, { "time": 20, "x": 230, "y": 2 }] }],
          "sensors": [
            { "id": "lidar", "type": "lidar", "rateHz": 10, "fov": { "range": 100 }, "sigma": { "x": 0.1, "y": 0.1 } },
            { "id": "rear.left", "type": "radar", "rateHz": 20, "sigma": { "range": 0.3, "bearing": 0.01, "rangeRate": 0.2 } }
          ]
        }
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestCase("\"duration\": 20,", "// seconds\r\"duration\": /* short */ 20,")]
    [TestCase("0.1 } }", "0.1, }, }")]
    [TestCase("\"type\": \"lidar\", \"rateHz\"", "\"Type\": \"LiDAR\", \"RATE_HZ\"")]
    [TestCase("\"version\": 1,", "\"$schema\": \"anything\", \"Version\": 1.0,")]
    [TestCase("\"version\": 1,", "")]
    [TestCase("\"duration\": 20", "\"duration\": \"2e1\"")]
    public void Any_spelling_gives_the_same_scenario(string old, string spelt) =>
        Assert.That(Text(Load(Small.Replace(old, spelt))), Is.EqualTo(Text(Load(Small))));

    [Test]
    public void A_byte_order_mark_and_UTF16_give_the_same_scenario()
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            File.WriteAllText(folder.PathTo("marked.json"), Small, encoding);
            Assert.That(Text(ScenarioFile.Load(folder.PathTo("marked.json"))), Is.EqualTo(Text(Load(Small))));
        }
    }

    [TestCase("\"rateHz\": 10", "\"rate\": 10", "sensors[0].rate: unknown key 'rate'. Did you mean 'rateHz'?")]
    [TestCase("\"duration\"", "\"duraiton\"", "duraiton: unknown key 'duraiton'. Did you mean 'duration'?")]
    [TestCase("\"range\": 100", "\"colour\": 100", "sensors[0].fov.colour: unknown key 'colour'. Choose from: range, azimuthDeg.")]
    [TestCase("\"rateHz\": 10", "\"rateHz\": 10, \"model\": {}", "sensors[0].model: unknown key")]
    [TestCase("\"type\": \"radar\"", "\"type\": \"rader\"", "sensors[1].type: 'rader' is unknown. Did you mean 'radar'?")]
    [TestCase("\"rateHz\": 10,", "", "sensors[0]: the key 'rateHz' is missing")]
    [TestCase("\"rateHz\": 10", "\"rateHz\": \"fast\"", "sensors[0].rateHz: expected a finite number, but found 'fast'")]
    [TestCase("\"rateHz\": 10", "\"rateHz\": 1e999", "sensors[0].rateHz: expected a finite number")]
    [TestCase("{ \"range\": 100 }", "null", "sensors[0].fov: null is not allowed")]
    [TestCase("\"duration\": 20", "\"duration\": 20, \"duration\": 5", "line 3: the key 'duration' is given twice")]
    [TestCase("\"duration\": 20", "\"duration\": 20, \"Duration\": 5", "the key 'duration' is given twice")]
    [TestCase("\"duration\": 20,", "\"duration\": 20", "line 4: not valid JSON")]
    [TestCase("\"version\": 1", "\"version\": 2, \"novel\": true",
        "version: the file has version 2, newer than the 1 that this fusim reads")]
    [TestCase("rear.left", "lidar", "sensors[1].id: the id 'lidar' is repeated")]
    [TestCase("\"rateHz\": 20", "\"rateHz\": 0", "sensors[1].rateHz: sensor 'rear.left'")]
    [TestCase("\"x\": 0.1", "\"x\": -0.1", "sensors[0].sigma.x: sensor 'lidar'")]
    [TestCase("\"time\": 20", "\"time\": -1", "targets[0].waypoints[1].time")]
    [TestCase("\"duration\": 20", "\"duration\": 1e12", "duration: ")]
    public void A_fault_is_named_by_its_file_and_place(string old, string wrong, string message) =>
        Assert.That(Sample.Refusal(() => Load(Small.Replace(old, wrong))), Does.StartWith(folder.PathTo("s.json")).And.Contain(message));

    [Test]
    public void Changes_address_items_by_id_by_index_or_all_and_make_missing_objects()
    {
        var scenario = Load(
            Small, "sensors.LIDAR.detectionProbability=0.6", "sensors.rear.left.mountError.yawDeg=2", "sensors.*.latency=0.1",
            "targets[0].waypoints.1.y=-3", "sensors.0.outages=[{\"start\":1,\"end\":2}]", "sensors.0.noise=uniform", "description=1.50",
            "seed=9007199254740993", "sensors.lidar.fov.range=null", "tracker.gate=3");

        Assert.That(scenario.Sensors.Select(sensor => sensor.DetectionProbability), Is.EqualTo(new double?[] { 0.6, null }));
        Assert.That(scenario.Sensors[1].MountError!.YawDeg, Is.EqualTo(2));
        Assert.That(scenario.Sensors.Select(sensor => sensor.Latency), Is.All.EqualTo(0.1));
        Assert.That(scenario.Targets[0].Waypoints![1].Y, Is.EqualTo(-3));
        Assert.That(scenario.Sensors[0].Outages!.Single().End, Is.EqualTo(2));
        Assert.That(scenario.Sensors[0].Noise, Is.EqualTo(NoiseKind.Uniform));
        Assert.That(
            (scenario.Description, scenario.Seed, scenario.Sensors[0].Fov.Range), Is.EqualTo(("1.50", 9007199254740993, (double?)null)));
    }

    [TestCase("sensors.lidr.rateHz=5", "--set sensors.lidr.rateHz=5: sensors: there is no item 'lidr'. Did you mean 'lidar'?")]
    [TestCase("sensors.lidar.latncy=5", "unknown key 'latncy'. Did you mean 'latency'?")]
    [TestCase("duration=2,5", "expected a finite number, but found '2,5'")]
    [TestCase("duration.x=1", "duration: this is one value")]
    [TestCase("targets.lead.waypoints.2.x=1", "Give an index from 0 to 1")]
    [TestCase("duration", "write it as PATH=VALUE")]
    [TestCase("sensors.lidar.rateHz=0", "with --set sensors.lidar.rateHz=0: sensors[0].rateHz")]
    public void A_bad_change_is_named(string change, string message) =>
        Assert.That(Sample.Refusal(() => Load(Small, change)), Does.Contain(message));

    [Test]
    public void One_binding_leaves_nothing_for_the_next()
    {
        var file = ScenarioFile.Open("turn");
        Parallel.For(1, 50, i => Assert.That(file.Bind(new Override("duration", $"{i}")).Duration, Is.EqualTo(i)));
        Assert.That(file.Bind().Duration, Is.EqualTo(20));
    }

    [Test]
    public void Every_built_in_scenario_reads_back_from_its_short_form()
    {
        Assert.That(ScenarioFile.BuiltIn, Has.Count.GreaterThanOrEqualTo(12));
        foreach (var scenario in ScenarioFile.BuiltIn.Select(name => ScenarioFile.Load(name)))
            Assert.That(Text(Load(JsonFormat.ToText(ScenarioFile.ToDocument(scenario)))), Is.EqualTo(Text(scenario)));
    }

    [Test]
    public void A_scenario_takes_paths_from_a_truth_table_beside_it()
    {
        string table = folder.Write("data/paths.csv", "time;id;x;y\n100;bus;5;1,5\n102;bus;25;1,5\n");
        var file = ScenarioFile.Open(
            folder.Write("s.json", Small.Replace("\"duration\": 20", "\"paths\": { \"file\": \"data/paths.csv\" }")));
        var scenario = file.Bind();

        Assert.That(scenario.Duration, Is.EqualTo(2));
        Assert.That(
            scenario.Targets[1].Waypoints!.Select(point => (point.Time, point.X, point.Y)),
            Is.EqualTo(new[] { (0, 5, 1.5), (2, 25, 1.5) }));
        Assert.That(file.Inputs, Does.Contain(table));
    }

    [Test]
    public void A_tracker_file_changes_only_what_it_names()
    {
        var file = TrackerFile.Open(folder.Write("t.json", """{ "version": 1, "base": "ukf-ctrv", "processNoise": { "scale": 3 } }"""));
        var options = file.Bind(
            Override.Parse("tracker.gate=2.5"), Override.Parse("tracker.modes.0.seconds=9"), Override.Parse("duration=1"));
        var named = TrackerOptions.Named("ukf-ctrv");

        Assert.That(options.ProcessNoise, Is.EqualTo(named.ProcessNoise with { Scale = 3 }));
        Assert.That(options.Modes, Is.EqualTo(named.Modes.Select((mode, i) => i == 0 ? mode with { Seconds = 9 } : mode)));
        Assert.That((options.Gate, options.Filter, named.ProcessNoise.Scale), Is.EqualTo((2.5, named.Filter, 1)));
    }

    [Test]
    public void Tracker_options_are_stored_as_a_base_and_its_differences()
    {
        var options = TrackerOptions.Named("gnn-kalman");
        options.ProcessNoise.Scale = 7;
        Assert.That(
            TrackerFile.ToDocument(options).ToJsonString(), Is.EqualTo("""{"version":1,"base":"gnn-kalman","processNoise":{"scale":7}}"""));
    }

    [Test]
    public void Any_named_tracker_can_be_written_as_differences_from_another()
    {
        foreach (var (name, other) in TrackerOptions.Names.SelectMany(name => TrackerOptions.Names.Select(other => (name, other))))
        {
            var options = TrackerOptions.Named(name) with { Base = other };
            var read = TrackerFile.Load(folder.Write("t.json", JsonFormat.ToText(TrackerFile.ToDocument(options))));
            Assert.That(
                JsonFormat.ToNode(read, TrackerFile.Type).ToString(), Is.EqualTo(JsonFormat.ToNode(options, TrackerFile.Type).ToString()));
        }
    }

    [TestCase("""{ "base": "ukf" }""", "t.json: base: 'ukf' is no tracker. Did you mean 'ukf-ctrv'?")]
    [TestCase("""{ "gate": -1 }""", "t.json: gate: ")]
    [TestCase("""{ "motionModel": {} }""", "t.json: motionModel: unknown key")]
    public void A_bad_tracker_file_is_named(string text, string message) =>
        Assert.That(Sample.Refusal(() => TrackerFile.Load(folder.Write("t.json", text))), Does.Contain(message));

    [Test]
    public void A_rig_of_a_newer_version_says_so() =>
        Assert.That(Sample.Refusal(() => RigFile.Read(folder.Write("rig.json", """{ "version": 7 }"""))), Does.Contain("Update fusim"));

    private static string Text(Scenario scenario) => JsonFormat.ToNode(scenario, ScenarioFile.Type).ToString();

    private Scenario Load(string text, params string[] changes) => ScenarioFile.Load(folder.Write("s.json", text), changes);
}
