using Fusim.Experiments;
using Fusim.Formats;
using Fusim.Metrics.Kitti;
using Fusim.Studies;

namespace Fusim.Acceptance.Tests;

public class RealDataTests
{
    [Test]
    [Category("Reference")]
    public void Kitti_car_hota_is_at_least_078_on_all_sequences_and_on_those_held_out()
    {
        var counts = new KittiData(Repository.Reference("data", "kitti")).Count();

        Assert.That(KittiData.Sum(counts, KittiData.All).Hota, Is.AtLeast(0.78));
        Assert.That(KittiData.Sum(counts, KittiData.HeldOut).Hota, Is.AtLeast(0.78));
    }

    [Test]
    [Category("Reference")]
    public void Kitti_cars_have_honest_covariances_and_pedestrians_are_tracked()
    {
        var data = new KittiData(Repository.Reference("data", "kitti"));
        var people = new KittiData(Repository.Reference("data", "kitti")) { Classes = [KittiClass.Pedestrian] }.Count();

        Assert.That(data.Nees().Values.Order().Skip(3).Take(2).Average(), Is.InRange(1, 4));
        Assert.That(KittiData.Sum(people, people.Keys).Hota, Is.AtLeast(0.56));
    }

    [Test]
    [Category("Reference")]
    public void On_nuScenes_the_LiDAR_alone_matches_PolyMot_and_radars_sharpen_the_velocity()
    {
        var data = new NuScenesData(Repository.Reference("data", "nuscenes"));
        string[] scenes = [NuScenesData.WithCamera, NuScenesData.WithoutCamera];
        var alone = scenes.Select(scene => data.Track(scene, "default", "lidar")).ToList();
        var fused = scenes.Select(scene => data.Track(scene, "default", "lidar", "radar")).ToList();

        using var all = Assert.EnterMultipleScope();
        Assert.That(NuScenesRun.Amota("car", alone), Is.AtLeast(0.803));
        Assert.That(NuScenesRun.Amota("pedestrian", alone), Is.AtLeast(0.870));
        Assert.That(alone.Zip(fused, NuScenesRun.VelocityErrors).Select(rmse => rmse.Second / rmse.First), Is.All.AtMost(0.7));
        Assert.That(fused.SelectMany(run => run.Result.Health.Faults), Is.Empty);
    }

    [Test]
    [Category("Reference")]
    public void The_healthy_sensors_of_Kitti_raise_no_fault()
    {
        var data = new KittiData(Repository.Reference("data", "kitti"));
        var faults =
            from name in KittiData.All
            from fault in Runner.Run(data.Import(name).Recording, []).Health.Faults
            select $"{name}: {fault.Sensor} {fault.Kind} at {fault.Time} s, {fault.Evidence}";

        Assert.That(faults.ToList(), Is.Empty);
    }

    [Test]
    [Category("Reference")]
    public void Kitti_tracks_do_not_depend_on_later_frames()
    {
        var whole = new KittiData(Repository.Reference("data", "kitti")).Import("0003").Recording;
        var cut = whole with
        {
            Scans = whole.Scans.Where(scan => scan.Time.Seconds <= 7),
            Ego = whole.Ego.Where(state => state.Time.Seconds <= 7),
        };

        var early = Runner.Track(cut).SelectMany(frame => frame.Tracks).ToList();

        Assert.That(early, Has.Count.GreaterThan(100));
        Assert.That(Runner.Track(whole).Where(frame => frame.Time.Seconds <= 7).SelectMany(frame => frame.Tracks), Is.EqualTo(early));
    }

    [TestCase("default")]
    [TestCase("ukf-ctrv")]
    [Category("Reference")]
    public void Udacity_errors_are_within_the_limits_of_the_course_with_one_track(string tracker)
    {
        var result = UdacityExperiment.Track(Repository.Reference("data", "udacity", UdacityExperiment.FileName), tracker);

        using var all = Assert.EnterMultipleScope();
        Assert.That(result.Scores.Rmse.X, Is.AtMost(0.09));
        Assert.That(result.Scores.Rmse.Y, Is.AtMost(0.10));
        Assert.That(result.Scores.Rmse.Vx, Is.AtMost(0.40));
        Assert.That(result.Scores.Rmse.Vy, Is.AtMost(0.30));
        Assert.That(result.Scores.Availability, Is.AtLeast(0.99));
        Assert.That(UdacityExperiment.TrackCount(result), Is.EqualTo(1));
    }

    [TestCase(1)]
    [TestCase(2)]
    public void Fit_recovers_a_simulated_rig_within_a_tenth(int seed)
    {
        var rows = FitRecovery.Run(ScenarioFile.Load("highway"), seed).ToList();

        using var all = Assert.EnterMultipleScope();
        Assert.That(rows, Has.Count.EqualTo(19));
        foreach (var (name, real, fitted) in rows)
            Assert.That(fitted, Is.EqualTo(real).Within(10).Percent, name);
    }
}
