using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Recordings;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Studies;

namespace Fusim.Cli.Tests.Rigs;

/// <summary>A drive in stated conventions gives all but the tracker what the same drive in plain convention does.</summary>
public sealed class ConventionTests : IDisposable
{
    private const string Drive = """
        {
          "duration": 12, "rig": "rig.json",
          "ego": { "start": { "speed": 10 }, "manoeuvres": [{ "type": "turn", "angleDeg": 40, "radius": 200 }] },
          "targets": [{ "id": "lead", "start": { "x": 20, "y": 3, "yawDeg": 15, "speed": 12 } }]
        }
        """;

    private const string Sensors = """
        {
          "odometry": { "positionSigma": 0.25 },
          "sensors": [
            { "id": "radar", "type": "radar", "rateHz": 20, "mount": { "x": 3 }, "fov": { "range": 90, "azimuthDeg": 90 }, "latency": 0.3,
              "sigma": { "range": 0.2, "bearing": 0.005, "rangeRate": 0.1 } },
            { "id": "list", "type": "objects", "rateHz": 20, "mount": { "y": 1, "yawDeg": 20 }, "fov": { "range": 60 },
              "sigma": { "x": 0.2, "y": 0.1, "vx": 0.3, "vy": 0.2 } },
            { "id": "camera", "type": "camera", "rateHz": 20, "mount": { "z": 1.5, "rollDeg": 10 }, "sigma": { "u": 2, "v": 1 },
              "intrinsics": { "fx": 900, "fy": 900, "cx": 640, "cy": 360, "width": 1280, "height": 720, "distortion": { "k1": -0.2 } } }
          ]
        }
        """;

    private static readonly string[] Conventions =
    [
        """sensors.radar.convention={ "scale": { "bearing": -57.3 }, "velocity": "ground", "clockOffset": 0.2 }""",
        """sensors.list.convention={ "frame": "world", "velocity": "world", "swapAxes": true }""",
        """sensors.camera.convention={ "scale": { "v": -1 }, "offset": { "v": 720 } }""",
    ];

    private readonly TempFolder folder = new();

    [OneTimeSetUp]
    public void Simulate()
    {
        folder.Write("rig.json", Sensors);
        folder.Write("drive.json", Drive);
        Simulate("plain");
        Simulate("stated", Conventions);
    }

    public void Dispose() => folder.Dispose();

    [Test]
    public void Undoing_them_gives_the_plain_scans_with_no_warning()
    {
        List<string> warnings = [];
        var stated = RecordingFolder.Open(folder.PathTo("stated"), new ReadOptions { Warn = warnings.Add }).Recording.InPlainConvention();

        AssertPlain(stated.Rig, stated.Scans);
        Assert.That(warnings, Is.Empty);
    }

    [Test]
    public void A_users_own_tracker_gets_plain_scans_and_the_odometry()
    {
        Spy? spy = null;
        var options = new RunOptions { CreateTracker = rig => spy = new Spy(rig), Sensors = ["radar", "list", "camera"] };

        _ = Runner.Track(RecordingFolder.Open(folder.PathTo("stated")).Recording, options).Count();

        AssertPlain(spy!.Rig, spy.Scans);
        Assert.That(spy.Rig.Odometry!.PositionSigma, Is.EqualTo(0.25));
    }

    [Test]
    public void Fit_finds_the_plain_noise_of_a_folded_rate_and_keeps_what_is_stated()
    {
        Simulate("folded", [.. Conventions, "sensors.radar.convention.foldAt=4"]);
        Cli.Ok("fit", folder.PathTo("folded"), "--out", folder.PathTo("fitted.json"));
        var fitted = ScenarioFile.Load(folder.PathTo("fitted.json"));
        var (radar, list, camera) = (fitted.Sensors[0], fitted.Sensors[1], fitted.Sensors[2]);

        Assert.That(
            new[] { radar.Sigma.Bearing, radar.Sigma.RangeRate, radar.Latency, camera.Sigma.U, camera.Sigma.V },
            Is.EqualTo(new[] { 0.005, 0.1, 0.3, 2, 1 }).Within(15).Percent);
        Assert.That(new[] { radar, list, camera }.Select(sensor => sensor.DetectionProbability), Is.All.GreaterThan(0.97));
        Assert.That(
            (radar.Convention!.ClockOffset, camera.Mount.RollDeg, fitted.StatedOdometry!.PositionSigma), Is.EqualTo((0.2, 10, 0.25)));
    }

    [Test]
    public void The_page_draws_each_detection_on_the_car()
    {
        Simulate("exact", [.. Conventions, "sensors.*.noiseScale=0"]);
        folder.Write("none.csv", "time,id,x,y\n1,1,0,0\n1.1,1,0,0\n");
        Cli.Ok("report", folder.PathTo("exact"), "--tracks", folder.PathTo("none.csv"), "--out", folder.PathTo("page.html"));
        string data = File.ReadAllText(folder.PathTo("page.html")).Split("type=\"application/json\">")[1].Split("</script>")[0];
        var scans = JsonNode.Parse(data)!["scans"]!.AsArray().Where(scan => (double)scan!["time"]! == 5).ToList();

        // The car has gone 60 m at 15°.
        Assert.That(scans, Has.Count.EqualTo(3));
        Assert.That(
            scans.Select(scan => scan!["points"]!.AsArray().GetValues<double>()), Is.All.EqualTo(new[] { 77.96, 18.53 }).Within(0.02));
    }

    [TestCase("other.json", 0.5)]
    [TestCase("bare.json", 0.25)]
    public void Another_rig_brings_its_own_odometry_or_keeps_the_recordings(string rig, double sigma)
    {
        folder.Write("other.json", Sensors.Replace("0.25", "0.5", StringComparison.Ordinal));
        folder.Write("bare.json", Sensors.Replace("""
            "odometry": { "positionSigma": 0.25 },
            """, "", StringComparison.Ordinal));

        var opened = RecordingFolder.OpenWith(SharedRig.Open(folder.PathTo(rig)), folder.PathTo("plain"), ReadOptions.Default, []);

        Assert.That(opened.Recording.Rig.Odometry!.PositionSigma, Is.EqualTo(sigma));
    }

    [Test]
    public void A_fault_of_the_ego_is_kept_beside_a_simulated_recording()
    {
        Simulate("jump", """ego.odometry={ "mistakes": { "start": 2, "jump": { "y": 1 } } }""");

        var fault = JsonNode.Parse(File.ReadAllText(folder.PathTo("jump", "injected.json")))!["faults"]![0]!;

        Assert.That($"{fault["sensor"]} {fault["kind"]}", Is.EqualTo("ego pose-jump"));
    }

    private void Simulate(string name, params string[] changes) => Cli.Ok(
        ["simulate", folder.PathTo("drive.json"), "--out", folder.PathTo(name), .. changes.SelectMany(one => new[] { "--set", one })]);

    private void AssertPlain(Rig rig, IEnumerable<Scan> scans)
    {
        static double[] Numbers(IEnumerable<Scan> some) =>
        [
            .. from scan in some.OrderBy(scan => scan.Sensor, StringComparer.Ordinal).ThenBy(scan => scan.Time)
               from item in scan.Detections.ToArray()
               from value in new[] { scan.Time.Seconds, item[0], item[1], item[2], item[3] }
               select value,
        ];

        Assert.That(rig.Sensors.Select(sensor => sensor.Convention), Is.All.Null);
        Assert.That(Numbers(scans), Is.EqualTo(Numbers(RecordingFolder.Open(folder.PathTo("plain")).Recording.Scans)).Within(2e-3));
    }

    private sealed class Spy(Rig rig) : ITracker
    {
        public Rig Rig => rig;

        public List<Scan> Scans { get; } = [];

        public void AddEgo(in EgoState state)
        {
        }

        public void AddScan(in Scan scan) => Scans.Add(scan with { Detections = scan.Detections.ToArray() });

        public void GetTracks(Timestamp time, List<Track> tracks)
        {
        }
    }
}
