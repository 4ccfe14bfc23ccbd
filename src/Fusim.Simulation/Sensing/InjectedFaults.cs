using Fusim.Fusion;

namespace Fusim.Simulation.Sensing;

/// <summary>Lists a scenario's faults, mistakes and effects of the weather, so that an alarm for one of them counts as right.</summary>
internal static class InjectedFaults
{
    /// <summary>Seconds. A clock that is nearer than this to the true time is healthy.</summary>
    private const double LeastClockOffset = 0.02;

    /// <summary>Those that begin within the run, in order of start.</summary>
    public static InjectedFault[] Of(Scenario scenario)
    {
        var end = Timestamp.FromSeconds(scenario.Duration);
        var all = scenario.Sensors.SelectMany(Faults).Concat(Mistakes(scenario))
            .Concat(scenario.Sensors.SelectMany(sensor => WeatherEffect.Of(scenario.Weather, sensor.Type).Injected(sensor)));
        return [.. all.Where(fault => fault.Start <= end).OrderBy(fault => fault.Start)];
    }

    private static IEnumerable<InjectedFault> Faults(ScenarioSensor sensor)
    {
        foreach (var fault in sensor.Faults ?? [])
            yield return Entry(sensor.Id, fault.Kind, fault.Start, fault.End);
        foreach (var outage in (sensor.Outages ?? []).Where(outage => outage.End != outage.Start))
            yield return Entry(sensor.Id, FaultKind.Silent, outage.Start, outage.End);
        if (sensor.MountError is { } error && Condition.ShiftOf(error) != default)
            yield return Entry(sensor.Id, FaultKind.Misaligned, error.Start, null);
    }

    private static IEnumerable<InjectedFault> Mistakes(Scenario scenario)
    {
        foreach (var sensor in scenario.Sensors)
        {
            if (Math.Abs(sensor.ClockOffset) >= LeastClockOffset)
                yield return Entry(sensor.Id, FaultKind.ClockOffset, 0, null, ["clockOffset"]);
            if (sensor.Mistakes is { } mistakes && Keys(mistakes) is [_, ..] keys && mistakes.End != mistakes.Start)
                yield return Entry(sensor.Id, KindOf(mistakes), mistakes.Start, mistakes.End, keys);
        }

        if (scenario.Ego?.Odometry?.Mistakes is { } own && Keys(own) is [_, ..] made && own.End != own.Start)
            yield return Entry(InjectedFault.Ego, KindOf(own), own.Start, own.End, made);
    }

    private static FaultKind KindOf(SensorMistakes mistakes) => mistakes.Frozen ? FaultKind.Frozen : FaultKind.Inconsistent;

    private static FaultKind KindOf(EgoMistakes mistakes) =>
        mistakes.Jump is not null ? FaultKind.PoseJump : mistakes.FixRateHz is not null ? FaultKind.Frozen : FaultKind.Inconsistent;

    /// <summary>The key <c>missing</c> is not listed: an absent value is not a wrong one, so no alarm is due.</summary>
    private static string[] Keys(SensorMistakes mistakes) => Made(
    [
        .. Changed("scale", mistakes.Scale, 1), .. Changed("offset", mistakes.Offset, 0),
        ("swapAxes", mistakes.SwapAxes), ("frame", mistakes.Frame != DetectionFrame.Sensor),
        ("velocity", mistakes.Velocity != VelocityMeaning.Relative), ("foldAt", mistakes.FoldAt is not null),
        ("frozen", mistakes.Frozen), ("lens", mistakes.Lens is not null && mistakes.Lens != new Distortion()),
    ]);

    private static string[] Keys(EgoMistakes mistakes) => Made(
    [
        .. Changed("scale", mistakes.Scale, 1), ("fixRateHz", mistakes.FixRateHz is not null), ("unsignedSpeed", mistakes.UnsignedSpeed),
        ("jump", mistakes.Jump is not null && mistakes.Jump != new PoseJump()),
    ]);

    private static IEnumerable<(string, bool)> Changed(string key, IReadOnlyDictionary<string, double>? values, double neutral) =>
        values?.Select(pair => ($"{key}.{pair.Key}", pair.Value != neutral)) ?? [];

    private static string[] Made((string Key, bool IsMade)[] all) => [.. all.Where(one => one.IsMade).Select(one => one.Key)];

    private static InjectedFault Entry(string sensor, FaultKind kind, double start, double? end, string[]? keys = null) =>
        new(sensor, kind, Timestamp.FromSeconds(start), end is { } seconds ? Timestamp.FromSeconds(seconds) : null)
        {
            Mistake = keys is null ? null : string.Join(", ", keys),
        };
}
