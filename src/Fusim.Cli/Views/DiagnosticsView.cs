using Fusim.Cli.Frame;
using Fusim.Studies.Runs;
using static Fusim.Cli.Frame.Table;

namespace Fusim.Cli.Views;

/// <summary>Residuals, NIS and track lifetimes for each sensor, for people.</summary>
internal static class DiagnosticsView
{
    public static void Show(Diagnostics diagnostics, Terminal terminal)
    {
        if (diagnostics.DroppedScans > 0)
            terminal.Warn($"{diagnostics.DroppedScans} scans were dropped, as repeats or as later than the tracker's history reaches.");

        var sensors = new Table("sensor", "scans", "detections", "matched", "NIS (1 is right)", "tracks", "median life s", "longest s");
        var residuals = new Table("residual", "mean", "RMS", "unit");
        foreach (var (id, sensor) in diagnostics.Sensors)
        {
            string matched = sensor.Detections == 0 || diagnostics.WithoutMatches == true
                ? Figure(null)
                : $"{Figure(100.0 * sensor.Matched / sensor.Detections, 0)}%";
            string[] lives = diagnostics.WithoutMatches == true && sensor.Tracks.Count == 0 ? ["-", "-", "-"] : Cells(sensor.Tracks);
            sensors.Add([id, $"{sensor.Scans}", $"{sensor.Detections}", matched, Figure(sensor.Nis, 2), .. lives]);
            foreach (var (name, residual) in sensor.Residuals)
                residuals.Add($"{id} {name}", Figure(residual.Mean, 4), Figure(residual.Rms, 4), UnitOf(name));
        }

        if (diagnostics.Sensors.Count > 1 || diagnostics.WithoutMatches == true)
            sensors.Add(["all", "", "", "", "", .. Cells(diagnostics.Tracks)]);
        terminal.Show(sensors);
        if (diagnostics.Tracks.Count == 0)
        {
            terminal.Warn("no track was confirmed. Check the sensors' types, mounts, fields of view and sigmas, and the units.");
            return;
        }

        if (diagnostics.WithoutMatches == true)
            return;
        terminal.Line();
        terminal.Show(residuals);
    }

    private static string[] Cells(Lifetimes tracks) =>
        [$"{tracks.Count}", Figure(tracks.MedianLifetime, 1), Figure(tracks.LongestLifetime, 1)];

    private static string UnitOf(string value) => value switch
    {
        "bearing" => "rad",
        "range_rate" or "vx" or "vy" => "m/s",
        "u" or "v" => "px",
        _ => "m",
    };
}
