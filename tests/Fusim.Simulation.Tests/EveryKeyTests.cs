using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>Checks that reach each key by reflection, so that a new key cannot be left out.</summary>
public class EveryKeyTests
{
    private static readonly double[] Extremes = [0, -1, 1e-300, 1e-9, 1e-3, 0.9999, 60, -180, 360, 1e6, 1e300, double.NaN];

    [Test]
    public void Any_number_gives_a_finite_run_or_a_refusal()
    {
        var scenario = Everything();
        int accepted = 0;
        foreach (var (owner, key) in Keys(scenario).Where(found => Plain(found.Key) == typeof(double) || Plain(found.Key) == typeof(int)))
        {
            object? before = key.GetValue(owner);
            foreach (double value in Extremes)
            {
                key.SetValue(owner, Plain(key) == typeof(int) ? (object)(int)value : value);
                accepted += Runs(scenario, $"{owner.GetType().Name}.{key.Name} = {value}") ? 1 : 0;
            }

            key.SetValue(owner, before);
        }

        Assert.That(accepted, Is.GreaterThan(1000));
    }

    [Test]
    public void Every_key_is_in_the_manual()
    {
        string manual =
            File.ReadAllText(Repository.PathTo("docs", "scenarios.md")) + File.ReadAllText(Repository.PathTo("docs", "sensors.md"))
            + File.ReadAllText(Repository.PathTo("docs", "mistakes.md")) + File.ReadAllText(Repository.PathTo("docs", "files.md"));
        var keys = Keys(Everything() with { Paths = new() { File = "" } })
            .Select(found => found.Key.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
                ?? JsonNamingPolicy.CamelCase.ConvertName(found.Key.Name));
        Assert.That(keys.Distinct().Where(key => !Regex.IsMatch(manual, $"[`.]{key}[`.]")), Is.EqualTo(new[] { "model" }));
    }

    private static Type Plain(PropertyInfo key) => Nullable.GetUnderlyingType(key.PropertyType) ?? key.PropertyType;

    private static IEnumerable<(object Owner, PropertyInfo Key)> Keys(object? owner) => owner switch
    {
        null or string or ValueType => [],
        IEnumerable items => items.Cast<object>().SelectMany(Keys),
        _ => owner.GetType().GetProperties().SelectMany(key => Keys(key.GetValue(owner)).Prepend((owner, key))),
    };

    private static bool Runs(Scenario scenario, string change)
    {
        SimulatedRun run;
        try
        {
            run = Simulator.Run(scenario, 1, truthRateHz: 1);
        }
        catch (SettingException)
        {
            return false;
        }

        double sum = run.Recording.Scans.Take(8).Detections()
            .Sum(item => item[0] + item[1] + (item.Confidence ?? 0) + (item.Shape?.Yaw ?? 0))
            + run.Recording.Ego.Take(8).Sum(state => state.X + state.Yaw + state.Speed + state.YawRate)
            + run.Truth.Take(4).SelectMany(frame => frame.Objects).Sum(item => item.X + item.Y + item.Vx + item.Vy + item.Yaw!.Value);
        Assert.That(double.IsFinite(sum), change);
        return true;
    }

    private static Scenario Everything()
    {
        var radar = Radar with
        {
            RateHz = 1,
            Sigma = new() { Range = 0.1 },
            ClutterPerScan = 1,
            Occlusion = true,
            Confidence = true,
            Point = ReportedPoint.VisibleMiddle,
            NoiseGrowth = new() { Edge = 1 },
            PointError = new(),
            Shape = new() { Outline = OutlineKind.Box },
            DetectionByRange = [new() { Range = 50, Probability = 1 }],
            Bursts = new(),
            MissPersistence = new() { Time = 1 },
            ClutterPersistence = new() { Time = 1, Share = 0.5 },
            Resolution = new(),
            RailGhostProbability = 0.5,
            MountError = new(),
            Mistakes = new(),
            Convention = new(),
            Outages = [new() { Start = 2, End = 2.5 }],
            Faults =
                [.. Enum.GetValues<FaultKind>().Where(kind => kind <= FaultKind.Late)
                    .Select(kind => new SensorFault { Kind = kind, Ramp = 50 })],
        };
        var camera = Camera with { RateHz = 1, ClutterPerScan = 1, Occlusion = true, NoiseGrowth = new() };
        var odometry = new Odometry { Mistakes = new() { Jump = new() } };
        Manoeuvre[] manoeuvres =
        [
            new() { Type = ManoeuvreType.Turn, AngleDeg = 5, Radius = 50 },
            new() { Type = ManoeuvreType.ChangeLane, Offset = 0.5, Distance = 5 },
            new() { Type = ManoeuvreType.Accelerate, Speed = 11 }, new() { Type = ManoeuvreType.Brake },
        ];
        return new()
        {
            Duration = 3,
            StatedOdometry = new(),
            Ego = new() { OnRoad = true, Start = new() { Speed = 10 }, Manoeuvres = manoeuvres, Odometry = odometry },
            Targets = [new() { Id = "a", Waypoints = [At(0, 30, 0), At(1, 35, 1), At(3, 30, 0)] }, Parked(0, 0)],
            Sensors =
            [
                radar, camera with { Mistakes = new() { Lens = new() }, Intrinsics = Camera.Intrinsics! with { Distortion = new() } },
                camera with { Id = "boxes", Shape = new() { Class = true, Outline = OutlineKind.ImageBox } },
                Lidar with { RateHz = 1, Point = ReportedPoint.VisibleBox, Occlusion = true },
                Radar with { Id = "returns", RateHz = 1, Point = ReportedPoint.Outline },
            ],
            Scenery = [new() { OnRoad = true, Y = -3, Length = 9, Every = 90 }, new() { X = 50, Length = 9, Spacing = 3 }],
            Vary = new(),
            Road = new() { OncomingLanes = 1, GuardRails = true, Segments = [new() { Length = 9 }, new() { AngleDeg = 9, Radius = 200 }] },
            Traffic = new() { Vehicles = 3, Oncoming = 1 },
            Crowd = new() { Walkers = 2, X = 20 },
            Obstacles = [new() { X = 20, Y = -9, Length = 5, Width = 5 }],
            Weather = new() { Rain = 1 },
        };
    }
}
