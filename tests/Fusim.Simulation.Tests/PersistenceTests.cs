using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>Each effect has a share of 0.6 and a time of 1 s, so its correlation after 0.5 s is 0.6 e^-0.5 = 0.364.</summary>
public class PersistenceTests
{
    private static Persistence Lasting => new() { Time = 1, Share = 0.6 };

    [Test]
    public void A_share_of_the_errors_lasts([Values] NoiseKind noise)
    {
        var sensor = Lidar with { Sigma = new() { X = 0.5 }, Noise = noise, CorrelationTime = 1, CorrelatedShare = 0.6 };

        double[] errors = Watch(sensor, 3000, Parked(20, 0)).Detections().Values(0);

        Assert.That(new[] { errors.Spread(), Correlation(errors[5..], errors[..^5]) }, Is.EqualTo([0.5, 0.364]).Within(0.03));
    }

    [Test]
    public void Misses_come_in_runs_with_the_same_detection_probability()
    {
        var scans = Watch(Lidar with { DetectionProbability = 0.7, MissPersistence = Lasting }, 3000, Parked(20, 0)).Scans();

        double[] hits = [.. scans.Select(scan => (double)scan.Detections.Length)];

        Assert.That(new[] { hits.Average(), Correlation(hits[5..], hits[..^5]) }, Is.EqualTo([0.7, 0.364]).Within(0.03));
    }

    [Test]
    public void A_share_of_the_clutter_stands_on_the_ground()
    {
        var scenario = Watch(Lidar with { ClutterPerScan = 2, ClutterPersistence = Lasting }, 1500) with
        {
            Ego = new() { Start = new() { Speed = 2 } },
        };

        double[][] places =
            [.. scenario.Scans().Select(scan => scan.Detections.ToArray().Select(d => d[0] + (2 * scan.Time.Seconds)).ToArray())];

        var still = places.Zip(places[5..])
            .SelectMany(pair => pair.First.Select(x => pair.Second.Any(later => Math.Abs(later - x) < 1e-6)));
        Assert.That(places.Average(scan => scan.Length), Is.EqualTo(2).Within(0.1));
        Assert.That(still.Share(found => found), Is.EqualTo(0.364).Within(0.03));
    }
}
