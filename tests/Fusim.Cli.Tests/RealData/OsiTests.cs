using System.Globalization;
using Fusim.Formats;
using Fusim.Formats.Osi;
using Fusim.Simulation;
using static Fusim.Cli.Tests.RealData.Wire;

namespace Fusim.Cli.Tests.RealData;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class OsiTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Scenario => folder.PathTo("scenario.json");

    public void Dispose() => folder.Dispose();

    [TestCase(false)]
    [TestCase(true)]
    public void Ground_truth_and_sensor_views_give_the_same_scenario(bool asView)
    {
        // A view's field 5 is its mount's error, where ground truth has its objects.
        var messages = Steps(0, 1, 2).Select(truth => asView
            ? Join(Message(5, Reals(1, 0, 0, 0), Reals(2, 0, 0, 0)), Message(7, truth), Message(8, Whole(1, 5)))
            : Join(truth, Message(3, Whole(1, 5))));
        var result = Cli.Ok(Import(Trace(messages)));
        var scenario = ScenarioFile.Load(Scenario);
        var frame = Simulator.Run(scenario, 1).Truth.ElementAt(15);

        Assert.That(result.Error, Is.Empty);
        Assert.That((scenario.Duration, scenario.Ego!.Waypoints![2].X, scenario.Obstacles.Single().Width), Is.EqualTo((2.0, 50.0, 3.0)));
        Assert.That(scenario.Targets.Select(target => (target.Id, target.Class)),
            Is.EqualTo(new[] { ("9", "pedestrian"), ("0", "truck") }));
        Assert.That(frame.Objects.Select(item => item.X), Is.EqualTo(new[] { 61.5, 30 }).Within(1e-9));
    }

    [Test]
    public void Without_a_host_the_first_vehicle_is_taken_with_a_warning_unless_one_is_chosen()
    {
        string[] command = Import(Trace(Steps(0, 1)));

        Assert.That(Cli.Ok(command).Error, Does.Contain("the rig is on its first vehicle, 0"));
        Assert.That(Cli.Ok([.. command, "--host", "5"]).Error, Is.Empty);
        Assert.That(Cli.Refused([.. command, "--host", "4"]), Does.Contain("Give --host one of: 9, 0, 5"));
    }

    [Test]
    public void An_object_that_leaves_and_returns_is_two_targets_and_a_repeated_time_is_one_waypoint()
    {
        Cli.Ok(Import(Trace([.. Steps(0, 0, 1), Join(Time(2), Moving(0, 2, 40, 20)), .. Steps(3, 4)])));

        Assert.That(
            ScenarioFile.Load(Scenario).Targets.Select(target => $"{target.Id}:{target.Waypoints!.Count}"),
            Is.EqualTo(new[] { "9:2", "5:2", "9-2:2", "5-2:2" }));
    }

    [Test]
    public void Damaged_traces_are_refused_by_message()
    {
        Assert.That(Cli.Refused(Import(Trace(Steps(0, 1))[..^3])), Does.Contain("message 2 is cut off"));
        Assert.That(Cli.Refused(Import([255, 255, 255, 255, 1])), Does.Contain("above the limit of 64 MB"));
        Assert.That(Cli.Refused(Import(Trace([255, 255]))), Does.Contain("message 1 is damaged"));
        Assert.That(Cli.Refused(Import(Trace(Steps(1, 0)))), Does.Contain("message 2: its time, 100 s, is before"));
        Assert.That(Cli.Refused(Import(Trace(Moving(1, 2, double.NaN, 0)))), Does.Contain("not a finite number"));
        Assert.That(Cli.Refused(Import([])), Does.Contain("no message holds a moving object"));
        Assert.That(Scenario, Does.Not.Exist);
    }

    [TestCase(new byte[] { 0xFD, 0x37, 0x7A, 0x58, 0x5A, 0 }, "'xz -dk'")]
    [TestCase(new byte[] { 0x5D, 0, 0, 0x80, 0 }, "--format=lzma")]
    [TestCase(new byte[] { 0x28, 0xB5, 0x2F, 0xFD }, "'zstd -d'")]
    [TestCase(new byte[] { 0x50, 0x4B, 3, 4 }, "zip archive")]
    [TestCase(new byte[] { 0x76, 0x65, 0x72, 0x73 }, "it is text")]
    public void A_packed_trace_is_named_with_its_cure(byte[] start, string cure) =>
        Assert.That(Cli.Refused(Import(start)), Does.Contain(cure).And.Not.Contain("claims"));

    [TestCase(0, "car")]
    [TestCase(3, "car")]
    [TestCase(13, "tram")]
    [TestCase(15, "wheelchair")]
    [TestCase(17, "scooter")]
    [TestCase(19, "work-machine")]
    [TestCase(99, "vehicle")]
    public void A_vehicles_type_becomes_its_class(int type, string name)
    {
        Cli.Ok(Import(Trace(Enumerable.Range(0, 2).Select(t =>
            Join(Time(t), Moving(0, 2, t, 1), Moving(5, 2, 30, 0, Message(6, Whole(1, type))))))));
        Assert.That(ScenarioFile.Load(Scenario).Targets.Single().Class, Is.EqualTo(name));
    }

    [TestCase(0, 0)]
    [TestCase(312, 0)]
    [TestCase(-40, 0.08)]
    public void What_is_overhead_or_underground_is_left_out_at_any_altitude_and_slope(double altitude, double slope)
    {
        // Each box is given by its place, its size and its underside above the road.
        byte[] Box(double x, double y, double length, double width, double height, double clearance) =>
            Message(2, Reals(1, length, width, height), Reals(2, x, y, altitude + (slope * x) + clearance + (height / 2)));
        byte[] Car(int id, double x, double y, double clearance) =>
            Message(5, Message(1, Whole(1, id)), Box(x, y, 4, 2, 1.5, clearance), Whole(3, 2));
        byte[] bridge = Message(3, Whole(1, 2)), scenery = Join(
            Message(4, Box(50, 0, 8, 30, 1, 5)),
            Message(4, Box(72, 0, 1, 30, 6, 0), bridge),
            Message(4, Box(20, 0, 3, 30, 2, -3)),
            Message(4, Box(50, 6, 1, 1, 5, 0), bridge),
            Message(4, Box(30, 4, 10, 0.2, 0.3, 0.45)));

        var result = Cli.Ok(Import(Trace(Enumerable.Range(0, 20).Select(t =>
            Join(Time(t), scenery, Car(1, 5 * t, 0, 0), Car(2, 40 + (5 * t), 0, 0), Car(3, 50, -30 + (3 * t), 6))))));
        var scenario = ScenarioFile.Load(Scenario);

        Assert.That(scenario.Obstacles.Select(box => (box.Y, box.Height)), Is.EqualTo(new[] { (6, 5), (4.0, 0.75) }));
        Assert.That(scenario.Targets.Single().Id, Is.EqualTo("2"));
        Assert.That(
            result.Error, Does.Contain("below the road, and so are left out: 3").And.Contain("host's road, and so are left out: 1"));
    }

    [Test]
    public void A_trace_without_heights_keeps_its_obstacles_whole([Values] bool zeros)
    {
        byte[] Box(double x, double height) => Message(2, Reals(1, 4, 2, height), zeros ? Reals(2, x, 0, 0) : Reals(2, x, 0));
        Cli.Ok(Import(Trace(Enumerable.Range(0, 2).Select(t =>
            Join(Time(t), Message(4, Box(30, 8)), Message(5, Box(t, 1.5), Whole(3, 2)))))));
        Assert.That(ScenarioFile.Load(Scenario).Obstacles.Single().Height, Is.EqualTo(8));
    }

    [Test]
    public void Tracks_are_written_under_the_standards_field_numbers()
    {
        string tracks = folder.Write(
            "t.csv", "time,id,x,y,vx,vy,var_x,var_y,confidence\n-0.25,3,1,2,4,0,0.25,4,0.5\n1.75,3,9,2,4,0,0.25,4,0.5\n");
        Cli.Ok("export", "osi", tracks, "--out", folder.PathTo("out.osi"));

        Assert.That(File.ReadAllBytes(folder.PathTo("out.osi")), Is.EqualTo(Trace(Expected(0, -1, 1), Expected(1, 1, 9))));
        Assert.That(Cli.Refused("import", "osi", folder.PathTo("out.osi"), "--out", Scenario), Does.Contain("not SensorData"));

        static byte[] Expected(int cycle, long seconds, double x) => Join(
            Message(1, Whole(1, 3), Whole(2, 5), Whole(3, 0)),
            Message(2, Whole(1, seconds), Whole(2, 750_000_000)),
            Message(5, Whole(1, 0)),
            Message(6, Reals(1, 0, 0, 0), Reals(2, 0, 0, 0)),
            Message(12, Message(1, Whole(1, seconds), Whole(2, 750_000_000)), Whole(2, cycle), Whole(3, 2)),
            Message(
                13,
                Message(1, Message(1, Whole(1, 3)), Real(3, 0.5), Real(4, 2 * cycle)),
                Message(2, Reals(2, x, 2, 0), Message(3, Real(3, 0)), Reals(4, 4, 0)),
                Message(3, Reals(2, 0.5, 2))));
    }

    [Test]
    [Category("Fuzz")]
    public void Mutants_are_simulated_or_refused()
    {
        string path = Import(Trace(Steps(0, 1)))[2];
        Fuzz.Run<InputException>(path, () =>
        {
            var scenario = OsiImport.Read(path, null, _ => { });
            Assert.That(InputException.Guard(path, () => Simulator.Run(scenario, 1)).Truth.First().Time.Seconds, Is.Zero);
        });
    }

    [Test]
    [Category("Reference")]
    public void The_truth_of_the_pedestrian_trace_equals_an_independent_reading()
    {
        Cli.Ok("import", "osi", Repository.Reference("data", "osi", "pedestrian.osi"), "--out", Scenario);
        var scenario = ScenarioFile.Load(Scenario);
        var simulated = Simulator.Run(scenario, 1, truthRateHz: 1000).Truth.ToArray();
        var rows = File.ReadLines(Repository.Reference("data", "osi", "pedestrian.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToLookup(row => row[1]);

        foreach (var (actor, id) in new (Actor, int)[] { (scenario.Ego!, 0), (scenario.Targets.Single(), 1) })
        {
            Assert.That(
                actor.Waypoints!.SelectMany(at =>
                    new[] { at.Time, at.X, at.Y, at.Vx, at.Vy, actor.Length, actor.Width, at.YawDeg * Math.PI / 180 }),
                Is.EqualTo(rows[id].SelectMany(row => new[] { row[0] / 1e9, row[2], row[3], row[5], row[6], row[11], row[12], row[16] }))
                    .Within(1e-9));
        }

        foreach (double[] row in rows[1].SkipLast(1))
        {
            var item = simulated[(int)Math.Round(row[0] / 1e6)].Objects.Single();
            Assert.That((item.X, item.Y, item.Vx, item.Vy), Is.EqualTo((row[2], row[3], row[5], row[6])).Within(1e-5));
        }
    }

    [TestCase("pedestrian.osi")]
    [TestCase("alks_cut-in.osi")]
    [Category("Reference")]
    public void The_traces_of_esmini_run(string name)
    {
        Cli.Ok("import", "osi", Repository.Reference("data", "osi", name), "--out", Scenario);
        Cli.Ok("run", Scenario, "--out", folder.PathTo("run"));

        Assert.That(Formats.Results.ResultFiles.ReadMetrics(folder.PathTo("run", "metrics.json")).Mota, Is.AtLeast(0.95));
    }

    // A pedestrian, a truck with id 0, a car and a wall, from 100 s on.
    private static IEnumerable<byte[]> Steps(params int[] seconds) => seconds.Select(t => Join(
        Time(t),
        Message(4, Message(2, Reals(1, 8, 3, 2), Reals(2, 0, 20, 1))),
        Moving(9, 3, 60 + t, 1),
        Moving(0, 2, 20 * t, 20, Message(6, Whole(1, 7))),
        Moving(5, 2, 30 + 10 * t, 10)));

    private static byte[] Time(int seconds) => Message(2, Whole(1, 100 + seconds));

    private static byte[] Moving(int id, int type, double x, double vx, params byte[] more) => Message(
        5, Message(1, id == 0 ? [] : Whole(1, id)),
        Message(2, Reals(1, 4, 2, 1.5), Reals(2, x, id, 0.75), Reals(4, vx, 0, 0)), Whole(3, type), more);

    private string[] Import(byte[] trace)
    {
        File.WriteAllBytes(folder.PathTo("trace.osi"), trace);
        return ["import", "osi", folder.PathTo("trace.osi"), "--out", Scenario];
    }
}
