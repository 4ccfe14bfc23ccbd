using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Health;

/// <summary>Compares raised faults with injected ones.</summary>
internal static class FaultScoring
{
    // Evidence is gathered over a window, so the alarm for a short fault may come just after its end.
    private const double GraceSeconds = 3;

    public static FaultScores Score(IReadOnlyList<InjectedFault> injected, IReadOnlyList<Fault> raised)
    {
        var ofWeather = raised.Where(alarm => injected.Any(fault => fault.Weather && Explains(fault, alarm))).ToList();
        var falseAlarms = raised.Where(alarm => !injected.Any(fault => Explains(fault, alarm))).ToList();
        var outcomes = injected.Where(fault => !fault.Weather).Select(fault =>
        {
            // An alarm for the weather has not caught another kind of fault in the same sensor.
            var alarms = raised.Where(alarm => Explains(fault, alarm) && (alarm.Kind == fault.Kind || !ofWeather.Contains(alarm))).ToList();
            return new FaultOutcome
            {
                Sensor = fault.Sensor,
                Kind = fault.Kind,
                Start = fault.Start,
                TimeToDetect = alarms.Min(alarm => (double?)alarm.Time.SecondsSince(fault.Start)),
                RightBlame = alarms.Any(alarm => (alarm.Kind == fault.Kind || fault.Mistake is not null) && alarm.AmbiguousWith is null)
                    && !falseAlarms.Any(alarm => IsDuring(fault, alarm)),
            };
        }).ToList();

        return new FaultScores
        {
            Caught = outcomes.Average(outcome => (double?)(outcome.TimeToDetect is null ? 0 : 1)),
            RightBlame = outcomes.Average(outcome => (double?)(outcome.RightBlame ? 1 : 0)),
            TimeToDetect = outcomes.Average(outcome => outcome.TimeToDetect),
            FalseAlarms = falseAlarms.Count,
            WeatherAlarms = ofWeather.Count,
            Injected = outcomes,
        };
    }

    private static bool Explains(InjectedFault fault, Fault alarm) =>
        (alarm.Sensor == fault.Sensor || alarm.AmbiguousWith == fault.Sensor) && IsDuring(fault, alarm)
        && (alarm.Kind == fault.Kind || !fault.Weather);

    private static bool IsDuring(InjectedFault fault, Fault alarm) =>
        alarm.Time >= fault.Start && (fault.End is not { } end || alarm.Time.SecondsSince(end) <= GraceSeconds);
}
