using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class SeriesTests
{
    private static readonly Target Car = Parked(20, -9, "car");

    private static readonly Scenario Scripted = Watch(Lidar with { Sigma = new() { X = 0.1, Y = 0.1 }, ClutterPerScan = 50 }, 3, Car) with
    {
        Ego = new() { Start = new() { Speed = 5 } },
    };

    [Test]
    public void Each_run_of_a_series_equals_the_run_made_alone()
    {
        Scenario[] scenarios =
        [
            Scripted,
            Scripted with { Ego = Scripted.Ego! with { Odometry = new() { SpeedSigma = 0.1, Pose = false } } },
            Scripted with { Sensors = [Lidar with { ClutterPerScan = 256, Mistakes = new() { Frozen = true, Start = 2 } }] },
            Scripted with { Vary = new() { X = 3 } },
            Scripted with { Targets = [Car with { Vary = new() { X = 3 } }] },
            Scripted with { Crowd = new() { Walkers = 5, X = 50 } },
            Scripted with { Ego = new(), Traffic = new() { Vehicles = 12 } },
        ];
        var series = new SeriesSimulator(truthRateHz: 5);
        foreach (var (scenario, seed) in scenarios.SelectMany(scenario => Enumerable.Range(1, 3).Select(seed => (scenario, seed))))
        {
            var (run, alone) = (series.Run(scenario, seed), Simulator.Run(scenario, seed, truthRateHz: 5));
            Assert.That(run.Recording.Scans.Detections(), Is.EqualTo(alone.Recording.Scans.Detections()));
            Assert.That(run.Recording.Ego, Is.EqualTo(alone.Recording.Ego));
            Assert.That(run.Truth.SelectMany(frame => frame.Objects), Is.EqualTo(alone.Truth.SelectMany(frame => frame.Objects)));
            Assert.That(run.Facts.Encounters!.Value, Is.EquivalentTo(alone.Facts.Encounters!.Value));
        }
    }

    [Test]
    public void Runs_of_a_scripted_scenario_share_their_truth()
    {
        var series = new SeriesSimulator(truthRateHz: 10);
        Assert.That(series.Run(Scripted, 1).Truth, Is.SameAs(series.Run(Scripted, 2).Truth));
    }
}
