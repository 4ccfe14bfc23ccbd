using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Formats.Tests;

/// <summary>Rates from poses, in rows at 20 Hz.</summary>
public class HeldFixTests
{
    // A circle of 100 m at 20 m/s. Nothing shows the speed until the second fix.
    [TestCase(5)]
    [TestCase(1)]
    [TestCase(3)]
    [TestCase(15)]
    public void A_held_fix_keeps_its_rates(int fixRateHz)
    {
        int RowOfFix(int row) => (int)Math.Ceiling(row * fixRateHz / 20 * 20.0 / fixRateHz);
        static (double, double, double) OnCircle(double yaw) => (100 * Math.Sin(yaw), 100 - (100 * Math.Cos(yaw)), yaw);

        var states = Complete(100, row => OnCircle(0.01 * RowOfFix(row)));

        Assert.That(states[RowOfFix(20)..].Select(state => state.Speed), Is.All.EqualTo(20).Within(0.04));
        Assert.That(states[RowOfFix(20)..].Select(state => state.YawRate), Is.All.EqualTo(0.2).Within(1e-9));
    }

    [Test]
    public void A_stop_between_fresh_poses_shows_at_once_and_so_does_the_start()
    {
        var speeds = Complete(60, row => (Math.Min(row, 10) + Math.Max(row - 50, 0), 0, 0)).Select(state => state.Speed);

        Assert.That(speeds, Is.EqualTo(Enumerable.Range(0, 60).Select(row => row is <= 10 or > 50 ? 20 : 0)).Within(1e-9));
    }

    [Test]
    public void A_stop_between_held_fixes_shows_when_a_fix_is_overdue()
    {
        var states = Complete(80, row => (4 * (Math.Min(row / 4, 3) + Math.Max((row / 4) - 15, 0)), 0, 0));
        double[] speeds = [.. states.Select(state => state.Speed)];

        Assert.That(speeds[4..17].Concat(speeds[64..]), Is.All.EqualTo(20).Within(1e-9));
        Assert.That(speeds[19..64], Is.All.Zero);
    }

    [Test]
    public void A_turn_on_the_spot_has_its_yaw_rate() =>
        Assert.That(Complete(40, row => (0, 0, row * 0.01)).Select(state => state.YawRate), Is.All.EqualTo(0.2).Within(1e-9));

    [Test]
    public void No_rate_depends_on_a_later_row()
    {
        static (double, double, double) Pose(int row) => (row / 4 * (row / 4), 0, 0);

        for (int rows = 2; rows < 20; rows++)
            Assert.That(Complete(rows, Pose), Is.EqualTo(Complete(20, Pose)[..rows]));
    }

    private static EgoState[] Complete(int rows, Func<int, (double X, double Y, double Yaw)> pose) =>
    [
        .. EgoRates.Complete(
            from row in Enumerable.Range(0, rows)
            let at = pose(row)
            select new EgoState(Timestamp.FromSeconds(row / 20.0), at.X, at.Y, at.Yaw, double.NaN, double.NaN)),
    ];
}
