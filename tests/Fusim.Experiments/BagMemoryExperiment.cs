using System.Globalization;
using System.Text;
using Fusim.Formats.Mcap;
using Fusim.Testing.Ros;
using Microsoft.Data.Sqlite;

namespace Fusim.Experiments;

/// <summary>The peak memory of <c>fusim import ros</c> on twenty minutes and on ten times that.</summary>
internal sealed class BagMemoryExperiment : IExperiment
{
    private const int Steps = 12_000;

    public string Name => "bag-memory";

    public string Run(Folders folders)
    {
        var page = new StringBuilder("""
            # Memory of fusim import ros

            Peak resident memory of the whole process, as GNU time reports it. The bag has odometry, tf, a LiDAR, a radar and a camera,
            each at 10 Hz.

            | container | 20 minutes, 60,000 messages | 200 minutes, 600,000 messages | ratio |
            | --- | --- | --- | --- |

            """);
        var work = Directory.CreateTempSubdirectory("fusim-");
        try
        {
            foreach (var (name, write) in (IEnumerable<(string, Action<string, int>)>)[("MCAP with zstd", WriteMcap), ("SQLite", WriteSqlite)])
            {
                var (one, ten) = (Measure(write, Steps), Measure(write, 10 * Steps));
                page.AppendLine(CultureInfo.InvariantCulture, $"| {name} | {one:0} MB | {ten:0} MB | {ten / one:0.00} |");
            }

            return page.ToString();
        }
        finally
        {
            work.Delete(recursive: true);
        }

        double Measure(Action<string, int> write, int steps)
        {
            string bag = Path.Combine(work.FullName, "bag");
            File.Delete(bag);
            write(bag, steps);
            return PeakMemory.Megabytes("import", "ros", bag, "--out", Path.Combine(work.FullName, "out"));
        }
    }

    private static void WriteMcap(string path, int steps)
    {
        using var file = File.Create(path);
        using var writer = new McapWriter(file, "ros2");
        var channels = new Dictionary<string, McapChannel>();
        foreach (var (topic, logged, message) in BagDrive.Messages(steps))
        {
            channels.TryAdd(topic, new McapChannel(topic, "cdr", new McapSchema(message.Type, "", [])));
            writer.Write(channels[topic], (ulong)(logged * 1e9), Cdr.Of(message.Fields));
        }

        writer.Finish();
    }

    private static void WriteSqlite(string path, int steps)
    {
        using var connection = SqliteBagWriter.Write(path, BagDrive.Messages(steps)
            .Select(one => (one.Topic, one.Message.Type, (long)(one.Logged * 1e9), Cdr.Of(one.Message.Fields))));
    }
}
