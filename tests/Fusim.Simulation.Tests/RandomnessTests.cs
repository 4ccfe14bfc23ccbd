using Fusim.Fusion;
using Fusim.Simulation.Randomness;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class RandomnessTests
{
    private static readonly ScenarioSensor Noisy =
        Lidar with { Sigma = new() { X = 0.1, Y = 0.1 }, DetectionProbability = 0.8, ClutterPerScan = 1 };

    private static readonly Scenario Busy = Watch(Noisy, 10, Parked(20, -9)) with
    {
        Ego = new(),
        Traffic = new() { Vehicles = 12, LaneChangesPerMinute = 6 },
        Crowd = new() { Walkers = 5, X = 50, Y = -20 },
    };

    // The reference implementation's first outputs for this seed.
    [Test]
    public void The_generator_is_SplitMix64()
    {
        var draws = new Draws(1234567);
        ulong[] expected = [6457827717110365317, 3203168211198807973, 9817491932198370423];
        Assert.That(new[] { draws.Bits(), draws.Bits(), draws.Bits() }, Is.EqualTo(expected));
    }

    [Test]
    public void A_run_is_the_same_every_time_it_is_read_and_another_seed_differs()
    {
        var run = Simulator.Run(Busy, 7);
        var held = run.Materialise();
        Assert.That(run.Recording.Scans.Detections(), Is.EqualTo(held.Recording.Scans.Detections()));
        Assert.That(run.Recording.Ego, Is.EqualTo(held.Recording.Ego));
        Assert.That(run.Truth.SelectMany(frame => frame.Objects), Is.EqualTo(held.Truth.SelectMany(frame => frame.Objects)));
        Assert.That(Busy.Scans(8).Detections().Intersect(held.Recording.Scans.Detections()), Is.Empty);
    }

    [Test]
    public void Adding_a_sensor_leaves_the_others_scans_as_they_were()
    {
        var more = Busy with { Sensors = [Radar with { RateHz = 33, ClutterPerScan = 5, Occlusion = true, Bursts = new() }, Noisy] };
        Assert.That(more.Scans().Where(scan => scan.Sensor == "lidar").Detections(), Is.EqualTo(Busy.Detections()));
    }

    [Test]
    public void Two_like_sensors_have_noise_of_their_own()
    {
        var sensor = Lidar with { Sigma = new() { X = 1 } };
        double[] Errors(string id) => Watch(sensor with { Id = id }, 1000, Parked(20, 0)).Detections().Values(0);
        Assert.That(Correlation(Errors("left"), Errors("right")), Is.Zero.Within(0.04));
    }

    [Test]
    public void An_effect_that_takes_detections_away_changes_no_other()
    {
        ScenarioSensor[] variants =
        [
            Noisy with { DetectionProbability = 0.5 }, Noisy with { Bursts = new() }, Noisy with { Occlusion = true },
            Noisy with { ClutterPerScan = 0 }, Noisy with { Outages = [new() { Start = 2, End = 3 }] },
            Noisy with { Faults = [new() { Kind = FaultKind.Blocked, Ramp = 5 }] },
        ];
        var all = Busy.Detections().ToHashSet();
        foreach (var variant in variants)
            Assert.That(all.IsProperSupersetOf((Busy with { Sensors = [variant] }).Detections()), variant.ToString());
    }

    [Test]
    public void What_adds_detections_changes_no_other()
    {
        Scenario[] variants =
        [
            Busy with { Targets = [Parked(40, -9), .. Busy.Targets] },
            Busy with { Sensors = [Noisy with { RepeatProbability = 0.5, LatencyJitter = 0.3 }] },
            Busy with { Sensors = [Noisy with { Faults = [new() { Kind = FaultKind.Ghosts }] }] },
        ];
        foreach (var variant in variants)
            Assert.That(variant.Detections().ToHashSet().IsProperSupersetOf(Busy.Detections()));
    }

    [Test]
    public void Scans_see_the_same_world_as_the_truth_whatever_their_rates()
    {
        var run = Simulator.Run(Busy with { Sensors = [Lidar with { RateHz = 30 }] }, 3, truthRateHz: 0.1);
        var ego = run.TrueEgo.Last();
        Assert.That(
            run.Recording.Scans.TakeLast(1).Detections().Values(0).Order(),
            Is.EqualTo(run.Truth.Last().Objects.Select(item => item.X - ego.X).Order()).Within(1e-9));
    }
}
