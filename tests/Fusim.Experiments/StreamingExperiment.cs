using System.Globalization;
using System.Text;
using Fusim.Formats;
using Fusim.Simulation;

namespace Fusim.Experiments;

/// <summary>The peak memory of <c>fusim track</c> on one hour and on ten, as GNU time reports it.</summary>
internal sealed class StreamingExperiment : IExperiment
{
    private const string Drive = """
        {
          "ego": { "start": { "speed": 20 }, "odometry": { "rateHz": 10 } },
          "targets": [{ "id": "a", "start": { "x": 30, "speed": 20 } }, { "id": "b", "start": { "x": 50, "y": 3.5, "speed": 20 } }],
          "sensors": [
            { "id": "lidar", "type": "lidar", "rateHz": 5, "fov": { "range": 80 }, "sigma": { "x": 0.1, "y": 0.1 }, "clutterPerScan": 0.5 },
            { "id": "radar", "type": "radar", "rateHz": 5, "fov": { "range": 150, "azimuthDeg": 60 }, "latency": 0.12,
              "sigma": { "range": 0.3, "bearing": 0.01, "rangeRate": 0.2 } }
          ]
        }
        """;

    public string Name => "streaming";

    public string Run(Folders folders)
    {
        var page = new StringBuilder("""
            # Memory of fusim track

            Peak resident memory of the whole process, with the default tracker.
            Two cars are followed by a LiDAR and a late radar, each at 5 Hz.

            | rows | one hour | ten hours | ratio |
            | --- | --- | --- | --- |

            """);
        var work = Directory.CreateTempSubdirectory("fusim-");
        try
        {
            var (one, ten) = (Measure(work.FullName, 1), Measure(work.FullName, 10));
            AddRow("in order of arrival", one.ByTime, ten.ByTime);
            AddRow("grouped by sensor", one.BySensor, ten.BySensor);
            return page.ToString();
        }
        finally
        {
            work.Delete(recursive: true);
        }

        void AddRow(string rows, double one, double ten) =>
            page.AppendLine(CultureInfo.InvariantCulture, $"| {rows} | {one:0} MB | {ten:0} MB | {ten / one:0.00} |");
    }

    private static (double ByTime, double BySensor) Measure(string work, int hours)
    {
        string scenario = Path.Combine(work, "drive.json"), folder = Path.Combine(work, "recording");
        File.WriteAllText(scenario, Drive);
        var recording = Simulator.Run(ScenarioFile.Load(scenario, $"duration={3600 * hours}"), 1).Recording;
        recording = recording with { Scans = recording.Scans.ToArray() };
        RecordingFolder.Write(folder, recording);
        double byTime = PeakMegabytes(folder);
        RecordingFolder.Write(
            folder, recording with { Scans = recording.Scans.OrderBy(scan => scan.Sensor, StringComparer.Ordinal).ToArray() });
        return (byTime, PeakMegabytes(folder));
    }

    private static double PeakMegabytes(string folder) => PeakMemory.Megabytes("track", folder, "--out", Path.Combine(folder, "out"));
}
