using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Tests;

public class FaultScoringTests
{
    private static readonly InjectedFault Injected = new("camera", FaultKind.Blind, Timestamp.FromSeconds(10), Timestamp.FromSeconds(20));

    [Test]
    public void The_right_alarm_is_caught_and_timed() =>
        Assert.That(Score(At(11.5, "camera", FaultKind.Blind)), Is.EqualTo((1.0, 1.0, 1.5, 0)));

    [Test]
    public void The_wrong_kind_or_a_doubt_is_caught_but_not_rightly_blamed()
    {
        Assert.That(Score(At(12, "camera", FaultKind.Noisy)), Is.EqualTo((1.0, 0.0, 2.0, 0)));
        Assert.That(Score(At(12, "radar", FaultKind.Blind) with { AmbiguousWith = "camera" }), Is.EqualTo((1.0, 0.0, 2.0, 0)));
    }

    [Test]
    public void Blaming_a_healthy_sensor_too_is_a_false_alarm_and_spoils_the_blame() =>
        Assert.That(Score(At(11, "camera", FaultKind.Blind), At(12, "radar", FaultKind.Ghosts)), Is.EqualTo((1.0, 0.0, 1.0, 1)));

    [Test]
    public void Alarms_before_the_fault_or_long_after_it_are_false() =>
        Assert.That(Score(At(9, "camera", FaultKind.Blind), At(24, "camera", FaultKind.Blind)), Is.EqualTo((0.0, 0.0, (double?)null, 2)));

    [Test]
    public void A_healthy_run_has_only_a_count_of_false_alarms()
    {
        var flat = Scorer.Score([], [], new() { InjectedFaults = [], Health = new() { Faults = [At(1, "radar", FaultKind.Late)] } })
            .Flatten();

        Assert.That((flat["faults.caught"], flat["faults.falseAlarms"]), Is.EqualTo((double.NaN, 1.0)));
    }

    [Test]
    public void The_weather_excuses_only_its_own_effect_and_is_never_missed()
    {
        InjectedFault[] injected =
        [
            Injected, new("camera", FaultKind.Noisy, default, null) { Weather = true },
            new("lidar", FaultKind.Ghosts, default, null) { Weather = true },
        ];
        FaultScores Of(params Fault[] raised) =>
            Scorer.Score([], [], new() { InjectedFaults = injected, Health = new() { Faults = raised } }).Faults!;

        var right = Of(At(11, "camera", FaultKind.Blind), At(12, "lidar", FaultKind.Ghosts));
        var wrong = Of(At(12, "camera", FaultKind.Noisy), At(3, "lidar", FaultKind.Misaligned), At(3, "radar", FaultKind.Ghosts));

        Assert.That((right.Caught, right.RightBlame, right.FalseAlarms, right.WeatherAlarms), Is.EqualTo((1.0, 1.0, 0, 1)));
        Assert.That((wrong.Caught, wrong.FalseAlarms, wrong.WeatherAlarms, wrong.Injected.Count), Is.EqualTo((0.0, 2, 1, 1)));
    }

    private static Fault At(double time, string sensor, FaultKind kind) =>
        new() { Sensor = sensor, Kind = kind, Time = Timestamp.FromSeconds(time) };

    private static (double?, double?, double?, int) Score(params Fault[] raised)
    {
        var faults = Scorer.Score([], [], new() { InjectedFaults = [Injected], Health = new() { Faults = raised } }).Faults!;
        return (faults.Caught, faults.RightBlame, faults.TimeToDetect, faults.FalseAlarms);
    }
}
