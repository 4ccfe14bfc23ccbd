using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

public class TruthPathsTests
{
    private static readonly Timestamp Unix = new(1_700_000_000_000_000_000);

    private static readonly Scenario Replay = Watch(Lidar, 0) with { Paths = new() { File = "truth.csv" } };

    [Test]
    public void A_runs_truth_replays_as_itself()
    {
        var truth = (Watch(Lidar with { Fov = new() }, 10) with { Traffic = new() { Vehicles = 6, LaneChangesPerMinute = 10 } }).Truth();
        var scenario = TruthPaths.Apply(Replay with { Sensors = [Lidar with { Fov = new() }] }, truth);
        Assert.That(Numbers(scenario.Truth()), Is.EqualTo(Numbers(truth)).Within(1e-9));

        static double[] Numbers(TruthFrame[] frames) =>
            [.. frames.SelectMany(f => f.Objects.OrderBy(o => o.Id))
                .SelectMany(o => new[] { o.X, o.Y, o.Vx, o.Vy, Math.Sin(o.Yaw!.Value), o.Shape!.Length!.Value })];
    }

    [Test]
    public void Bare_positions_get_velocities_and_one_object_can_carry_the_sensors()
    {
        var frames = Enumerable.Range(0, 21)
            .Select(i => new TruthFrame(Unix.AddSeconds(i / 10.0), [Row("host", 0, i), Row("lead", 0, 30 + (2 * i))]));
        var scenario = TruthPaths.Apply(Replay with { Sensors = [Objects], Paths = new() { File = "", EgoId = "host" } }, frames);
        Assert.That(scenario.Duration, Is.EqualTo(2));
        Assert.That(scenario.Scans()[^1].Detections.ToArray().Single().Values(), Is.EqualTo(new[] { 50.0, 0, 10, 0 }).Within(1e-6));
    }

    [Test]
    public void An_ego_file_shares_the_truths_clock()
    {
        TruthFrame[] frames = [new(Unix, [Row("a", 50, 0)]), new(Unix.AddSeconds(1), [Row("a", 50, 0)])];
        EgoState[] ego = [new(Unix.AddSeconds(-1), 0, 0, 0, 10, 0), new(Unix.AddSeconds(1), 20, 0, 0, 10, 0)];
        Assert.That(TruthPaths.Apply(Replay, frames, ego).Detections()[0][0], Is.EqualTo(40).Within(1e-9));
    }

    [Test]
    public void A_parked_car_with_jittery_labels_does_not_spin()
    {
        var frames = Enumerable.Range(0, 50)
            .Select(i => new TruthFrame(Unix.AddSeconds(i / 10.0), [Row("a", 9 + (0.02 * Math.Sin(i)), 0.02 * Math.Cos(2 * i))]));
        Assert.That(TruthPaths.Apply(Replay, frames).Truth().Select(frame => frame.Objects.Single().Yaw), Has.All.Zero);
    }

    [Test]
    public void An_unknown_ego_id_is_named()
    {
        var scenario = Replay with { Paths = new() { File = "", EgoId = "hots" } };
        var error = Assert.Throws<SettingException>(() => TruthPaths.Apply(scenario, [new(Unix, [Row("host", 0, 0)])]))!;
        Assert.That(error.Message, Does.StartWith("paths.egoId").And.Contain("'hots'").And.Contain("host"));
    }

    private static TruthObject Row(string id, double x, double y) => new(id, x, y, double.NaN, double.NaN);
}
