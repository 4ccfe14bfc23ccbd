using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class TimingTests
{
    [Test]
    public void Scans_follow_rate_and_phase_and_truth_follows_its_own_rate()
    {
        var scenario = Watch(Lidar with { RateHz = 4, Phase = 0.1 }, 1);
        Assert.That(scenario.Scans().Select(scan => scan.Time.Seconds), Is.EqualTo(new[] { 0.1, 0.35, 0.6, 0.85 }));
        Assert.That(scenario.Truth(rateHz: 2).Select(frame => frame.Time.Seconds), Is.EqualTo(new[] { 0, 0.5, 1 }));
        Assert.That(Simulator.Run(scenario, 1).Recording.Ego, Is.Empty);
    }

    [Test]
    public void Late_scans_come_in_order_of_arrival_and_the_ego_outlasts_them()
    {
        var scenario = new Scenario { Duration = 200, Ego = new(), Sensors = [Lidar with { Latency = 0.08, LatencyJitter = 0.2 }, Radar] };
        var scans = scenario.Scans();
        Assert.That(scans, Has.Length.EqualTo(2 * 2001));
        Assert.That(scans.Select(scan => scan.Arrival), Is.Ordered);

        var lidar = scans.Where(scan => scan.Sensor == "lidar").ToList();
        double[] delays = [.. lidar.Select(scan => scan.Arrival.SecondsSince(scan.Time))];
        Assert.That(new[] { delays.Min(), delays.Average(), delays.Max() }, Is.EqualTo(new[] { 0.08, 0.18, 0.28 }).Within(0.004));
        Assert.That(lidar.Select(scan => scan.Time), Is.Not.Ordered);
        Assert.That(Simulator.Run(scenario, 1).Recording.Ego.Last().Time, Is.GreaterThanOrEqualTo(scans[^1].Arrival));
    }

    [Test]
    public void A_wrong_clock_changes_the_stamp_but_not_what_is_seen()
    {
        var car = new Target { Id = "a", Start = new() { Speed = 0.1 } };
        var scans = Watch(Lidar with { ClockOffset = 0.03, ClockJitter = 0.005 }, 900, car).Scans();
        double[] errors = [.. scans.Select(scan => scan.Time.Seconds - (scan.Detections.Span[0][0] / 0.1))];
        Assert.That(new[] { errors.Average(), errors.Spread() }, Is.EqualTo(new[] { 0.03, 0.005 }).Within(3).Percent);
        Assert.That(scans.All(scan => scan.Arrival >= scan.Time));
    }

    [Test]
    public void Targets_exist_from_when_they_appear_until_they_leave()
    {
        var byWaypoints = new Target { Id = "a", Waypoints = [At(1, 10, 0), At(2, 20, 0)] };
        var byKeys = new Target { Id = "b", Appear = 2, Leave = 3, Start = new() { X = 5, Speed = 2 } };
        var truth = Watch(Lidar, 4, byKeys, byWaypoints).Truth(rateHz: 1);
        Assert.That(truth.Select(frame => string.Concat(frame.Objects.Select(item => $"{item.Id}{item.X}"))),
            Is.EqualTo(new[] { "", "a10", "a20b5", "b7", "" }));
    }

    [Test]
    public void Without_a_pose_the_truth_is_in_the_frame_of_the_egos_start()
    {
        var ego = new Ego { Start = new() { X = 100, Y = 50, YawDeg = 90, Speed = 10 }, Odometry = new() { Pose = false } };
        var run = Simulator.Run(Watch(Lidar, 1, Parked(97, 80, yawDeg: 90)) with { Ego = ego }, 1);
        var car = run.Truth.Last().Objects.Single();
        Assert.That(run.Recording.Ego.Select(state => state.HasPose), Has.All.False);
        Assert.That(new[] { car.X, car.Y, car.Yaw, run.TrueEgo.Last().X }, Is.EqualTo(new[] { 30.0, 3, 0, 10 }).Within(1e-9));
    }

    [Test]
    public void A_long_run_is_simulated_only_as_far_as_it_is_read()
    {
        var model = new Counting();
        var sensor = Lidar with { Type = Fusion.SensorType.Custom, Model = model };
        Assert.That(Simulator.Run(Watch(sensor, 36_000, Parked(20, 0)), 1).Recording.Scans.Take(10).ToList(), Has.Count.EqualTo(10));
        Assert.That(model.Calls, Is.EqualTo(10));
    }

    private sealed class Counting : Fusion.ISensorModel
    {
        public int Calls { get; private set; }

        public IReadOnlyList<double> Sigmas => [1];

        public void Measure(Fusion.Kinematics relative, Span<double> values) => values[0] = ++Calls;
    }
}
