using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class ValidationTests
{
    private static readonly Scenario Good = Watch(Lidar, 10, Parked(20, 0, "car"));

    private static IEnumerable<TestCaseData> Bad()
    {
        static TestCaseData Case(string path, string words, Scenario scenario) =>
            new(scenario, path, words) { TestName = $"{path}: {words}" };
        static Scenario Sensing(ScenarioSensor sensor) => Good with { Sensors = [sensor] };
        static Scenario Through(params Waypoint[] points) => Good with { Targets = [new() { Id = "car", Waypoints = points }] };
        static Scenario Doing(Manoeuvre manoeuvre) => Good with { Ego = new() { Manoeuvres = [manoeuvre] } };

        yield return Case("version", "newer", Good with { Version = 2 });
        yield return Case("duration", "missing", Good with { Duration = 0 });
        yield return Case("duration", "out of range", Good with { Duration = double.NaN });
        yield return Case("duration", "over the limit", Good with { Duration = 1e6, Crowd = new() { Walkers = 50_000 } });
        yield return Case("sensors", "no sensor", Good with { Sensors = [] });
        yield return Case("sensors[1].id", "'lidar' is repeated", Good with { Sensors = [Lidar, Lidar] });
        yield return Case("sensors[0].rateHz", "'lidar'", Sensing(Lidar with { RateHz = 0 }));
        yield return Case("sensors[0].rateHz", "duration x rate", Sensing(Lidar with { RateHz = 1000 }) with { Duration = 1e6 });
        yield return Case("sensors[0].sigma.x", "out of range", Sensing(Lidar with { Sigma = new() { X = -1 } }));
        yield return Case("sensors[0].latency", "milliseconds", Sensing(Lidar with { Latency = 150 }));
        yield return Case("sensors[0].fov.range", "clutter", Sensing(Lidar with { Fov = new(), ClutterPerScan = 1 }));
        yield return Case("sensors[0].pointError.lateral", "least", Sensing(Lidar with { PointError = new() { Lateral = [0.5] } }));
        yield return Case(
            "sensors[0].outages[0].end", "before it starts", Sensing(Lidar with { Outages = [new() { Start = 2, End = 1 }] }));
        yield return Case(
            "sensors[0].faults[0].delay", "takes factor", Sensing(Lidar with { Faults = [new() { Kind = FaultKind.Noisy, Delay = 1 }] }));
        yield return Case("sensors[0].railGhostProbability", "guardRails", Sensing(Radar with { RailGhostProbability = 0.1 }));
        yield return Case("targets", "over the limit", Good with { Crowd = new() { Walkers = 100_000 } });
        yield return Case("targets[0]", "null", Good with { Targets = [null!] });
        yield return Case("targets[0]", "no path", Good with { Targets = [new() { Id = "car" }] });
        yield return Case("targets[1].id", "'a': the id is repeated", Watch(Lidar, 1, Parked(1, 0, "a"), Parked(9, 0, "a")));
        yield return Case("targets[0].id", "crowd", Watch(Lidar, 1, Parked(1, 0, "walker-1")) with { Crowd = new() { Walkers = 1 } });
        yield return Case("targets[0].waypoints[2].time", "'car': 1 does not come after 2", Through(At(0, 0, 0), At(2, 1, 0), At(1, 2, 0)));
        yield return Case("targets[0].waypoints[0].yawDeg", "every waypoint", Through(At(0, 0, 0), At(2, 1, 0, 90)));
        yield return Case("ego.onRoad", "no road", Good with { Ego = new() { OnRoad = true } });
        yield return Case("ego.manoeuvres[0]", "extent is missing", Doing(new() { Type = ManoeuvreType.Cruise }));
        yield return Case("ego.manoeuvres[0]", "standing", Doing(new() { Type = ManoeuvreType.Turn, AngleDeg = 90, Radius = 9 }));
        yield return Case("ego.manoeuvres[0].speed", "needs it", Doing(new() { Type = ManoeuvreType.Accelerate }));
        yield return Case("ego.manoeuvres[0].speed", "use accelerate", Doing(new() { Type = ManoeuvreType.Brake, Speed = 5 }));
        yield return Case("ego.manoeuvres[0].radius", "does not use it", Doing(new() { Type = ManoeuvreType.Brake, Radius = 5 }));
        yield return Case("road.segments[0]", "neither", Good with { Road = new() { Segments = [new() { Radius = 100 }] } });
        yield return Case("traffic.vehicles", "hold 120", Good with { Traffic = new() { Vehicles = 121 } });
        yield return Case("traffic.oncoming", "oncomingLanes", Good with { Traffic = new() { Vehicles = 1, Oncoming = 1 } });
    }

    [TestCaseSource(nameof(Bad))]
    public void A_bad_value_is_refused_by_its_path(Scenario scenario, string path, string words)
    {
        var error = Assert.Throws<SettingException>(scenario.Validate)!;
        Assert.That(error.Path, Is.EqualTo(path));
        Assert.That(error.Problem, Does.Contain(words));
        Assert.That(() => Simulator.Run(scenario, 1), Throws.TypeOf<SettingException>().With.Message.EqualTo(error.Message));
    }
}
