using System.Text.RegularExpressions;
using Fusim.Experiments;
using Fusim.Experiments.Faults;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Acceptance.Tests;

/// <summary>Short versions of the experiment in results/mistakes.md. The simulator shares no geometry with the tracker.</summary>
public partial class MistakeTests
{
    private static IEnumerable<string> Mistakes => Mistake.All.Select(mistake => mistake.ToString());

    private static IEnumerable<string> EgoMistakes => EgoTrial.All.Where(
        trial => trial.Keys[^1].StartsWith("mistakes", StringComparison.Ordinal))
        .Select(trial => trial.Name);

    [Test]
    [Category("Reference")]
    public void Each_recorded_case_meets_its_limit_and_blames_as_it_should()
    {
        RecordedCase[] cases = [.. RecordedCase.In(Repository.Reference("cases", "recordings"))];

        using var all = Assert.EnterMultipleScope();
        Assert.That(cases, Is.Not.Empty);
        foreach (RecordedCase each in cases)
        {
            RunResult run = each.Run();
            var named = run.Health.Faults.SelectMany(fault => new[] { fault.Sensor, fault.AmbiguousWith }).OfType<string>().Distinct();
            Assert.That(run.Scores.Gospa, Is.AtMost(each.Limit), each.Name);
            Assert.That(string.Join(' ', named), Is.EqualTo(each.Named), each.Name);
        }
    }

    [Test]
    [Category("Long")]
    public void One_mistake_in_one_of_three_sensors_does_no_harm_and_blames_no_other(
        [ValueSource(nameof(Mistakes))] string name, [Values("highway", "junction")] string scenario)
    {
        foreach (int seed in (int[])[2, 3])
        {
            MistakeResult result = Trial(name, scenario, seed);
            Assert.That(result.BlamesHealthy, Is.False, string.Join(", ", result.Faults));
            Assert.That(result.Ratio, Is.AtMost(MistakeResult.MostRatio), $"seed {seed}");
        }
    }

    [TestCase("radar", "velocity=ground", "over the ground")]
    [TestCase("radar", "scale.rangeRate=3.6", "km/h")]
    [TestCase("radar", "scale.bearing=57.2958", "degrees")]
    [TestCase("radar", "frame=ego", "ego's frame")]
    [TestCase("radar", "offset.rangeRate=40", "rangeRate is offset by")]
    [TestCase("radar", "scale.rangeRate=-7", "no simple mistake")]
    [TestCase("lidar", "scale.y=-1", "y has the wrong sign")]
    [TestCase("lidar", "swapAxes=true", "changed places")]
    [TestCase("lidar", "frame=world", "world's frame")]
    public void A_mistake_is_described_and_the_key_that_the_fault_gives_states_it(string sensor, string mistake, string words)
    {
        SimulatedRun drive = Drive("highway", $"sensors.{sensor}.mistakes.{mistake}");
        Fault fault = Runner.Run(drive).Health.Faults.Single();
        Assert.That((fault.Sensor, fault.Kind, fault.AmbiguousWith), Is.EqualTo((sensor, FaultKind.Inconsistent, (string?)null)));
        Assert.That(fault.Evidence, Does.Contain(words));

        Scenario stated = ScenarioFile.Load("highway",
            [$"sensors.{sensor}.convention={ConventionKey().Match(fault.Action).Groups[1].Value}"]);
        RunResult cured = Runner.Run(drive.Recording with { Rig = Simulator.Run(stated, 1).Recording.Rig }, drive.Truth);
        Assert.That(cured.Health.Faults, Is.Empty);
        Assert.That(cured.Scores.Gospa, Is.LessThan(1.2 * Runner.Run(Drive("highway")).Scores.Gospa));
    }

    // In `turn` the cars ahead hardly move against the ego, so a wrong rate takes long to prove, and the tracks are good to a decimetre.
    [Test]
    public void Velocities_in_doubt_are_withheld_before_the_mistake_can_be_named(
        [Values("radar: rate always zero", "radar: rate in km/h", "objects: km/h")] string name) =>
        Assert.That(Trial(name, "turn", 21).Ratio, Is.AtMost(MistakeResult.MostRatio));

    // Scenery stands, so it cannot tell rates over the ground from the same with the wrong sign.
    [Test]
    [Category("Long")]
    public void A_radar_among_scenery_with_wrong_rates_is_named_and_still_helps(
        [Values("velocity=ground", "scale.rangeRate=-1", "scale.rangeRate=3.6", "offset.rangeRate=7")] string mistake)
    {
        SimulatedRun drive = Drive("motorway", $"sensors.front.mistakes.{mistake}");
        TruthFrame[] settled = [.. drive.Truth.Where(frame => frame.Time.Seconds >= MistakeTrial.Settling)];

        RunResult with = Runner.Run(drive.Recording, settled);

        Assert.That(with.Health.Faults.Select(fault => fault.Sensor), Is.Not.Empty.And.All.EqualTo("front"));
        Assert.That(with.Scores.Gospa,
            Is.LessThan(Runner.Run(drive.Recording, settled, new() { Sensors = ["lidar", "left", "right", "camera"] }).Scores.Gospa));
    }

    // At 300 ms, the detections of the oncoming cars fall outside every gate.
    [TestCase("motorway", "lidar", 0.1)]
    [TestCase("town", "front", 0.3)]
    [TestCase("mast", "west", 0.2)]
    public void A_clock_offset_is_found_where_sensors_report_parts_of_objects(string scenario, string sensor, double offset)
    {
        string change = FormattableString.Invariant($"sensors.{sensor}.clockOffset={offset}");

        HealthReport health = Runner.Run(ScenarioFile.Load(scenario, [change])).Health;

        Assert.That(health.Faults.Select(fault => fault.Sensor), Is.Not.Empty.And.All.EqualTo(sensor));
        Assert.That(health.Sensors[sensor].ClockOffset, Is.EqualTo(offset).Within(0.01));
    }

    [Test]
    public void A_turned_radar_is_found_where_sensors_report_parts_of_objects()
    {
        HealthReport health = Runner.Run(Drive("town", "sensors.front.mountError.yawDeg=2")).Health;

        Assert.That(health.Faults.Select(fault => (fault.Sensor, fault.Kind)), Is.EqualTo(new[] { ("front", FaultKind.Misaligned) }));
    }

    [Test]
    public void A_camera_with_one_other_sensor_still_has_its_mistake_named(
        [Values("scale.u=0.7 scale.v=0.7", "scale.u=-1 offset.u=1920")] string keys)
    {
        SimulatedRun drive = Drive("highway", [.. keys.Split(' ').Select(key => $"sensors.camera.mistakes.{key}")]);

        HealthReport health = Runner.Run(drive, new() { Sensors = ["lidar", "camera"] }).Health;

        Assert.That(health.Faults.Where(fault => fault.Kind == FaultKind.Inconsistent).Select(fault => fault.Sensor),
            Is.Not.Empty.And.All.EqualTo("camera"));
    }

    // In this drive a box beside the ego has a wrong velocity for some seconds, and a corner radar's returns keep falling in it.
    [Test]
    public void One_box_with_a_wrong_velocity_does_not_convict_a_radar() =>
        Assert.That(Runner.Run(ScenarioFile.Load("queue"), new() { Seed = 401236 }).Health.Faults, Is.Empty);

    [Test]
    public void A_tracker_of_points_blames_no_sensor_for_reporting_parts_of_objects([Values("ukf-ctrv", "convergence")] string tracker) =>
        Assert.That(Runner.Run(Drive("town"), new() { Tracker = TrackerOptions.Named(tracker) }).Health.Faults, Is.Empty);

    // At first only the LiDAR and the radar see the same vehicle, and either could be the one that is turned.
    [Test]
    public void A_verdict_on_the_word_of_one_sensor_is_taken_back_when_a_third_disagrees()
    {
        MistakeResult result = Trial("lidar: turned far", "cut-in", 20);

        Assert.That(result.Faults.Select(fault => (fault.Sensor, fault.AmbiguousWith, fault.Cleared is null)),
            Is.EqualTo(new (string, string?, bool)[] { ("radar", "lidar", false), ("lidar", null, true) }));
        Assert.That(result.Ratio, Is.AtMost(MistakeResult.MostRatio));
    }

    [Test]
    public void A_fault_clears_when_the_mistake_ends([Values("scale.bearing=-1", "velocity=ground", "frozen=true")] string mistake)
    {
        RunResult run = Runner.Run(Drive("highway", $"sensors.radar.mistakes.{mistake}", "sensors.radar.mistakes.start=2",
            "sensors.radar.mistakes.end=7"));

        Assert.That(run.Health.Faults.Select(fault => fault.Sensor), Is.Not.Empty.And.All.EqualTo("radar"));
        Assert.That(run.Health.Faults.Select(fault => fault.Cleared?.Seconds), Is.All.LessThan(11));
    }

    [TestCase("""intrinsics.distortion={"k1":-0.3,"k2":0.08,"p1":0.01,"p2":-0.005}""")]
    [TestCase("""intrinsics.distortion={"fisheye":true,"k1":-0.04,"k2":0.01}""")]
    [TestCase("mount.rollDeg=20")]
    public void A_stated_lens_or_roll_puts_a_lone_cameras_objects_where_they_are(string key)
    {
        Scores Score(params string[] keys) =>
            Runner.Run(Drive("junction", [.. keys.Select(each => "sensors.camera." + each)]), new() { Sensors = ["camera"] }).Scores;

        (Scores plain, Scores stated) = (Score(), Score(key));

        Assert.That(stated.Rmse.Position, Is.LessThan(1.3 * plain.Rmse.Position!.Value));
        Assert.That(stated.Nees, Is.InRange(1, 4));
    }

    [Test]
    public void A_clock_offset_is_found_within_10_ms(
        [Values("lidar", "radar", "camera")] string sensor, [Values(0.02, 0.3)] double offset) =>
        Assert.That(MistakesExperiment.ClockError("highway", sensor, offset, 1), Is.Zero.Within(0.01));

    [Test]
    public void A_tracker_that_does_not_act_on_faults_still_names_a_mistake()
    {
        SimulatedRun drive = Drive("highway", "sensors.radar.mistakes.scale.rangeRate=-1");

        RunResult passive = Runner.Run(drive, new() { Tracker = new() { Health = new() { Discount = false } } });

        Assert.That(passive.Health.Faults.Select(fault => (fault.Sensor, fault.Kind)), Does.Contain(("radar", FaultKind.Inconsistent)));
        Assert.That(passive.Scores.Gospa, Is.GreaterThan(1.3 * Runner.Run(drive).Scores.Gospa));
    }

    [Test]
    public void A_mistake_of_the_ego_is_put_down_to_the_ego([ValueSource(nameof(EgoMistakes))] string name)
    {
        var (with, without) = EgoTrial.All.Single(trial => trial.Name == name).Run("roundabout", 1);

        Assert.That(with.Health.Faults.Select(fault => fault.Sensor), Is.Not.Empty.And.All.EqualTo("ego"));

        // A wrong yaw shows only as the first bend begins, and has done some harm by then.
        bool isYaw = name.StartsWith("the yaw is", StringComparison.Ordinal);
        Assert.That(with.Scores.Gospa, Is.LessThan((isYaw ? 2 : 1.1) * without.Scores.Gospa));
        Assert.That(with.Scores.IdSwitches, Is.AtMost(without.Scores.IdSwitches + (isYaw ? 2 : 0)));
    }

    [Test]
    public void A_wheel_speed_that_is_a_little_off_is_rescaled_and_is_no_fault([Values(0.98, 1.02)] double scale)
    {
        RunResult run = Runner.Run(Drive("highway", FormattableString.Invariant($"ego.odometry.speedScale={scale}")));

        Assert.That(run.Health.Faults, Is.Empty);
        Assert.That(run.Scores.Gospa, Is.LessThan(1.1 * Runner.Run(Drive("highway")).Scores.Gospa));
    }

    [Test]
    public void A_yaw_that_is_off_by_a_constant_is_named_and_replaced_by_the_course([Values(10, 180)] double degrees)
    {
        SimulatedRun drive = Drive("highway");
        TruthFrame[] settled = [.. drive.Truth.Where(frame => frame.Time.Seconds >= MistakeTrial.Settling)];
        EgoState[] turned = [.. drive.Recording.Ego.Select(state => state with { Yaw = state.Yaw + double.DegreesToRadians(degrees) })];

        RunResult run = Runner.Run(drive.Recording with { Ego = turned }, settled);

        Assert.That(run.Health.Faults.Single(), Has.Property("Sensor").EqualTo("ego").And.Property("Evidence").StartsWith("Its yaw does"));
        Assert.That(run.Scores.Gospa, Is.LessThan(1.2 * Runner.Run(drive.Recording, settled).Scores.Gospa));
    }

    [Test]
    public void The_fault_of_a_negated_speed_clears_when_the_sign_is_right_again() => Assert.That(
        Runner.Run(Drive("highway", "ego.odometry.mistakes.scale.speed=-1", "ego.odometry.mistakes.end=5")).Health.Faults
            .Single(fault => fault.Kind == FaultKind.Inconsistent).Cleared?.Seconds,
        Is.InRange(5, 8));

    [Test]
    public void A_scale_that_the_rig_states_wrongly_is_undone()
    {
        SimulatedRun drive = Drive("highway");
        Rig wrong = Drive("highway", "sensors.radar.convention.scale.rangeRate=3.6").Recording.Rig;

        Fault fault = Runner.Run(drive.Recording with { Rig = wrong }, drive.Truth).Health.Faults.Single();

        Assert.That(fault.Sensor, Is.EqualTo("radar"));
        Assert.That(fault.Evidence, Does.Contain("the scale that the rig states for its rangeRate is wrong"));
    }

    [Test]
    public void Drifting_odometry_and_a_noisy_pose_go_into_the_covariance()
    {
        // One drive is a single draw of the drift, so it takes several.
        Scene[] carPark = [.. Enumerable.Range(1, 8).Select(seed => Scene.Simulate("car-park", seed))];
        var (noisy, _) = EgoTrial.All[^1].Run("highway", 1);

        Assert.That(carPark.Average(drive => drive.Score().Nees), Is.InRange(1, 4));
        Assert.That(carPark.Average(drive => drive.WithRig(sensor => sensor).Score().Nees), Is.InRange(1, 4),
            "with no odometry in the rig");
        Assert.That(noisy.Scores.Nees, Is.InRange(1, 4));
        Assert.That(noisy.Health.Faults, Is.Empty);
    }

    private static MistakeResult Trial(string name, string scenario, int seed) =>
        new MistakeTrial(Mistake.All.Single(each => each.ToString() == name), scenario, seed).Run();

    private static SimulatedRun Drive(string scenario, params string[] keys) =>
        Simulator.Run(ScenarioFile.Load(scenario, keys) with { Duration = 14 }, 1).Materialise();

    [GeneratedRegex("""
        "convention": (\{.*\})
        """)]
    private static partial Regex ConventionKey();
}
