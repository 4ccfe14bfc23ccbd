using Fusim.Formats.Udacity;
using Fusim.Fusion;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>The trackers on the log that Udacity's course marks its filters by.</summary>
internal sealed class UdacityExperiment : IExperiment
{
    public const string FileName = "obj_pose-laser-radar-synthetic-input.txt";

    public string Name => "udacity";

    public static RunResult Track(string path, string tracker)
    {
        var (recording, truth) = UdacityFile.Read(path);
        return Runner.Run(recording, truth, new RunOptions { Tracker = TrackerOptions.Named(tracker), RateHz = 20 });
    }

    public static int TrackCount(RunResult result) => result.Tracks.SelectMany(frame => frame.Tracks).DistinctBy(track => track.Id).Count();

    public string Run(Folders folders)
    {
        var rows = TrackerOptions.Names.Select(name =>
        {
            var result = Track(Path.Combine(folders.Reference, "data", "udacity", FileName), name);
            var (rmse, missed) = (result.Scores.Rmse, result.Scores.Missed);
            return $"| `{name}` | {rmse.X:F3} | {rmse.Y:F3} | {rmse.Vx:F3} | {rmse.Vy:F3} | {TrackCount(result)} | {missed} |";
        });

        return $"""
            # Udacity's LiDAR and radar log

            RMSE in metres and metres a second on `{FileName}` (synthetic; from Udacity's self-driving car course, MIT),
            with tracks at 20 Hz. Frames before a track is confirmed count as missed and are not in the RMSE.

            | tracker | x | y | vx | vy | tracks | frames missed of 500 |
            | --- | ---: | ---: | ---: | ---: | ---: | ---: |
            | the course's limit | 0.090 | 0.100 | 0.400 | 0.300 | 1 | |
            {string.Join('\n', rows)}
            """;
    }
}
