using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Fusim.Experiments;

/// <summary>How <c>fusim track</c> and <c>fusim score</c> end on point clouds, and on the densest input that they take.</summary>
internal sealed class DenseExperiment : IExperiment
{
    private const string Rig = """{ "sensors": [{ "id": "lidar", "type": "lidar", "rateHz": 10, "sigma": { "x": 0.1, "y": 0.1 } }] }""";

    private static readonly (int Count, double Side)[] Cases =
        [(3000, 0.5), (1000, 0.5), (700, 0.5), (400, 0.5), (20_000, 100), (10_000, 100), (5000, 100), (2000, 32)];

    public string Name => "dense";

    public string Run(Folders folders)
    {
        var page = new StringBuilder("""
            # Dense input

            Five scans at 10 Hz, each of points strewn anew over a square. `track` takes them as a LiDAR's detections, and `score` as tracks
            against five more such frames. Each command is a process of its own with its heap capped at 1 GB, timed from start to exit.
            [The limits](../docs/files.md#limits) say what is refused.

            | points in a scan | side, m | `track` | seconds | `score` | seconds |
            | --- | --- | --- | --- | --- | --- |

            """);
        var work = Directory.CreateTempSubdirectory("fusim-");
        try
        {
            var random = new Random(1);
            File.WriteAllText(Path.Combine(work.FullName, "rig.json"), Rig);
            foreach (var (count, side) in Cases)
            {
                void Write(string name, string column, Func<int, string> label) => File.WriteAllLines(
                    Path.Combine(work.FullName, name),
                    Enumerable.Range(0, 5 * count).Select(row => FormattableString.Invariant(
                        $"0.{row / count},{label(row % count)},{20 + (side * random.NextDouble()):F4},{side * random.NextDouble():F4}"))
                        .Prepend($"time,{column},x,y"));

                Write("detections.csv", "sensor", _ => "lidar");
                Write("truth.csv", "id", id => $"{id}");
                Write("mine.csv", "id", id => $"{id}");
                string track = Time(work.FullName, "track", ".", "--out", "out");
                string score = Time(work.FullName, "score", "truth.csv", "mine.csv");
                page.AppendLine(CultureInfo.InvariantCulture, $"| {count:N0} | {side} | {track} | {score} |");
            }

            return page.ToString();
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private static string Time(string folder, params string[] command)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Fusim.Cli.dll"), .. command])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x40000000" },
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        string end = process.ExitCode == 0 ? "a result"
            : error.Result.Contains("memory", StringComparison.Ordinal) ? "out of memory"
            : error.Result.Contains("must be clustered", StringComparison.Ordinal) ? "refused"
            : throw new InvalidOperationException(error.Result);
        return FormattableString.Invariant($"{end} | {clock.Elapsed.TotalSeconds:0.0}");
    }
}
