using Fusim.Formats;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Studies;

namespace Fusim.Experiments.Methods;

/// <summary>Every named tracker on the four reference recordings.</summary>
internal sealed class MethodsExperiment : IExperiment
{
    private static readonly string[] Recordings = ["turn", "highway", "junction", "delayed"];

    public string Name => "methods";

    public string Run(Folders folders)
    {
        var rows = from recording in Recordings
                   from tracker in TrackerLibrary.Names
                   let s = Track(Path.Combine(folders.Reference, "recordings", recording), folders.Tracker(tracker)).Scores
                   select $"{recording} | `{tracker}` | {s.Gospa:F3} | {s.Hota:F3} | {s.Rmse.Position:F3} | "
                       + $"{s.Rmse.Velocity:F2} | {s.IdSwitches} | {s.Nees:F1}";
        string delayed = Path.Combine(folders.Reference, "recordings", "delayed");
        var fresh = Track(delayed, folders.Tracker("racing-ekf", "lateScans=as-fresh")).Scores;
        return $"""
            # All trackers on the same scans

            Each named tracker with its own defaults, on four recordings from an independent simulator, which are not part of the
            repository. The defaults were chosen with these recordings among others in view, so they are no blind test.
            The cutoff is 2 m. Lower GOSPA and higher HOTA are better, and a NEES of 2 is consistent.

            A name that ends in `-paper` is the method as its paper describes it. Without that ending, a published method has
            [fusim's additions](../docs/methods/additions.md), so the differences among those five are not those among the papers.

            {Setup.Table("recording | tracker | GOSPA | HOTA | position RMSE, m | velocity RMSE, m/s | identity switches | NEES", rows, 2)}

            Taking scans as fresh, `racing-ekf` has GOSPA {fresh.Gospa:F3} and a position RMSE of {fresh.Rmse.Position:F3} m on `delayed`.
            """;
    }

    public static RunResult Track(string folder, TrackerOptions options) =>
        Runner.Run(RecordingFolder.Read(folder), TruthCsv.Read(Path.Combine(folder, "truth.csv")), new RunOptions { Tracker = options });
}
