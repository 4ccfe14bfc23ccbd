using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class SceneryTests
{
    [Test]
    public void Only_a_radar_sees_posts_and_they_are_not_in_the_truth()
    {
        Reflector[] row = [new() { X = 10, Y = -3, Length = 30, Spacing = 10, Probability = 0.25 }];
        var scenario = Watch(Radar, 200) with { Scenery = row };

        var places = scenario.Detections().Select(seen => (Math.Round(X(seen), 6), Math.Round(Y(seen), 6))).Distinct();

        Assert.That(places, Is.EquivalentTo(new[] { (10.0, -3.0), (20, -3), (30, -3), (40, -3) }));
        Assert.That(scenario.Scans().MeanCount(), Is.EqualTo(1).Within(0.06));
        Assert.That(scenario.Truth()[0].Objects, Is.Empty);
        Assert.That((scenario with { Sensors = [Lidar, Camera, Objects] }).Detections(), Is.Empty);
    }

    [Test]
    public void A_rail_follows_the_bend_and_stands_still()
    {
        var scenario = Watch(Radar, 100) with
        {
            Ego = new() { OnRoad = true, Start = new() { Speed = 20 } },
            Road = new() { Segments = [new() { Length = 1e4 }] },
            Scenery = [new() { OnRoad = true, Y = -3, Length = 50, Every = 50, ReturnsPerMetre = 0.05 }],
        };
        var bent = scenario with { Road = new() { Segments = [new() { AngleDeg = 300, Radius = 400 }] } };

        Assert.That(scenario.Scans().MeanCount(), Is.EqualTo(200 * 0.05).Within(0.3));
        Assert.That(scenario.Detections().Select(seen => seen[2] + (20 * Math.Cos(seen[1]))), Is.All.EqualTo(0).Within(1e-9));
        Assert.That(scenario.Detections().Select(Y), Is.All.EqualTo(-3).Within(1e-9));

        // In the bend, the rail is 403 m from the point 400 m to the ego's left.
        var radii = bent.Scans().Between(45, 55).Detections().Select(seen => double.Hypot(X(seen), Y(seen) - 400));
        Assert.That(radii, Is.Not.Empty.And.All.EqualTo(403).Within(2));
    }

    [Test]
    public void A_bridge_returns_along_the_slant_until_it_leaves_the_beam()
    {
        var scenario = Watch(Radar with { Mount = new() { Z = 0.5 } }, 7) with
        {
            Ego = new() { Start = new() { Speed = 10 } },
            Scenery = [new() { X = 60, Z = 5.5, Probability = 1 }],
        };

        var seen = scenario.Detections();

        // 5 m up is 10° at 28.4 m.
        Assert.That(seen[0].Values(), Is.EqualTo(new[] { double.Hypot(60, 5), 0, -10 * 60 / double.Hypot(60, 5) }).Within(1e-9));
        Assert.That(seen[^1][0], Is.EqualTo(double.Hypot(29, 5)).Within(1e-9));
    }

    [Test]
    public void A_vehicle_hides_the_post_behind_it()
    {
        var scenario = Watch(Radar with { Occlusion = true, DetectionProbability = 0 }, 1, Parked(20, 0)) with
        {
            Scenery = [new() { X = 40, Probability = 1 }, new() { X = 40, Y = 9, Probability = 1 }],
        };

        Assert.That(scenario.Detections().Values(0), Has.Length.EqualTo(11).And.All.EqualTo(41).Within(1e-9));
    }

    private static double X(Fusion.Detection seen) => seen[0] * Math.Cos(seen[1]);

    private static double Y(Fusion.Detection seen) => seen[0] * Math.Sin(seen[1]);
}
