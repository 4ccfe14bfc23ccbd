using Fusim.Fusion;
using static Fusim.Simulation.Tests.Scenes;

namespace Fusim.Simulation.Tests;

/// <summary>Every fault here starts at 100 s, has grown fully by 200 s, and ends at 300 s.</summary>
public class FaultTests
{
    [Test]
    public void Silent_loses_scans() => AssertStages(FaultKind.Silent, scans => scans.Length / 2000.0, [1, 0.5, 0, 1], 0.03);

    [Test]
    public void Blind_sends_empty_scans() => AssertStages(FaultKind.Blind, Scenes.MeanCount, [2, 1, 0, 2], 0.06);

    [Test]
    public void Blocked_loses_its_sector_alone()
    {
        AssertStages(FaultKind.Blocked, scans => Share(scans, item => item[0] == 20), [1, 0.5, 0, 1], 0.03);
        AssertStages(FaultKind.Blocked, scans => Share(scans, item => item[0] != 20), [1, 1, 1, 1], 0);
    }

    [Test]
    public void A_blocked_sector_may_lie_across_the_back()
    {
        var lidar = Lidar with { Faults = [new() { Kind = FaultKind.Blocked, FromDeg = 170, ToDeg = 190 }] };
        Assert.That(Watch(lidar, 0.01, Parked(-20, 1), Parked(-20, -1), Parked(-20, -5)).Detections().Values(1), Is.EqualTo(new[] { -5 }));
    }

    // The range shrinks from 100 m to 30 m, and passes the object at 65 m half way.
    [Test]
    public void Range_loss_loses_the_far_objects() => AssertStages(FaultKind.RangeLoss, Scenes.MeanCount, [2, 1.5, 1, 2], 0.002);

    [Test]
    public void Misaligned_turns_the_sensor() => AssertStages(
        FaultKind.Misaligned, scans => Near(scans).Average(item => double.RadiansToDegrees(item[1])), [0, -1.5, -3, 0], 0.01);

    // The mean square of a factor that rises from 1 to 4 is 7.
    [Test]
    public void Noisy_scatters_more() => AssertStages(
        FaultKind.Noisy, scans => Near(scans).Values(0).Spread(), [0.1, 0.1 * Math.Sqrt(7), 0.4, 0.1], 0.02, new() { Range = 0.1 });

    [Test]
    public void Ghosts_add_objects() => AssertStages(FaultKind.Ghosts, Scenes.MeanCount, [2, 5.5, 8, 2], 0.01);

    [Test]
    public void Ghosts_last_for_their_lifetime()
    {
        var ghosts = Watch(Objects with { Faults = [new() { Kind = FaultKind.Ghosts, Lifetime = 2 }] }, 200).Detections();
        Assert.That(ghosts.GroupBy(item => item.SensorTrack).Average(reports => reports.Count()), Is.EqualTo(20).Within(1.5));
    }

    [Test]
    public void Late_delays_the_arrival() =>
        AssertStages(FaultKind.Late, scans => scans.Average(scan => scan.Arrival.SecondsSince(scan.Time)), [0, 0.15, 0.3, 0], 0.001);

    [TestCase(0, 0, new[] { -2, -2, -2, -2, -2 })]
    [TestCase(2, 0, new[] { 0, 0, -2, -2, -2 })]
    [TestCase(1, 2, new[] { 0, 0, -1, -2, -2 })]
    public void A_mount_error_is_constant_sudden_or_drifting(double start, double ramp, int[] expected)
    {
        var lidar = Lidar with { RateHz = 1, MountError = new() { Y = 2, Start = start, Ramp = ramp } };
        Assert.That(Watch(lidar, 4, Parked(20, 0)).Detections().Values(1), Is.EqualTo(expected));
    }

    [Test]
    public void The_run_lists_what_was_injected_and_the_truth_is_unchanged()
    {
        var lidar = Lidar with
        {
            Faults = [new() { Kind = FaultKind.Blind, Start = 5 }, new() { Kind = FaultKind.Noisy, Start = 50 }],
            Outages = [new() { Start = 1, End = 2 }],
            MountError = new() { YawDeg = 1, Start = 3 },
        };
        var run = Simulator.Run(Watch(lidar, 10, Parked(20, 0)), 1);
        (FaultKind, double, double?)[] expected = [(FaultKind.Silent, 1, 2), (FaultKind.Misaligned, 3, null), (FaultKind.Blind, 5, null)];
        Assert.That(run.Faults.Select(fault => (fault.Kind, fault.Start.Seconds, fault.End?.Seconds)), Is.EqualTo(expected));
        Assert.That(run.Recording.Scans.Between(0.85, 2.05).Select(scan => scan.Time.Seconds), Is.EqualTo(new[] { 0.9, 2 }));
        Assert.That(run.Truth.Select(frame => frame.Objects.Count), Has.All.EqualTo(1));
    }

    private static Detection[] Near(Scan[] scans) => [.. scans.Detections().Where(item => item[0] < 40)];

    private static double Share(Scan[] scans, Func<Detection, bool> which) => (double)scans.Detections().Count(which) / scans.Length;

    /// <summary>Checks a figure before the fault, while it grows, at its full size and after it.</summary>
    private static void AssertStages(
        FaultKind kind, Func<Scan[], double> figure, double[] expected, double tolerance, SensorSigma? sigma = null)
    {
        var radar =
            Radar with { RateHz = 20, Sigma = sigma ?? new(), Faults = [new() { Kind = kind, Start = 100, Ramp = 100, End = 300 }] };
        var scans = Watch(radar, 400, Parked(20, 0), Parked(39, 52)).Scans();
        Assert.That(
            Enumerable.Range(0, 4).Select(i => figure(scans.Between(100 * i, 100 * (i + 1)))), Is.EqualTo(expected).Within(tolerance));
    }
}
