using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>What is reported, and what is not.</summary>
public class DetectionTests
{
    private const double Long = 2000;

    [Test]
    public void Objects_are_detected_at_the_stated_rate_each_apart_from_the_others()
    {
        var scans = Watch(Lidar with { DetectionProbability = 0.6 }, Long, Parked(20, 5), Parked(30, -5)).Scans();
        double[] shares = [.. Enumerable.Range(0, 3).Select(count => scans.Share(scan => scan.Detections.Length == count))];
        Assert.That(shares, Is.EqualTo(new[] { 0.16, 0.48, 0.36 }).Within(0.012));
    }

    [TestCase(10, 0.9)]
    [TestCase(35, 0.75)]
    [TestCase(95, 0.3)]
    public void Detection_probability_follows_its_curve(double range, double expected)
    {
        var lidar = Lidar with { DetectionByRange = [new() { Range = 20, Probability = 0.9 }, new() { Range = 80, Probability = 0.3 }] };
        Assert.That(Watch(lidar, Long, Parked(range, 0)).Scans().MeanCount(), Is.EqualTo(expected).Within(0.012));
    }

    [Test]
    public void Bursts_have_their_share_and_length()
    {
        var lidar = Lidar with { RateHz = 50, Bursts = new() { MeanDuration = 0.5, MeanInterval = 1.5 } };
        bool[] lost = [.. Watch(lidar, 2 * Long, Parked(20, 0)).Scans().Select(scan => scan.Detections.IsEmpty)];
        int bursts = lost.Zip(lost[1..]).Count(pair => !pair.First && pair.Second);
        Assert.That(lost.Share(value => value), Is.EqualTo(0.25).Within(0.02));
        Assert.That(lost.Count(value => value) / 50.0 / bursts, Is.EqualTo(0.5).Within(0.05));
    }

    [Test]
    public void Clutter_is_a_Poisson_count_spread_evenly_over_the_ground()
    {
        var scans = Watch(Radar with { ClutterPerScan = 3, Fov = new() { Range = 80, AzimuthDeg = 60 } }, Long).Scans();
        double[] counts = [.. scans.Select(scan => (double)scan.Detections.Length)];
        Assert.That(new[] { counts.Average(), counts.Spread() }, Is.EqualTo(new[] { 3, Math.Sqrt(3) }).Within(2).Percent);
        Assert.That(counts.Share(count => count == 0), Is.EqualTo(Math.Exp(-3)).Within(0.005));

        double[] ranges = scans.Detections().Values(0), bearings = scans.Detections().Values(1);
        Assert.That(new[] { ranges.Max(), -bearings.Min(), bearings.Max() },
            Is.EqualTo(new[] { 80, Math.PI / 6, Math.PI / 6 }).Within(0.1).Percent);
        Assert.That(ranges.Share(range => range < 40), Is.EqualTo(0.25).Within(0.01));
        Assert.That(bearings.Share(bearing => bearing > Math.PI / 12), Is.EqualTo(0.25).Within(0.01));
    }

    // The ground in view is a sector of half angle atan(0.96) less the triangle below the image, 4.07 m deep. Of its 7633 m², the
    // triangle to 50 m ahead (v = 584) holds 2384.
    [Test]
    public void A_cameras_clutter_is_even_on_the_ground_not_in_the_image()
    {
        var scans = Watch(Camera with { ClutterPerScan = 2 }, Long).Scans();
        Assert.That(scans.MeanCount(), Is.EqualTo(2).Within(2).Percent);
        Assert.That(scans.Detections().Values(1).Share(v => v > 584), Is.EqualTo(2384.0 / 7633).Within(0.01));
    }

    [Test]
    public void The_order_in_a_scan_does_not_tell_which_is_real()
    {
        var scans = Watch(Lidar with { ClutterPerScan = 3 }, 500, Parked(20, 0)).Scans().Where(scan => scan.Detections.Length == 4);
        Assert.That(scans.Share(scan => scan.Detections.Span[0][0] == 20), Is.EqualTo(0.25).Within(0.05));
    }

    [Test]
    public void An_objects_sensor_keeps_an_id_until_it_loses_the_object_and_grows_confident()
    {
        var scans = Watch(Objects with { Outages = [new() { Start = 2, End = 2.2 }, new() { Start = 5, End = 7 }] }, 10, Parked(20, 0))
            .Scans();
        Assert.That(scans.Between(0, 5).Detections().Select(item => item.SensorTrack), Has.All.EqualTo(1));
        Assert.That(scans.Between(7, 10).Detections().Select(item => item.SensorTrack), Has.All.EqualTo(2));
        Assert.That(scans.Between(3, 5).Detections().Average(item => item.Confidence), Is.GreaterThan(0.9));

        var clutter = Watch(Objects with { ClutterPerScan = 1 }, 20).Detections();
        Assert.That(clutter.Select(item => item.SensorTrack), Is.Unique);
        Assert.That(clutter.Average(item => item.Confidence), Is.EqualTo(0.3).Within(0.03));
    }

    [TestCase(50, 2, 0, 1)]
    [TestCase(50, 4, 0, 2)]
    [TestCase(53, 2, 0, 2)]
    [TestCase(50, 2, 3, 2)]
    public void A_radar_merges_what_it_cannot_resolve(double x, double y, double speed, int count)
    {
        var other = new Target { Id = "b", Start = new() { X = x, Y = y, Speed = speed } };
        var detections = Watch(Radar with { Resolution = new() }, 0.01, Parked(50, 0), other).Detections();
        Assert.That(detections, Has.Length.EqualTo(count));
        Assert.That(detections.Values(1).Average(), Is.EqualTo(y / 2 / x).Within(1e-3));
    }

    [Test]
    public void A_radar_repeats_an_object_nearby()
    {
        var scans = Watch(Radar with { RepeatProbability = 0.3 }, Long, Parked(50, 0)).Scans();
        Assert.That(scans.MeanCount(), Is.EqualTo(1.3).Within(0.012));
        Assert.That(scans.Detections().Values(0).Max(), Is.EqualTo(51).Within(0.01));
    }

    // The right rail is at y = -2.75, so a car at y = 0.5 that drifts left has an image at y = -6 that drifts right.
    [Test]
    public void A_guard_rail_mirrors_place_and_velocity()
    {
        var car = new Target { Id = "a", Waypoints = [At(0, 40, 0.5), At(1, 60, 1.5)] };
        var scenario = Watch(Objects with { RailGhostProbability = 1 }, 0.01, car) with { Road = new() { GuardRails = true } };
        Assert.That(scenario.Detections().MinBy(item => item[1]).Values(), Is.EqualTo(new[] { 40.0, -6, 20, -1 }).Within(1e-9));
    }

    // Each of these ranges is the reach, at which half are lost.
    [TestCase(SensorType.Camera, 0, 50, false, 35, 0.5)]
    [TestCase(SensorType.Lidar, 0, 50, false, 45, 0.5)]
    [TestCase(SensorType.Radar, 0, 50, true, 90, 1)]
    [TestCase(SensorType.Lidar, 25, null, true, 80, 0.5)]
    [TestCase(SensorType.Camera, 0, null, true, 45, 0.5)]
    public void Weather_shortens_the_reach(SensorType type, double rain, double? visibility, bool night, double range, double expected)
    {
        var scenario = Watch(Camera with { Type = type }, 500, Parked(range, 0)) with
        {
            Weather = new() { Rain = rain, FogVisibility = visibility, Night = night },
        };
        double backscatter = (scenario with { Targets = [] }).Scans().MeanCount();
        Assert.That(scenario.Scans().MeanCount() - backscatter, Is.EqualTo(expected).Within(0.025));
        Assert.That(backscatter, Is.EqualTo(type == SensorType.Lidar ? (rain / 5) + (100 / visibility ?? 0) : 0).Within(0.1));
    }
}
