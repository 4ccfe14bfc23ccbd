using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>key-frames.csv: the times at which tracks are wanted, where they are not evenly spaced.</summary>
internal static class KeyFramesCsv
{
    public const string Name = "key-frames.csv";

    /// <summary>The times in order, each once.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Its unit of time.</param>
    /// <param name="scans">The arrivals of the recording's scans, whose clock it must share.</param>
    public static Timestamp[] Read(string path, ReadOptions options, TimeSurvey scans)
    {
        using var csv = CsvReader.Open(path, ["time"], options);
        var column = csv.Require("time", Quantity.Time);
        Timestamp[] times = [.. csv.Rows(() => csv.Time(column)).Distinct().Order()];
        if (times.Length == 0)
            throw new InputException(path, "there are no rows. List the times at which tracks are wanted, or remove the file.");
        if (scans.Rows > 0 && !Array.Exists(times, time => time >= scans.First && time <= scans.Last.AddSeconds(1)))
        {
            throw new InputException(path, $"its times run from {times[0]} to {times[^1]} s, and none lies among the scans, from " +
                $"{scans.First} to {scans.Last} s. Put both on one clock, in one unit.");
        }

        return times;
    }

    public static void Write(Stream stream, IEnumerable<Timestamp> times)
    {
        using var csv = new CsvWriter(stream, ["time"]);
        foreach (var time in times)
            csv.Add(time).EndRow();
    }
}
