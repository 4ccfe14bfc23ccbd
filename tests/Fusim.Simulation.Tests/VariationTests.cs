using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class VariationTests
{
    [Test]
    public void Each_seed_draws_within_the_bounds()
    {
        var car = Parked(20, 0) with { Start = new() { X = 20, Speed = 10 } };
        var vary = new Variation { Pace = 0.2, Y = 2, Size = 0.1, Classes = ["car", "bus"], Presence = 0.8 };
        var scenario = Watch(Lidar, 1, car) with { Vary = vary };

        TruthObject[] drawn = [.. Enumerable.Range(0, 400).SelectMany(seed => scenario.Truth(seed)[0].Objects)];

        Assert.That(drawn, Has.Length.EqualTo(320).Within(25));
        Assert.That(drawn.Share(item => item.Shape!.Class == "bus"), Is.EqualTo(0.5).Within(0.1));
        AssertSpans(drawn.Select(item => item.Vx), 8, 12);
        AssertSpans(drawn.Select(item => item.Y), -2, 2);
        AssertSpans(drawn.Where(item => item.Shape!.Class == "bus").Select(item => item.Shape!.Length!.Value), 10.8, 13.2);
    }

    [Test]
    public void A_varied_velocity_is_still_the_derivative_of_the_position()
    {
        var car = Parked(0, 0) with
        {
            Start = new() { Speed = 8 },
            Manoeuvres = [new() { Type = ManoeuvreType.Turn, AngleDeg = 90, Radius = 12, Speed = 3 }],
            Vary = new() { Time = 1, Pace = 0.5 },
        };

        TruthObject[] path = [.. Watch(Lidar, 5, car).Truth(rateHz: 100).Select(frame => frame.Objects[0])];

        for (int i = 1; i < path.Length - 1; i++)
            Assert.That((path[i + 1].Y - path[i - 1].Y) / 0.02, Is.EqualTo(path[i].Vy).Within(0.02));
    }

    [Test]
    public void Varied_targets_keep_clear_of_each_other()
    {
        // As written, these meet at the origin after 4 s.
        Target east = new() { Id = "east", Start = new() { X = -40, Speed = 10 } };
        Target north = new() { Id = "north", Class = "bus", Start = new() { Y = -40, YawDeg = 90, Speed = 10 } };
        var scenario = Watch(Lidar, 8, east, north) with { Vary = new() { Time = 2 } };

        foreach (var frame in Enumerable.Range(0, 30).SelectMany(seed => scenario.Truth(seed)))
        {
            Assert.That(frame.Objects, Has.Count.EqualTo(2));
            Assert.That(GroundBox.Overlaps(Boxes(frame)), Is.Empty);
        }
    }

    [Test]
    public void Mixed_traffic_has_its_shares_and_lengths_and_never_overlaps()
    {
        var scenario = Watch(Lidar with { Fov = new() }, 2) with
        {
            Ego = new(),
            Traffic = new()
            {
                Vehicles = 40,
                TruckShare = 0.25,
                TruckLength = [7, 17],
                SizeSpread = 0.2,
                ClassShares = new Dictionary<string, double> { ["bus"] = 0.2 },
            },
        };

        TruthFrame[] frames = [.. Enumerable.Range(0, 30).Select(seed => scenario.Truth(seed)[^1])];

        var shapes = frames.SelectMany(frame => frame.Objects).ToLookup(item => item.Shape!.Class!, item => item.Shape!.Length!.Value);
        Assert.That(shapes["bus"].Count(), Is.EqualTo(30 * 40 * 0.75 * 0.2).Within(35));
        AssertSpans(shapes["truck"], 7, 17);
        AssertSpans(shapes["car"], 3.6, 5.4);
        Assert.That(frames.SelectMany(frame => GroundBox.Overlaps(Boxes(frame))), Is.Empty);
    }

    private static List<GroundBox> Boxes(TruthFrame frame) =>
        [.. frame.Objects.Select(o => new GroundBox(o.Id, o.X, o.Y, o.Yaw!.Value, o.Shape!.Length!.Value, o.Shape.Width!.Value))];

    private static void AssertSpans(IEnumerable<double> values, double least, double most) => Assert.That(
        new[] { values.Min(), values.Max() }, Is.EqualTo(new[] { least, most }).Within(0.04 * (most - least)).And.All.InRange(least, most));
}
