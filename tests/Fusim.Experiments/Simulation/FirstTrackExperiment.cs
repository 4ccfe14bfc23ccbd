using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>How soon each tracker confirms an object that comes out of hiding.</summary>
internal sealed class FirstTrackExperiment : IExperiment
{
    private const int Seeds = 50;
    private const double RateHz = 100;

    public string Name => "first-track";

    public string Run(Folders folders) => $"""
        # Time from first visibility to a confirmed track

        Milliseconds from the first frame in which any sensor has a line of sight to the object, to the first confirmed track within 2 m
        of it. Frames are {1000 / RateHz} ms apart, and every tracker is given the same scans, for seeds 1 to {Seeds}.
        A tracker can buy a short time by confirming clutter too, so the last column gives its mean false tracks in a frame.

        ## The child, in `child`

        {Table(folders, "child", "child")}

        ## The standing car, in `cut-out`

        {Table(folders, "cut-out", "standing")}
        """;

    private static string Table(Folders folders, string name, string target)
    {
        var scenario = ScenarioFile.Load(Path.Combine(folders.Scenarios, name + ".json"));
        SimulatedRun[] drives = [.. Enumerable.Range(1, Seeds).Select(seed => Simulator.Run(scenario, seed, RateHz).Materialise())];

        string Row(string tracker)
        {
            var options = new RunOptions { Tracker = TrackerOptions.Named(tracker), RateHz = RateHz };
            var runs = drives.Select(drive => Runner.Run(drive, options).Scores).ToList();
            double[] times = [.. runs.Select(run => 1000 * run.Targets[target].TimeToTrack).OfType<double>().Order()];
            string figures = times.Length == 0 ? "| |" : $"{times.Average():F0} | {times[times.Length / 2]:F0} | {times[^1]:F0}";
            return $"| `{tracker}` | {figures} | {Seeds - times.Length} | {runs.Average(run => (double)run.FalseTracks / run.Frames):F3} |";
        }

        return "| tracker | mean | median | worst | runs with no track | false tracks |\n| --- | ---: | ---: | ---: | ---: | ---: |\n"
            + string.Join('\n', TrackerOptions.Names.Select(Row));
    }
}
