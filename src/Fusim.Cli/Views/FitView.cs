using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Simulation;
using Fusim.Studies.Fitting;

namespace Fusim.Cli.Views;

/// <summary>What <c>fit</c> found.</summary>
internal static class FitView
{
    public static void Show(List<SensorFit> fits, Terminal terminal)
    {
        var sensors = new Table("sensor", "scans", "matches", "detected", "clutter", "latency s", "jitter s", "clock s", "growth", "noise");
        var values = new Table("sensor", "value", "stated sigma", "fitted sigma", "bias");
        var lasting = new Table("sensor", "what lasts", "share", "seconds");
        var ranges = new Table("sensor", "range m", "chances", "detected");
        foreach (var (sensor, scans, matches, errors, bins) in fits.Where(fit => fit.Values.Count > 0))
        {
            sensors.Add(
                sensor.Id, $"{scans}", $"{matches}", Table.Figure(sensor.DetectionProbability), Table.Figure(sensor.ClutterPerScan),
                Table.Figure(sensor.Latency), Table.Figure(sensor.LatencyJitter), Table.Figure(sensor.ClockOffset),
                Table.Figure(sensor.NoiseGrowth?.Range ?? 0, 2), JsonFormat.Name(sensor.Noise));
            foreach (var error in errors)
                values.Add(sensor.Id, error.Name, Table.Figure(error.Stated, 4), Table.Figure(error.Sigma, 4), Table.Figure(error.Bias, 4));
            foreach (var (name, found) in SensorFit.PersistenceOf(sensor))
                lasting.Add(sensor.Id, name, Table.Figure(found?.Share ?? 0, 2), Table.Figure(found?.Time, 2));
            foreach (var bin in bins)
                ranges.Add(sensor.Id, Table.Figure(bin.Range, 1), $"{bin.Chances}", Table.Figure(bin.Probability));
        }

        foreach (var table in new[] { sensors, values, lasting, ranges })
        {
            terminal.Show(table);
            terminal.Line();
        }
    }

    /// <summary>The <c>sensors</c> of a scenario, with zeros spelled out.</summary>
    public static JsonNode Sensors(List<SensorFit> fits) =>
        JsonFormat.ToNode(new Scenario { Sensors = fits.ConvertAll(fit => fit.Sensor) }, ScenarioFile.Type)["sensors"]!.DeepClone();

    /// <summary>By sensor, what the fit rests on and what a scenario has no key for.</summary>
    public static JsonObject Evidence(List<SensorFit> fits) => new(fits.Select(fit => KeyValuePair.Create<string, JsonNode?>(
        fit.Sensor.Id,
        new JsonObject
        {
            ["scans"] = fit.Scans,
            ["matches"] = fit.Matches,
            ["bias"] = new JsonObject(fit.Values.Select(value => KeyValuePair.Create<string, JsonNode?>(value.Name, value.Bias))),
            ["detectionByRange"] = new JsonArray(
                [.. fit.Detection.Select(bin => new JsonObject
                {
                    ["range"] = bin.Range,
                    ["chances"] = bin.Chances,
                    ["probability"] = bin.Probability,
                })]),
        })));
}
