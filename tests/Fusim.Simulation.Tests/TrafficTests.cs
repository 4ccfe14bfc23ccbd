using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class TrafficTests
{
    private static readonly Scenario Highway = Watch(Lidar with { Fov = new() }, 120) with
    {
        Ego = new(),
        Road = new() { OncomingLanes = 2, Segments = [new() { AngleDeg = 40, Radius = 300 }, new() { AngleDeg = -30, Radius = 400 }] },
        Traffic = new() { Vehicles = 20, Oncoming = 6, LaneChangesPerMinute = 4, TruckShare = 0.3 },
    };

    private static IEnumerable<TestCaseData> Kinds()
    {
        var traffic = Highway.Traffic!;
        yield return new(Highway) { TestName = "Free flow" };
        yield return new(Highway with { Traffic = traffic with { Vehicles = 60, Speed = 12, StopAndGoPeriod = 20 } }) { TestName = "Jam" };
        yield return new(
            Highway with { Traffic = traffic with { Vehicles = 38, Reach = 60, SpeedSpread = 0.9 } })
        { TestName = "Full road" };
        yield return new(Highway with { Ego = new() { OnRoad = true, Start = new() { Speed = 40 } } }) { TestName = "Scripted ego" };
    }

    [TestCaseSource(nameof(Kinds))]
    public void Vehicles_never_overlap(Scenario scenario)
    {
        for (int seed = 1; seed <= 4; seed++)
        {
            var run = Simulator.Run(scenario, seed, truthRateHz: 2);
            foreach (var (frame, ego) in run.Truth.Zip(run.TrueEgo.Where((_, row) => row % 25 == 0)))
            {
                var boxes =
                    frame.Objects.Select(o => new GroundBox(o.Id, o.X, o.Y, o.Yaw!.Value, o.Shape!.Length!.Value, o.Shape.Width!.Value));
                Assert.That(
                    GroundBox.Overlaps([.. boxes, new("ego", ego.X, ego.Y, ego.Yaw, 7.4, 1.8)]), Is.Empty, $"seed {seed} at {frame.Time}");
            }
        }
    }

    [Test]
    public void Traffic_stays_around_the_ego_for_an_hour()
    {
        var run = Simulator.Run(Highway with { Duration = 3600 }, 1, truthRateHz: 0.1);
        foreach (var (frame, ego) in run.Truth.Zip(run.TrueEgo.Where((_, row) => row % 500 == 0)))
        {
            Assert.That(frame.Objects, Has.Count.InRange(13, 26));
            Assert.That(frame.Objects.Max(item => double.Hypot(item.X - ego.X, item.Y - ego.Y)), Is.LessThan(190));
            Assert.That(ego.Speed, Is.InRange(15, 30));
        }
    }

    [Test]
    public void Vehicles_and_walkers_move_as_their_velocities_say()
    {
        var frames = (Highway with { Duration = 20, Crowd = new() { Walkers = 10, Density = 0.3 } }).Truth(rateHz: 100);
        var steps = frames.Zip(frames[1..]).SelectMany(pair => pair.First.Objects.Join(pair.Second.Objects, a => a.Id, b => b.Id, (a, b) =>
            double.Hypot(((b.X - a.X) * 100) - ((a.Vx + b.Vx) / 2), ((b.Y - a.Y) * 100) - ((a.Vy + b.Vy) / 2))));
        Assert.That(steps.Max(), Is.LessThan(0.002));
    }

    [Test]
    public void Vehicles_change_lanes_and_oncoming_ones_keep_their_side()
    {
        var rows = (Highway with { Road = new() { OncomingLanes = 2 } }).Truth().SelectMany(frame => frame.Objects).ToList();
        Assert.That(rows.GroupBy(row => row.Id).Count(path => path.Max(row => row.Y) - path.Min(row => row.Y) > 3), Is.GreaterThan(10));
        Assert.That(rows.All(row => row.Vx < 0 ? row.Y is > 12.49 and < 16.01 : row.Y is > -0.01 and < 7.01));
        Assert.That(rows.Count(row => row.Vx < 0) / 1201.0, Is.InRange(5.5, 6));
    }

    [Test]
    public void A_jam_stops_and_goes()
    {
        var jam = Highway with { Traffic = new() { Vehicles = 40, Speed = 8, StopAndGoPeriod = 24 } };
        double[] speeds = [.. Simulator.Run(jam, 1).TrueEgo.Skip(1000).Select(state => state.Speed)];
        Assert.That(speeds.Min(), Is.LessThan(0.01));
        Assert.That(speeds.Max(), Is.GreaterThan(5));
    }

    [Test]
    public void A_dense_crowd_keeps_its_square_and_its_distance()
    {
        var frames = (Watch(Lidar, 20) with { Crowd = new() { Walkers = 500, Density = 1, X = 30 } }).Truth(rateHz: 0.25);
        foreach (var people in frames.Select(frame => frame.Objects))
        {
            double[] nearest = [.. people.Select(a => people.Min(b => a.Id == b.Id ? 9 : double.Hypot(a.X - b.X, a.Y - b.Y)))];
            Assert.That(people, Has.Count.EqualTo(500));
            Assert.That(nearest.Average(), Is.InRange(0.8, 1));
            Assert.That(nearest.Min(), Is.GreaterThan(0.5));
            Assert.That(people.Max(item => Math.Max(Math.Abs(item.X - 30), Math.Abs(item.Y))), Is.LessThan((Math.Sqrt(500) / 2) + 3));
        }

        Assert.That(frames[^1].Objects.Average(item => double.Hypot(item.Vx, item.Vy)), Is.GreaterThan(0.3));
    }
}
