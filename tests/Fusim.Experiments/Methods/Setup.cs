using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Experiments.Methods;

/// <summary>What the papers' experiments share: their files, and a tracker that can be watched scan by scan.</summary>
internal static class Setup
{
    public static Scenario Scenario(this Folders folders, string name, params IEnumerable<string> changes) =>
        ScenarioFile.Load(Path.Combine(folders.Scenarios, name + ".json"), changes);

    /// <summary>A named tracker or a file in scenarios/trackers, with changes such as <c>gate=3</c>.</summary>
    public static TrackerOptions Tracker(this Folders folders, string name, params IEnumerable<string> changes) =>
        TrackerFile.Open(name, Path.Combine(folders.Scenarios, "trackers"))
            .Bind(changes.Select(change => Override.Parse("tracker." + change)));

    /// <summary>The drives of seeds 1 to <paramref name="seeds"/>.</summary>
    public static SimulatedRun[] Drives(this Scenario scenario, int seeds, double truthRateHz = 10) =>
        [.. Enumerable.Range(1, seeds).Select(seed => Simulator.Run(scenario, seed, truthRateHz).Materialise())];

    /// <summary>Yields each scan just after the tracker has fused it.</summary>
    public static IEnumerable<Scan> Feed(this Tracker tracker, Recording recording, Action<Scan>? before = null)
    {
        using var ego = new EgoFeed(recording.Ego, tracker);
        foreach (Scan scan in recording.Scans)
        {
            ego.Pass(scan);
            before?.Invoke(scan);
            tracker.AddScan(scan);
            yield return scan;
        }
    }

    public static List<Track> TracksAt(this Tracker tracker, Timestamp time)
    {
        var tracks = new List<Track>();
        tracker.GetTracks(time, tracks);
        return tracks;
    }

    /// <summary>A Markdown table. The header and each row are cells between bars; all columns but the first few are figures.</summary>
    public static string Table(string header, IEnumerable<string> rows, int textColumns = 1)
    {
        string rule = string.Join(" | ", header.Split('|').Select((_, column) => column < textColumns ? "---" : "---:"));
        return string.Join('\n', rows.Prepend(rule).Prepend(header).Select(row => $"| {row} |"));
    }
}
