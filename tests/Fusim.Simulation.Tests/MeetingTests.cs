using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>Targets that are timed to meet the ego, whose front is 3.7 m ahead of its origin and 1.8 m wide.</summary>
public class MeetingTests
{
    private static readonly Target Child = new()
    {
        Id = "it",
        Class = "child",
        Start = new() { X = 50, Y = -4, YawDeg = 90 },
        Manoeuvres = [new() { Type = ManoeuvreType.Accelerate, Speed = 1.39, Distance = 1 }],
    };

    [Test]
    public void The_conflict_stays_at_every_speed([Values(20, 45, 80)] double kph, [Values(0, 0.25, 1)] double front)
    {
        var scenario = Scene(new() { Start = new() { SpeedKph = kph } }, Child with { Meet = new() { Front = front } });
        double seconds = (50 - 0.175 - 3.7) / (kph / 3.6);

        var encounter = Simulator.Run(scenario, 1).Facts.Encounters!.Value["it"];

        Assert.That((encounter.Gap, encounter.Time.Seconds), Is.EqualTo((0.0, seconds)).Within(1e-4));
        var child = PlaceAt(scenario, seconds);
        Assert.That((child.X, child.Y), Is.EqualTo((50.0, 1.8 * (front - 0.5))).Within(1e-4));
    }

    [Test]
    public void A_delayed_target_waits_at_its_start()
    {
        var child = PlaceAt(Scene(new() { Start = new() { SpeedKph = 20 } }, Child with { Meet = new() }), 4);
        Assert.That((child.Y, child.Vy), Is.EqualTo((-4.0, 0.0)));
    }

    [Test]
    public void Waypoints_are_delayed_to_meet_a_turning_ego()
    {
        // After a quarter turn of radius 20 m the ego heads north along x = 20, and a car comes from the east along y = 40.
        var ego = new Ego { Start = new() { Speed = 10 }, Manoeuvres = [new() { Type = ManoeuvreType.Turn, AngleDeg = 90, Radius = 20 }] };
        var scenario = Scene(ego, new() { Id = "it", Waypoints = [At(0, 40, 40), At(4, 0, 40)], Meet = new() });
        var run = Simulator.Run(scenario, 1);

        var encounter = run.Facts.Encounters!.Value["it"];

        Assert.That(encounter.Gap, Is.Zero);
        Assert.That(PlaceAt(scenario, encounter.Time.Seconds).X, Is.EqualTo(20).Within(1e-3));
        Assert.That(run.Truth.First().Objects, Is.Empty, "It appears with its first waypoint.");
    }

    [Test]
    public void With_a_time_the_path_is_moved_along_a_bend()
    {
        var ego = new Ego { OnRoad = true, Start = new() { Speed = 15 } };
        var cyclist = new Target { Id = "it", Class = "cyclist", OnRoad = true, Start = new() { Speed = 4 }, Meet = new() { Time = 6 } };
        var scenario = Scene(ego, cyclist) with { Road = new() { Segments = [new() { AngleDeg = 90, Radius = 150 }] } };

        var encounter = Simulator.Run(scenario, 1).Facts.Encounters!.Value["it"];

        Assert.That((encounter.Gap, encounter.Time.Seconds), Is.EqualTo((0.0, 6.0)).Within(1e-3));
    }

    [Test]
    public void A_meeting_that_cannot_happen_is_refused()
    {
        static string Refusal(Ego? ego, Meeting meeting) =>
            Assert.Throws<SettingException>(Scene(ego, Child with { Meet = meeting }).Validate)!.Message;

        Assert.That(
            Refusal(new() { Start = new() { Speed = 2 } }, new()), Does.Contain("targets[0].meet").And.Contain("Lengthen the duration"));
        Assert.That(Refusal(null, new()), Does.Contain("no ego"));
        Assert.That(Refusal(new() { Start = new() { Speed = 10 } }, new() { Front = 50 }), Does.Contain("share of the ego's width"));
    }

    [Test]
    public void The_refusal_of_a_varied_target_gives_its_place_in_the_list()
    {
        var scenario = Scene(new() { Start = new() { Speed = 2 } }, Child with { Meet = new(), Vary = new() { X = 1 } });

        Assert.That(Assert.Throws<SettingException>(scenario.Validate)!.Path, Is.EqualTo("targets[0].meet"));
    }

    // The run ends with the car 70 m ahead. Over that distance the bend takes the road 70² / (2 x 500) = 4.9 m to the right.
    [TestCase(0, 1)]
    [TestCase(4.9, 0)]
    public void On_a_bend_what_is_in_the_egos_lane_is_in_line_and_not_what_is_straight_ahead(double offset, int inLine)
    {
        var car = new Target { Id = "it", OnRoad = true, Start = new() { X = 320, Y = offset } };
        var scenario = Scene(new() { OnRoad = true, Start = new() { X = 200, Speed = 10 } }, car) with
        {
            Duration = 5,
            Road = new() { Segments = [new() { AngleDeg = -90, Radius = 500 }] },
        };

        Assert.That(Simulator.Run(scenario, 1).Facts.Encounters!.Value["it"].InLine, Is.EqualTo(inLine));
    }

    [Test]
    public void A_region_holds_what_no_sensor_sees_and_nothing_beyond_it()
    {
        var ahead = Lidar with { Fov = new() { Range = 100, AzimuthDeg = 60 } };
        var scenario = Watch(ahead, 1, Parked(20, 0, "seen"), Parked(-20, 0, "behind"), Parked(60, 0, "far")) with { Region = 50 };
        Assert.That(
            scenario.Truth()[0].Objects.Select(item => (item.Id, item.Occluded, item.Ignore)),
            Is.EqualTo(new[] { ("seen", false, false), ("behind", false, false) }));
    }

    private static Scenario Scene(Ego? ego, Target target) => Watch(Lidar, 10, target) with { Ego = ego };

    private static TruthObject PlaceAt(Scenario scenario, double seconds) => scenario.Truth(rateHz: 1 / seconds)[1].Objects.Single();
}
