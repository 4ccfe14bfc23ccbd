using System.Diagnostics;
using System.Runtime;
using Fusim.Formats.Programs;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Studies.Runs;

/// <summary>Times all that a tracker does with a scan, on one thread, from memory, with a new tracker for each pass.</summary>
/// <remarks>Only an answer shows that a program is done with a scan, so it is asked for its tracks after each, within the time.</remarks>
internal sealed class Bench
{
    /// <summary>
    /// The runtime recompiles hot code in steps a tenth of a second apart, so this long without a compilation means that it is done.
    /// </summary>
    private static readonly TimeSpan Lull = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromSeconds(10);

    private readonly Rig rig;
    private readonly RunOptions options;
    private readonly List<Track> tracks = [];
    private readonly EgoState[] ego;
    private readonly Scan[] scans;

    public Bench(Recording recording, TrackerOptions? options)
        : this(new RunOptions { Tracker = options }, recording)
    {
    }

    public Bench(RunOptions options, Recording recording)
    {
        var given = options.AsGiven(recording);
        (rig, this.options, ego, scans) = (given.Rig, options, [.. given.Ego], [.. given.Scans]);
    }

    public int Scans => scans.Length;

    /// <summary>Makes passes until nothing more is being compiled.</summary>
    public void WarmUp()
    {
        var ticks = new long[scans.Length];
        long start = Stopwatch.GetTimestamp(), lastCompiled = start, compiled = -1;
        while (Stopwatch.GetElapsedTime(start) < LongestWarmUp)
        {
            Pass(ticks);
            if (JitInfo.GetCompiledMethodCount() != compiled)
                (compiled, lastCompiled) = (JitInfo.GetCompiledMethodCount(), Stopwatch.GetTimestamp());
            else if (Stopwatch.GetElapsedTime(lastCompiled) > Lull)
                return;
        }
    }

    public BenchResult Measure(int passes)
    {
        var ticks = new long[checked(passes * scans.Length)];
        var totals = new (long Ticks, long Bytes)[passes];
        for (int pass = 0; pass < passes; pass++)
            totals[pass] = Pass(ticks.AsSpan(pass * scans.Length, scans.Length));
        Array.Sort(ticks);
        Array.Sort(totals);

        var median = totals[passes / 2];
        return new BenchResult
        {
            Scans = scans.Length,
            Detections = scans.Sum(scan => (long)scan.Detections.Length),
            Passes = passes,
            FusionSeconds = Micros(median.Ticks) / 1e6,
            MeanMicros = Micros(median.Ticks) / scans.Length,
            P50Micros = Micros(ticks[ticks.Length / 2]),
            P99Micros = Micros(ticks[(int)Math.Ceiling(0.99 * ticks.Length) - 1]),
            MaxMicros = Micros(ticks[^1]),
            AllocatedBytesPerScan = (double)median.Bytes / (scans.Length - (scans.Length / 2)),
        };
    }

    private static double Micros(long ticks) => ticks * 1e6 / Stopwatch.Frequency;

    private (long Ticks, long Bytes) Pass(Span<long> ticks)
    {
        var tracker = options.StartTracker(rig);
        using var ending = tracker as IDisposable;
        using var feed = new EgoFeed(ego, tracker);
        long total = 0, bytes = 0;
        for (int i = 0; i < scans.Length; i++)
        {
            feed.Pass(scans[i]);
            long allocated = GC.GetAllocatedBytesForCurrentThread(), start = Stopwatch.GetTimestamp();
            tracker.AddScan(scans[i]);
            if (tracker is ProgramTracker && (i + 1 == scans.Length || scans[i + 1].Arrival > scans[i].Arrival))
                tracker.GetTracks(scans[i].Arrival, tracks);
            total += ticks[i] = Stopwatch.GetTimestamp() - start;
            if (i >= scans.Length / 2)
                bytes += GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        return (total, bytes);
    }
}
