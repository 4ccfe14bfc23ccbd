using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Fitting;

namespace Fusim.Studies.Tests;

public class RigFitterTests
{
    private static ScenarioSensor Lidar => new()
    {
        Id = "lidar",
        Type = SensorType.Lidar,
        RateHz = 10,
        Mount = new() { Z = 1.9 },
        Fov = new() { Range = 80 },
        Sigma = new() { X = 0.1, Y = 0.1 },
        DetectionProbability = 0.8,
        ClutterPerScan = 3,
    };

    [Test]
    public void How_long_errors_misses_and_clutter_last_is_recovered()
    {
        var fitted = Fit("crowd", 120, Lidar with
        {
            CorrelationTime = 0.8,
            CorrelatedShare = 0.6,
            MissPersistence = new() { Time = 0.5, Share = 0.7 },
            ClutterPersistence = new() { Time = 1.2, Share = 0.5 },
        }, "crowd.walkers=12", "crowd.density=0.005");

        var found = SensorFit.PersistenceOf(fitted).SelectMany(one => new[] { one.Persistence!.Time, one.Persistence.Share });
        Assert.That(found, Is.EqualTo([0.8, 0.6, 0.5, 0.7, 1.2, 0.5]).Within(20).Percent);
        Assert.That(new[] { fitted.Sigma.X, fitted.DetectionProbability, fitted.ClutterPerScan },
            Is.EqualTo([0.1, 0.8, 3]).Within(8).Percent);
    }

    [Test]
    public void Nothing_lasts_where_every_scan_is_new()
    {
        DetectionAtRange[] falling = [new() { Range = 0, Probability = 1 }, new() { Range = 80, Probability = 0.2 }];

        var fitted = Fit("highway", 30, Lidar with { DetectionByRange = falling, ClutterPerScan = 60 });

        Assert.That(SensorFit.PersistenceOf(fitted).Select(one => one.Persistence), Is.All.Null);
        Assert.That(fitted.Occlusion, Is.False);
    }

    [Test]
    public void The_noise_is_found_round_the_point_that_the_rig_states([Values] ReportedPoint point)
    {
        var fitted = Fit("motorway", 20, Lidar with { Point = point, Occlusion = true, ReturnsPerMetre = 0.5 });

        Assert.That((fitted.Point, fitted.Occlusion), Is.EqualTo((point, true)));
        Assert.That(
            new[] { fitted.Sigma.X, fitted.Sigma.Y, fitted.DetectionProbability, fitted.ClutterPerScan },
            Is.EqualTo([0.1, 0.1, 0.8, 3]).Within(12).Percent);
        Assert.That(fitted.ReturnsPerMetre, point == ReportedPoint.Outline ? Is.EqualTo(0.5).Within(0.05) : Is.Null);
    }

    [TestCase("lorries")]
    [TestCase("crossroads")]
    [Category("Reference")]
    public void The_sigmas_of_an_independent_simulators_outline_radars_are_found(string name)
    {
        string folder = Repository.Reference("recordings", name);
        var recording = RecordingFolder.Open(folder).Recording;

        var fits = RigFitter.Fit(recording, new(TruthCsv.Read(Path.Combine(folder, "truth.csv"))), 0, problem => Assert.Fail(problem));

        foreach (var value in fits.Where(fit => fit.Sensor.Type == SensorType.Radar).SelectMany(fit => fit.Values))
            Assert.That(value.Sigma, Is.EqualTo(value.Stated).Within(15).Percent, value.Name);
    }

    /// <summary>The rig that is fitted keeps the sensor's point, but states no sigma.</summary>
    private static ScenarioSensor Fit(string scene, double seconds, ScenarioSensor sensor, params string[] changes)
    {
        var run = Simulator.Run(ScenarioFile.Load(scene, changes) with { Duration = seconds, Sensors = [sensor] }, 1);
        var rig = new Rig { Sensors = [run.Recording.Rig.Sensors[0] with { Sigma = new(), DetectionProbability = null }] };
        return RigFitter.Fit(run.Recording with { Rig = rig }, new(run.Truth), 0, problem => Assert.Fail(problem)).Single().Sensor;
    }
}
