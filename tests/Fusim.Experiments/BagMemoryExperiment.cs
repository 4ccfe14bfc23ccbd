using System.Globalization;
using System.Text;
using Fusim.Cli.Tests.Ros.Writing;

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
            foreach (var (name, write) in (IEnumerable<(string, Action<string, int>)>)[("MCAP with zstd", WriteMcap),
                ("SQLite", WriteSqlite)])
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

    private static IEnumerable<StoredMessage> Drive(int steps) =>
        BagDrive.Messages(steps).Select(one => StoredMessage.Of(one.Topic, one.Logged, one.Message));

    private static void WriteMcap(string path, int steps) => new BagWriter().WriteMcap(path, Drive(steps));

    private static void WriteSqlite(string path, int steps) => new BagWriter().WriteSqlite(path, Drive(steps)).Dispose();
}
