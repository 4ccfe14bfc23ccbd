using Fusim.Fusion;
using Fusim.Simulation;
using Target = Fusim.Simulation.Target;

namespace Fusim.Metrics.Tests;

/// <summary>
/// The ego drives along x at 10 m/s. Its box reaches from 0.8 m behind its origin to 3.7 m ahead, and 0.9 m to each side. Each case is
/// scored with the simulator's encounters, and again from the truth alone, as a recording is.
/// </summary>
[TestFixture(true)]
[TestFixture(false)]
public class SafetyTests(bool simulated)
{
    private static readonly Ego Steady = new() { Start = new() { Speed = 10 } };

    [Test]
    public void Head_on()
    {
        // The bumpers start 100 - 2.25 - 3.7 = 94.05 m apart, and close at 25 m/s.
        var car = Score(Car(x: 100, yawDeg: 180, speed: 15), time => time is >= 1 and (< 2 or >= 2.3));
        AssertFigures(car, closest: 0, range: 69.05, ttc: 69.05 / 25, deceleration: 25 * 25 / (2 * 69.05), loss: 0.3);
    }

    [Test]
    public void Crossing()
    {
        // At 2 s the front is 39.75 - 23.7 = 16.05 m from the walker's side, and the walker 2 - 0.25 - 0.9 m from the ego's.
        var walker = Score(Walker(y: -5), time => time >= 2);
        AssertFigures(walker, closest: 0, range: double.Hypot(16.05, 0.85), ttc: 1.605, deceleration: 100 / (2 * 16.05), loss: 0);
    }

    [Test]
    public void Near_miss()
    {
        // The ego's rear clears the walker at 4.105 s, 1.6925 m aside. The two corners then move apart at (10, -1.5) m/s.
        const double Aside = 1.6925, SpeedSquared = 102.25;
        var walker = Score(Walker(y: -9), time => time >= 2);
        AssertFigures(
            walker, closest: Aside * 10 / Math.Sqrt(SpeedSquared), range: double.Hypot(16.05, 4.85),
            ttc: 2.105 + (Aside * 1.5 / SpeedSquared), deceleration: 0, loss: 0);
    }

    [Test]
    public void A_slower_car_ahead_needs_only_the_difference_in_speed_braked_away()
    {
        var car = Score(Car(x: 25.95, yawDeg: 0, speed: 5), time => time >= 1);
        AssertFigures(car, closest: 0, range: 15, ttc: 3, deceleration: 25.0 / 30, loss: 0);
    }

    [Test]
    public void An_ego_that_stops_short_still_needed_to_brake()
    {
        // It covers 20 m and then 10 m, which leaves 4.05 m to a car whose rear is at 37.75.
        var ego = Steady with
        {
            Manoeuvres = [new() { Type = ManoeuvreType.Cruise, Duration = 2 }, new() { Type = ManoeuvreType.Brake, Duration = 2 }],
        };
        var car = Score(Car(x: 40, yawDeg: 0, speed: 0), time => time >= 1, ego);
        Assert.That(car.ClosestApproach, Is.EqualTo(4.05).Within(1e-6));
        Assert.That(car.DecelerationAtTrack, Is.EqualTo(100 / (2 * 24.05)).Within(1e-3));
    }

    [Test]
    public void A_track_that_comes_after_contact_has_a_negative_time_and_no_deceleration()
    {
        var walker = Score(Walker(y: -5), time => time >= 4);
        Assert.That(walker.TtcAtTrack, Is.EqualTo(3.605 - 4).Within(1e-5));
        Assert.That(walker.DecelerationAtTrack, Is.Null);
    }

    [Test]
    public void An_object_that_is_never_tracked_has_only_its_closest_approach()
    {
        var walker = Score(Walker(y: -5), _ => false);
        Assert.That(new[] { walker.ClosestApproach, walker.TtcAtTrack, walker.RangeAtTrack }, Is.EqualTo(new double?[] { 0, null, null }));
    }

    [Test]
    public void The_egos_box_is_its_own_and_turns_with_it()
    {
        // Heading north, a box of 6 by 2 m about (2, 0.5) has its front at y = 5 and its left side at x = -1.5.
        var ego = new Ego { Length = 6, Width = 2, Centre = new() { X = 2, Y = 0.5 }, Start = new() { YawDeg = 90, Speed = 10 } };
        var post = new Target { Id = "it", Length = 1, Width = 1, Start = new() { X = -3, Y = 30.5 } };
        AssertFigures(Score(post, time => time >= 1, ego), closest: 1, range: double.Hypot(15, 1), ttc: 1.5, deceleration: 0, loss: 0);
    }

    [Test]
    public void A_corner_that_is_clipped_between_two_frames_is_contact()
    {
        // The bullet crosses the ego's width from 3.012 to 3.028 s.
        var bullet = new Target { Id = "it", Length = 0.2, Width = 0.2, Start = new() { X = 32, Y = -377.5, YawDeg = 90, Speed = 125 } };
        var scores = Score(bullet, time => time >= 1);
        Assert.That(scores.ClosestApproach, Is.Zero);
        Assert.That(scores.TtcAtTrack, Is.EqualTo(2.012).Within(1e-5));
    }

    private static Target Car(double x, double yawDeg, double speed) =>
        new() { Id = "it", Start = new() { X = x, YawDeg = yawDeg, Speed = speed } };

    private static Target Walker(double y) =>
        new() { Id = "it", Class = "pedestrian", Start = new() { X = 40, Y = y, YawDeg = 90, Speed = 1.5 } };

    private static void AssertFigures(TargetScores found, double closest, double range, double ttc, double deceleration, double loss) =>
        Assert.That(
            new[] { found.ClosestApproach, found.RangeAtTrack, found.TtcAtTrack, found.DecelerationAtTrack, found.LongestLoss },
            Is.EqualTo(new[] { closest, range, ttc, deceleration, loss }).Within(1e-4));

    private TargetScores Score(Target target, Func<double, bool> isTracked, Ego? ego = null)
    {
        ScenarioSensor lidar = new() { Id = "lidar", Type = SensorType.Lidar, RateHz = 1 };
        var run = Simulator.Run(new() { Duration = 6, Ego = ego ?? Steady, Targets = [target], Sensors = [lidar] }, 1);
        var tracks = run.Truth.Where(frame => isTracked(frame.Time.Seconds))
            .Select(frame => Make.Tracks(frame.Time.Seconds, (1, frame.Objects[0].X, frame.Objects[0].Y)));
        var options = new ScoreOptions { Ego = run.Recording.Ego, EgoBox = run.Facts.EgoBox, Facts = simulated ? run.Facts : null };
        return Scorer.Score(run.Truth, tracks, options).Targets["it"];
    }
}
