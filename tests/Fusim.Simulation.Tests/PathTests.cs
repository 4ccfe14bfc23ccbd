using Fusim.Simulation.Paths;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class PathTests
{
    private static readonly Road Winding = new()
    {
        Segments = [new() { Length = 20 }, new() { AngleDeg = 70, Radius = 40 }, new() { AngleDeg = -30, Radius = 25 }],
    };

    private static readonly Manoeuvre[] Everything =
    [
        new() { Type = ManoeuvreType.Accelerate, Speed = 15 }, new() { Type = ManoeuvreType.ChangeLane, Offset = 3.5, Speed = 12 },
        new() { Type = ManoeuvreType.Turn, AngleDeg = -80, Radius = 4, Speed = 3 }, new() { Type = ManoeuvreType.Brake },
        new() { Type = ManoeuvreType.Cruise, Duration = 1 }, new() { Type = ManoeuvreType.Turn, AngleDeg = 60, Duration = 4, Speed = -2 },
        new() { Type = ManoeuvreType.ChangeLane, Offset = -1 }, new() { Type = ManoeuvreType.Accelerate, Speed = 5 },
    ];

    private static IEnumerable<TestCaseData> Paths()
    {
        yield return new(new Ego { Start = new() { X = 3, YawDeg = 170, Speed = 5 }, Manoeuvres = Everything }) { TestName = "Manoeuvres" };
        yield return new(
            new Ego { Start = new() { Speed = 5 }, Manoeuvres = Everything, OnRoad = true })
        { TestName = "Manoeuvres on a road" };
        yield return new(new Ego { Start = new() { X = -200, Y = 7, Speed = 12 }, OnRoad = true }) { TestName = "Laps of a road" };
        yield return new(new Ego { Waypoints = [At(2, 0, 0), At(6, 30, 5), At(11, 40, 40), At(20, -20, 45)] }) { TestName = "Waypoints" };
        yield return new(
            new Ego { Waypoints = [At(0, 0, 0), At(5, 20, 3), At(9, 20, 3), At(13, 10, 1), At(18, 0, -9)] })
        { TestName = "A stop" };
        yield return new(new Ego { Waypoints = [At(0, 0, 0), At(8, 20, 10), At(20, -4, -2)] }) { TestName = "Out and back" };
    }

    [TestCaseSource(nameof(Paths))]
    public void Velocity_and_yaw_rate_are_the_derivatives_of_place_and_heading(Ego actor)
    {
        const double Step = 1e-5;
        var path = Build(actor);
        for (double time = 0.0013; time < 30; time += 0.01)
        {
            var (before, now, after, next) = (path.At(time - Step), path.At(time), path.At(time + Step), path.At(time + 0.01));
            Assert.That(
                (((after.Position - before.Position) * (0.5 / Step)) - now.Velocity).Length, Is.LessThan(1e-5), $"velocity at {time}");
            Assert.That(before.Heading.Cross(after.Heading) * (0.5 / Step), Is.EqualTo(now.YawRate).Within(1e-5), $"yaw rate at {time}");
            Assert.That(now.Heading.Cross(now.Velocity), Is.Zero.Within(1e-9), $"slip at {time}");
            Assert.That((next.Position - now.Position).Length, Is.LessThan(0.3), $"jump at {time}");
            Assert.That((next.Velocity - now.Velocity).Length, Is.LessThan(0.5), $"jolt at {time}");
            Assert.That((next.Heading - now.Heading).Length, Is.LessThan(0.05), $"spin at {time}");
        }
    }

    [Test]
    public void Two_waypoints_give_constant_velocity_that_goes_on()
    {
        var path = Build(new Ego { Waypoints = [At(0, 30, 2), At(20, 230, 22)] });
        foreach (double time in new[] { 0, 7, 20, 25 })
            AssertAt(path.At(time), 30 + (10 * time), 2 + time, Math.Atan(0.1), double.Hypot(10, 1));
    }

    // The natural spline through 0, 1, 0 is 1.5 t - 0.5 t^3 on its first half.
    [Test]
    public void Waypoints_are_joined_by_the_natural_spline() =>
        AssertAt(Build(new Ego { Waypoints = [At(0, 0, 0), At(1, 1, 1), At(2, 2, 0)] }).At(0.5), 0.5, 0.6875, Math.Atan(1.125),
            double.Hypot(1, 1.125));

    [Test]
    public void A_car_stands_and_then_reverses_where_a_walker_turns_round()
    {
        var car = new Ego { Waypoints = [At(0, 0, 0), At(4, 0, 10), At(8, 0, 10), At(12, 0, 0)] };
        AssertAt(Build(car).At(6), 0, 10, Math.PI / 2, 0);
        AssertAt(Build(car).At(12), 0, 0, Math.PI / 2, -3.75);
        AssertAt(Build(car with { Class = "pedestrian" }).At(12), 0, 0, -Math.PI / 2, 3.75);
    }

    [Test]
    public void A_given_heading_takes_the_short_way_round() =>
        Assert.That(
            Build(new Ego { Waypoints = [At(0, 0, 0, 170), At(2, -20, 0, -170)] }).At(1).YawRate, Is.EqualTo(Math.PI / 18).Within(1e-12));

    // 20 m, then 10² / (2 x 2) = 25 m of braking.
    [Test]
    public void Braking_stops_where_the_mean_rate_says()
    {
        var path = Drive(10, new() { Type = ManoeuvreType.Cruise, Distance = 20 }, new() { Type = ManoeuvreType.Brake, Acceleration = 2 });
        AssertAt(path.At(7), 45, 0, 0, 0);
        AssertAt(path.At(100), 45, 0, 0, 0);
    }

    [TestCase(90, 10, 20, 20)]
    [TestCase(-90, 10, 20, -20)]
    [TestCase(180, 10, 0, 40)]
    [TestCase(90, -10, -20, -20)]
    public void A_turn_ends_where_its_circular_arc_would(double angleDeg, double speed, double x, double y)
    {
        var path = Drive(speed, new Manoeuvre { Type = ManoeuvreType.Turn, AngleDeg = angleDeg, Radius = 20, Speed = 0 });
        AssertAt(path.At(100), x, y, double.DegreesToRadians(angleDeg), 0);
    }

    [Test]
    public void A_lane_change_ends_parallel() =>
        AssertAt(Drive(10, new Manoeuvre { Type = ManoeuvreType.ChangeLane, Offset = -3.5 }).At(5), 50, -3.5, 0, 10);

    [Test]
    public void An_oval_closes_lap_after_lap()
    {
        var oval = new RoadFrame(new() { Segments = [new() { Length = 300 }, new() { AngleDeg = 180, Radius = 100 }] });
        double lap = 2 * new Curve().AddStraight(300).AddBend(Math.PI, 100).Length;
        Assert.That((oval.At((1000 * lap) + 50).Position - new Vec(50, 0)).Length, Is.LessThan(1e-5));
        Assert.That((oval.At((7.5 * lap) + 50).Position - new Vec(250, 200)).Length, Is.LessThan(1e-5));
    }

    private static IPath Build(Actor actor) => ActorPaths.InWorld(ActorPaths.AsWritten(actor, 0), actor, new(Winding));

    private static IPath Drive(double speed, params Manoeuvre[] manoeuvres) =>
        Build(new Ego { Start = new() { Speed = speed }, Manoeuvres = manoeuvres });

    private static void AssertAt(Movement movement, double x, double y, double yaw, double speed) => Assert.That(
        new[] { movement.Position.X, movement.Position.Y, movement.Heading.X, movement.Heading.Y, movement.Speed },
        Is.EqualTo(new[] { x, y, Math.Cos(yaw), Math.Sin(yaw), speed }).Within(1e-6));
}
