using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Studies;
using static Fusim.Cli.Tests.Ros.Writing.RosMessages;
using Recording = Fusim.Simulation.Recording;

namespace Fusim.Cli.Tests.Ros;

[Category("Reference")]
public class ReferenceBagTests
{
    private const long Offset = 1_700_000_000L * 1_000_000_000;

    [Test]
    public void The_lorries_bag_holds_the_lorries_recording_and_tracks_as_well()
    {
        using var bag = new TestBag();
        string folder = Repository.Reference("recordings", "lorries");
        Assert.That(bag.ImportFrom(Repository.Reference("data", "ros", "lorries.mcap")).Error, Is.Empty);
        var (imported, original) = (bag.Recording, RecordingFolder.Read(folder));

        var stated = original.Rig.Sensors.ToDictionary(sensor => sensor.Id);
        Assert.That(imported.Rig.Sensors.Select(Geometry), Is.EquivalentTo(original.Rig.Sensors.Select(Geometry)));
        Assert.That(Values(imported, Offset), Is.EqualTo(Values(original, 0)).Within(1e-4));

        var sensors = imported.Rig.Sensors.Select(sensor => sensor with
        {
            Sigma = stated[sensor.Id].Sigma,
            Fov = stated[sensor.Id].Fov,
            ReferencePoint = stated[sensor.Id].ReferencePoint,
        });
        var rig = new Rig { Sensors = [.. sensors] };
        var truth = TruthCsv.Read(Path.Combine(folder, "truth.csv"));
        var later = truth.Select(frame => frame with { Time = new Timestamp(frame.Time.Nanoseconds + Offset) }).ToList();
        double expected = Runner.Run(original, truth).Scores.Gospa, found = Runner.Run(imported with { Rig = rig }, later).Scores.Gospa;
        TestContext.Out.WriteLine($"GOSPA {found:0.000} from the bag, {expected:0.000} from the recording");
        Assert.That(found, Is.EqualTo(expected).Within(5).Percent);

        static object Geometry(Sensor sensor) => (sensor.Id, sensor.Type, sensor.RateHz, sensor.Mount, sensor.Intrinsics);
    }

    [Test]
    public void In_the_Autoware_bag_standing_objects_stand()
    {
        using var bag = new TestBag();
        var result = bag.ImportFrom(Repository.Reference("data", "ros", "autoware.db3"), "--json").Json;
        Assert.That(((int)result["scans"]!, (int)result["detections"]!), Is.EqualTo((36, 4589)));
        Cli.Ok("track", bag.Out, "--out", bag.Out);

        // The ego waits at a junction, so an object stands if nearly every scan has it where the last one does.
        var (scans, ego) = (bag.Recording.Scans.Select(scan => scan.Detections.ToArray()).ToList(), bag.Recording.Ego.Last());
        var standing = scans[^1].Where(last => scans.Count(scan => scan.Any(other => Apart(other[0], other[1], last) < 0.3)) >= 34)
            .ToList();
        var (tracks, (sin, cos)) = (TracksCsv.Read(Path.Combine(bag.Out, "tracks.csv"))[^1].Tracks, Math.SinCos(ego.Yaw));
        var speeds = standing.SelectMany(last => tracks.Where(track =>
                Apart(((track.X - ego.X) * cos) + ((track.Y - ego.Y) * sin), ((track.Y - ego.Y) * cos) - ((track.X - ego.X) * sin),
                    last) < 0.5))
            .Select(track => double.Hypot(track.Vx, track.Vy)).Order().ToList();
        TestContext.Out.WriteLine(
            $"{standing.Count} stand; {speeds.Count} tracks, median {speeds[speeds.Count / 2]:0.00}, most {speeds[^1]:0.00} m/s");
        Assert.That(speeds, Has.Count.GreaterThanOrEqualTo(Math.Max(10, 0.9 * standing.Count)));
        Assert.That(speeds[speeds.Count / 2], Is.LessThan(0.1));
        Assert.That(speeds, Has.All.LessThan(0.5));

        static double Apart(double x, double y, Detection other) => double.Hypot(x - other[0], y - other[1]);
    }

    [Test]
    public void The_published_definitions_agree_with_ours()
    {
        using var bag = TestBag.OfDrive(2).Add("/a", 1000, AutowareTrack(1000, "odom", [9, 1, 0], 30, 2))
            .Add("/b", 1000, AutowareCluster(1000, "lidar", [9, 1, 0], (0, 0), (1, 0), (1, 2)))
            .Add("/c", 1000, Objects(1000, "lidar", Car(4, 9, 1, 2, 3)))
            .Add("/d", 1000, RadarTrack(1000, "radar", [9, 1, 0], [1, 2, 0], [1, 0, 0, 2, 0, 3]))
            .Add("/fix", 1000, Fix(1000, 48, 11));
        bag.Import();
        string ours = bag.Imported();
        bag.Import("--definitions", Repository.Reference("data", "ros", "msg"));
        Assert.That(bag.Imported(), Is.EqualTo(ours));
    }

    [Test]
    public void A_bag_with_no_objects_is_refused_with_the_types_that_are_read()
    {
        using var bag = new TestBag();
        Assert.That(bag.Refusal(Repository.Reference("data", "ros", "talker")),
            Does.Contain("/topic (std_msgs/String").And.Contain("radar_msgs/RadarScan").And.Contain("derived_object_msgs/ObjectArray"));
    }

    private static double[] Values(Recording recording, long offset) =>
    [
        .. recording.Scans.OrderBy(scan => scan.Sensor, StringComparer.Ordinal).SelectMany(scan => scan.Detections.ToArray()
            .SelectMany(found =>
                new[] { found[0], found[1], found[2], found.Shape?.Length ?? 0, found.Shape?.Yaw ?? 0, found.Shape?.Box?.Top ?? 0 })
            .Append((scan.Time.Nanoseconds - offset) / 1e9).Append((scan.Arrival.Nanoseconds - offset) / 1e9)),
        .. recording.Ego.SelectMany(state => new[] { state.X, state.Y, state.Yaw, state.Speed, state.YawRate }),
    ];
}
