using System.Text.RegularExpressions;
using Fusim.Formats;

namespace Fusim.Cli.Tests;

public partial class OwnDataPageTests
{
    [Test]
    public void The_files_on_the_page_give_one_track_of_the_car_ahead()
    {
        using var folder = new TempFolder();
        var blocks = Block().Matches(File.ReadAllText(Repository.PathTo("docs", "own-data.md")));
        foreach (var (name, block) in new[] { "detections.csv", "rig.json", "ego.csv" }.Zip(blocks))
            folder.Write(name, block.Groups[1].Value);

        Assert.That(Cli.Ok("track", folder.Path, "--out", folder.PathTo("out")).Error, Is.Empty);
        Cli.Ok("report", folder.PathTo("out"));

        // At 0.4 s the ego has gone 8 m, and the car is 30.8 m ahead of it and 2 m/s faster.
        var track = TracksCsv.Read(folder.PathTo("out", "tracks.csv"))[^1].Tracks.Single();
        Assert.That(new[] { track.X, track.Y, track.Vx }, Is.EqualTo(new[] { 38.8, 2, 22 }).Within(0.3));
    }

    [GeneratedRegex("```(?:csv|json)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
