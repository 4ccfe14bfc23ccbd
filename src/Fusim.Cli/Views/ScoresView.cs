using Fusim.Cli.Frame;
using Fusim.Metrics;
using static Fusim.Cli.Frame.Table;

namespace Fusim.Cli.Views;

/// <summary>Metrics, for people.</summary>
internal static class ScoresView
{
    private const int MostTargets = 12;
    private const int MostSwitches = 5;

    public static void Show(Scores scores, Terminal terminal)
    {
        foreach (string warning in scores.Warnings)
            terminal.Warn(warning);
        var summary = new Table()
            .Add("GOSPA", Figure(scores.Gospa), $"m; location {Figure(scores.GospaLocalisation)}, " +
                $"missed {Figure(scores.GospaMissed)}, false {Figure(scores.GospaFalse)}")
            .Add("OSPA", Figure(scores.Ospa), "m")
            .Add("HOTA", Figure(scores.Hota), $"detection {Figure(scores.DetA)}, association {Figure(scores.AssA)}")
            .Add("MOTA", Figure(scores.Mota), $"MOTP {Figure(scores.Motp)} m, {scores.Fragmentations} fragmentations")
            .Add("IDF1", Figure(scores.Idf1))
            .Add("NEES", Figure(scores.Nees), "2 is ideal; higher is overconfident, lower too cautious")
            .Add("switches", $"{scores.IdSwitches}", Switches(scores.Switches));
        if (scores.Rmse is { Length: not null, Nearest: not null } box)
        {
            summary.Add("nearest point", Figure(box.Nearest), $"m RMSE; length {Figure(box.Length, 2)} m, " +
                $"width {Figure(box.Width, 2)} m, heading {Figure(box.Heading * 180 / Math.PI, 1)}°");
        }

        if (scores.Faults is { Injected.Count: > 0 } faults)
        {
            summary.Add("faults caught", $"{faults.Injected.Count(fault => fault.TimeToDetect is not null)}",
                $"of {faults.Injected.Count}, after {Figure(faults.TimeToDetect, 1)} s; {faults.FalseAlarms} false alarms");
        }

        if (scores.Faults is { WeatherAlarms: > 0 and var ofWeather })
            summary.Add("weather alarms", $"{ofWeather}", "right, since the weather does degrade those sensors");
        if (scores.Visible is { } visible && visible.Gospa != scores.Gospa)
            summary.Add("visible GOSPA", Figure(visible.Gospa), "m, with hidden objects ignored");
        if (scores.FalseInPath is { } inPath)
            summary.Add("false in path", $"{inPath}", "false tracks where the ego was to drive within 2 s");
        terminal.Show(summary);
        terminal.Line();
        ShowErrors(scores, terminal);
        SafetyView.Show(scores, terminal);
    }

    private static string Switches(IReadOnlyList<IdentitySwitch> switches) => switches.Count == 0
        ? ""
        : $"at {string.Join(", ", switches.Take(MostSwitches).Select(change => $"{change.Time} s ({change.Target})"))}" +
            (switches.Count > MostSwitches ? ", ..." : "");

    private static void ShowErrors(Scores scores, Terminal terminal)
    {
        var table = new Table("RMSE", "position m", "along m", "across m", "speed m/s", "tracked", "first after s");
        table.Add(Row("all", scores.Rmse, scores.Availability, null));
        foreach (var (id, target) in scores.Targets.Take(MostTargets))
            table.Add(Row(id, target.Rmse, target.Availability, target.TimeToTrack));
        terminal.Show(table);
        if (scores.Targets.Count > MostTargets)
            terminal.Line($"... and {scores.Targets.Count - MostTargets} more objects, which --json gives.");
    }

    private static string[] Row(string name, Rmse rmse, double? tracked, double? first) =>
    [
        name, Figure(rmse.Position), Figure(rmse.Longitudinal), Figure(rmse.Lateral), Figure(rmse.Speed),
        tracked is null ? Figure(null) : $"{Figure(100 * tracked, 0)}%", Figure(first, 2),
    ];
}
