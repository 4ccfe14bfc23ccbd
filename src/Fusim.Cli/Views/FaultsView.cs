using Fusim.Cli.Frame;
using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Cli.Views;

/// <summary>The faults that a tracker raised, for people.</summary>
internal static class FaultsView
{
    private const int MostFaults = 20;

    public static void Show(HealthReport health, Terminal terminal)
    {
        if (health.Faults.Count > 0)
            terminal.Line();

        // Under --json they are warnings, so that nobody who watches the run misses them.
        Action<string> say = terminal.Json ? terminal.Warn : terminal.Line;
        foreach (var fault in health.Faults.Take(MostFaults))
        {
            string blamed = fault.AmbiguousWith is null
                ? fault.Sensor
                : $"{fault.Sensor} or {fault.AmbiguousWith} (the blame is ambiguous)";
            string cleared = fault.Cleared is { } end ? $", cleared at {Table.Figure(end.Seconds, 1)} s" : "";
            say($"Fault at {Table.Figure(fault.Time.Seconds, 1)} s{cleared}: {blamed}: {JsonFormat.Name(fault.Kind)}. " +
                $"{fault.Evidence} {fault.Action}");
        }

        if (health.Faults.Count > MostFaults)
            say($"... and {health.Faults.Count - MostFaults} more faults in health.json.");
    }
}
