using Fusim.Experiments;
using Fusim.Fusion;
using Fusim.Studies;

namespace Fusim.Acceptance.Tests;

/// <summary>The accuracy that is promised on sensors that see only a part of each vehicle.</summary>
public class BoxTrackingTests
{
    [TestCase("lorries", 1.8)]
    [TestCase("crossroads", 2.0)]
    [Category("Reference")]
    public void Each_vehicle_has_one_honest_track_whether_or_not_the_rig_states_its_points(string name, double limit)
    {
        Scene scene = Scene.Read(Repository.Reference("recordings", name));
        var run = Runner.Run(scene.Recording, scene.Truth);

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Scores.Gospa, Is.AtMost(limit));
        Assert.That(run.Scores.Nees, Is.InRange(1, 4));
        Assert.That(run.Scores.IdSwitches, Is.AtMost(4));
        Assert.That(run.Health.Faults, Is.Empty);
        Assert.That(BoxesExperiment.WithoutPoints(scene).Score().Gospa, Is.AtMost(1.5 * limit));
    }

    [Test]
    public void Nearest_points_give_the_centres([Values("junction", "cut-in")] string name) =>
        Assert.That(Scene.Simulate(name, 1, "sensors.*.point=nearest").Score().Mota, Is.AtLeast(0.85));

    [Test]
    public void The_cluster_front_end_halves_a_point_trackers_error_and_boxes_halve_it_again()
    {
        Scene scene = Scene.Simulate("motorway", 1);
        TrackerOptions ukf = TrackerOptions.Named("ukf-ctrv");

        double clustered = scene.Score(ukf with { Extent = ExtentKind.Cluster }).Gospa;

        Assert.That(clustered, Is.LessThan(scene.Score(ukf).Gospa / 2));
        Assert.That(scene.Score().Gospa, Is.LessThan(clustered / 2));
    }

    [Test]
    public void Late_scans_give_boxes_as_good_as_those_in_order()
    {
        double inOrder = Scene.Simulate("motorway", 2).Score().Gospa;
        Assert.That(Scene.Simulate("motorway", 2, "sensors.lidar.latency=0.08").Score().Gospa, Is.LessThan(1.3 * inOrder));
    }
}
