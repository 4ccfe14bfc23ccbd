using System.Numerics;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class OcclusionTests
{
    // The ray to 0.75 m up at 40 m passes the near car's far end, at 22.25 m, 1.5 m up if the sensor is 2.44 m up.
    [TestCase(0.5, 1)]
    [TestCase(2.4, 1)]
    [TestCase(2.5, 2)]
    public void A_car_hides_the_next_unless_the_sensor_looks_over_it(double height, int seen)
    {
        var scenario = Watch(Lidar with { Occlusion = true, Mount = new() { Z = height } }, 0.01, Parked(20, 0), Parked(42.25, 0));
        Assert.That(scenario.Detections(), Has.Length.EqualTo(seen));
        Assert.That(scenario.Truth()[0].Objects.Select(item => item.Occluded), Is.EqualTo(new[] { false, seen == 1 }));
    }

    [Test]
    public void An_object_is_not_occluded_while_any_sensor_has_a_view()
    {
        var scenario = Watch(Lidar, 0.01, Parked(20, 0), Parked(40, 0)) with { Sensors = [Lidar with { Occlusion = true }, Radar] };
        Assert.That(scenario.Truth()[0].Objects.Select(item => item.Occluded), Has.All.False);
    }

    // The car's rays end at y = -0.72, -0.36, 0, 0.36 and 0.72. The wall stops the first three.
    [Test]
    public void The_visible_middle_moves_when_a_wall_hides_a_part()
    {
        var scenario = Watch(Lidar with { Occlusion = true, Point = ReportedPoint.VisibleMiddle }, 0.01, Parked(42.25, 0)) with
        {
            Obstacles = [new() { X = 20, Y = -4.9, Length = 1, Width = 10 }],
        };
        Assert.That(scenario.Detections().Single().Values(), Is.EqualTo(new[] { 40, 0.54 }).Within(1e-9));
    }

    [Test]
    public void The_bins_agree_with_testing_every_pair([Values(0.5, 1.9, 6)] double height, [Values(15, 90)] double halfSide)
    {
        var random = new Random(5);
        string[] classes = ["car", "truck", "pedestrian", "child"];
        double Coordinate() => ((2 * random.NextDouble()) - 1) * halfSide;
        Target[] targets =
        [
            .. Enumerable.Range(0, (int)halfSide * 2).Select(i =>
                Parked(Coordinate(), Coordinate(), $"{i}", random.Next(360)) with { Class = classes[i % 4] })
                .Where(target => double.Hypot(target.Start!.X, target.Start.Y) > 5.2),
        ];
        var all = Watch(Lidar with { Occlusion = true, Fov = new(), Mount = new() { Z = height } }, 0.01, targets).Truth()[0].Objects;

        bool[] expected =
            [.. all.Select(item => Aims(item).Count(aim => !all.Any(other => other.Id != item.Id && Stops(other, aim, item))) < 2)];
        Assert.That(all.Select(item => item.Occluded), Is.EqualTo(expected));
        Assert.That(expected.Distinct().Count(), Is.EqualTo(2));

        // A ray is lowest over a box where it crosses the outline, or where it ends inside.
        bool Stops(TruthObject box, Complex aim, TruthObject item)
        {
            bool Below(double share) => double.Lerp(height, item.Shape!.Height!.Value / 2, share) < box.Shape!.Height;
            var corners = Corners(box);
            var sides = corners.Select((corner, i) => (From: corner, Way: corners[(i + 1) % 4] - corner)).ToList();
            return (sides.All(side => Cross(side.Way, aim - side.From) > 0) && Below(1)) || sides.Any(side =>
                Cross(side.From, aim) / Cross(aim, side.Way) is >= 0 and <= 1
                && Cross(side.From, side.Way) / Cross(aim, side.Way) is >= 0 and <= 1 and var share && Below(share));
        }
    }

    private static double Cross(Complex a, Complex b) => (Complex.Conjugate(a) * b).Imaginary;

    private static Complex[] Corners(TruthObject box) =>
    [
        .. new[] { (1, 1), (-1, 1), (-1, -1), (1, -1) }.Select(sign => new Complex(box.X, box.Y)
            + (new Complex(sign.Item1 * box.Shape!.Length!.Value, sign.Item2 * box.Shape.Width!.Value)
                * Complex.FromPolarCoordinates(0.5, box.Yaw!.Value))),
    ];

    private static IEnumerable<Complex> Aims(TruthObject box)
    {
        var byAzimuth = Corners(box).OrderBy(corner => (corner / new Complex(box.X, box.Y)).Phase).ToList();
        return new[] { 0.1, 0.3, 0.5, 0.7, 0.9 }.Select(share => byAzimuth[0] + ((byAzimuth[3] - byAzimuth[0]) * share));
    }
}
