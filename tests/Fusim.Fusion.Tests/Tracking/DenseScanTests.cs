using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Tracking;

public class DenseScanTests
{
    [TestCase(SensorType.Lidar, 3000, 0.5, 10)]
    [TestCase(SensorType.Lidar, 3000, 0, 10)]
    [TestCase(SensorType.Radar, 3000, 0.5, 20)]
    [TestCase(SensorType.Lidar, 20_000, 100, 10)]
    [TestCase(SensorType.Radar, 20_000, 100, 20)]
    [TestCase(SensorType.Lidar, 10_000, 100, 10)]
    [TestCase(SensorType.Lidar, 20_000, 500, 1)]
    public void A_point_cloud_is_refused_and_leaves_the_tracks_as_they_were(SensorType type, int count, double side, double rateHz)
    {
        Sensor sensor = Rigs.OfType(type) with { RateHz = rateHz };
        Tracker tracker = new World(sensor) { Duration = 6, Objects = [World.Line(10, 0, 1, 0)] }.Track("default").Tracker;
        List<Track> before = tracker.TracksAt(6);

        Assert.That(
            () => tracker.AddScan(new Scan(sensor.Id, Timestamp.FromSeconds(6.05), Strew(type, count, side, 30))),
            Throws.TypeOf<SettingException>().With.Message.Contains("must be clustered first"));
        Assert.That(tracker.TracksAt(6), Has.Count.EqualTo(1).And.EqualTo(before));
    }

    [Test]
    public void A_cloud_whose_rows_are_sorted_by_object_is_refused()
    {
        Detection[] cloud = [.. Enumerable.Range(0, 1000).SelectMany(i => Strew(SensorType.Lidar, 60, 2, 50 * i))];
        Assert.Throws<SettingException>(() => new Tracker(new Rig { Sensors = [Rigs.Lidar] }).AddScan(new Scan("lidar", default, cloud)));
    }

    [TestCase(SensorType.Lidar, 1, 700, 2, Description = "A detector's boxes before suppression")]
    [TestCase(SensorType.Radar, 40, 60, 6, Description = "Lorries with dozens of returns each")]
    [TestCase(SensorType.Lidar, 1, 2000, 32, Description = "A packed crowd")]
    [TestCase(SensorType.Lidar, 1, 20_000, 630, Description = "A vast and thin crowd")]
    public void Crowded_scans_of_real_objects_are_taken(SensorType type, int groups, int each, double side)
    {
        Sensor sensor = Rigs.OfType(type) with { Fov = new() { Range = 2000 } };
        Detection[] detections = [.. Enumerable.Range(1, groups).SelectMany(group => Strew(type, each, side, 20 * group))];
        var tracker = new Tracker(new Rig { Sensors = [sensor] }, new() { ReportTentative = true });

        tracker.AddScan(new Scan(sensor.Id, default, detections));
        Assert.That(tracker.TracksAt(0), Has.Count.AtLeast(groups));
    }

    /// <summary>Detections strewn over a square that starts so many metres ahead.</summary>
    private static Detection[] Strew(SensorType type, int count, double side, double ahead)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable.Range(0, count).Select(_ => (X: ahead + side * random.NextDouble(), Y: side * random.NextDouble()))
                .Select(at => type == SensorType.Radar
                    ? Detection.Radar(double.Hypot(at.X, at.Y), Math.Atan2(at.Y, at.X), 0)
                    : Detection.Lidar(at.X, at.Y)),
        ];
    }
}
