using System.Diagnostics;
using System.Runtime.InteropServices;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Experiments;

/// <summary>
/// The trackers' speed beside the C++ baseline, and as the number of objects grows. It times what <c>fusim bench</c> times.
/// </summary>
internal sealed class TrackerSpeedExperiment : IExperiment
{
    private const int Rounds = 15;

    private static readonly int[] Sizes = [50, 2000, 20_000];

    public string Name => "tracker-speed";

    public string Run(Folders folders)
    {
        using var baseline = new CppBaseline(folders);
        string ratios =
            string.Join('\n', Beside(baseline, folders, "crowd50", passes: 9).Concat(Beside(baseline, folders, "crowd2000", passes: 1)));
        Recording[] crowds = [.. Sizes.Select(size => Crowd(size, density: 0.004)), Crowd(500, density: 1)];
        return $"""
            # The trackers' speed

            One thread of {Processor()}, {RuntimeInformation.FrameworkDescription}, {System.Numerics.Vector<double>.Count} lanes. Health checks
            are on in every tracker. The baseline is an augmented UKF on CTRV in C++ with Eigen's fixed-size matrices, built with
            `g++ -O3 -march=native`. It takes turns with the trackers, and each figure is the median of {Rounds} rounds,
            with the ratio's range in brackets.

            | recording | tracker | µs a scan | times the baseline's speed | 99th percentile over median | bytes allocated a scan | GOSPA |
            | --- | --- | ---: | ---: | ---: | ---: | ---: |
            {ratios}

            The machine interrupts even an empty loop {Interruptions()}. That is in the 99th percentile too.

            Simulated walkers, 250 m² each, seen for 4 s by a LiDAR (10 Hz) and a radar (20 Hz) whose error across the beam is 0.3 m at the
            crowd's edge. The figures are nanoseconds for each walker in each scan, and in brackets their ratio to the first. The dense
            crowd is 500 people 1 m apart. The sizes take turns; each figure is the best of three rounds, and includes the tracks' births.

            | tracker | {string.Join(" | ", Sizes.Select(size => $"{size:N0} walkers"))} | dense crowd, ms a scan |
            | --- | ---: | ---: | ---: | ---: |
            {string.Join('\n', TrackerOptions.Names.Select(name => Scaling(name, crowds)))}
            """;
    }

    private static IEnumerable<string> Beside(CppBaseline baseline, Folders folders, string name, int passes)
    {
        string folder = Path.Combine(folders.Reference, "recordings", name);
        var scene = Scene.Read(folder);
        Bench[] benches = [.. TrackerOptions.Names.Select(tracker => Warm(scene.Recording, tracker))];
        var rounds = Enumerable.Range(0, Rounds)
            .Select(_ => (Baseline: baseline.Time(folder, scene), Ours: benches.Select(bench => bench.Measure(passes)).ToArray()))
            .ToArray();
        double theirs = rounds.Select(round => round.Baseline).Order().ElementAt(Rounds / 2);
        yield return $"| {name} | C++ baseline | {1e6 * theirs / benches[0].Scans:N1} | 1 | | | {baseline.Score(scene).Gospa:F2} |";
        foreach (var (i, tracker) in TrackerOptions.Names.Index())
        {
            BenchResult ours = rounds.Select(round => round.Ours[i]).OrderBy(result => result.FusionSeconds).ElementAt(Rounds / 2);
            double[] ratios = [.. rounds.Select(round => round.Baseline / round.Ours[i].FusionSeconds).Order()];
            yield return $"| {name} | `{tracker}` | {ours.MeanMicros:N1} | {ratios[Rounds / 2]:F1} ({ratios[0]:F1} to {ratios[^1]:F1}) | "
                + $"{ours.P99Micros / ours.P50Micros:F1} | {ours.AllocatedBytesPerScan:F0} "
                + $"| {scene.Score(TrackerOptions.Named(tracker)).Gospa:F2} |";
        }
    }

    private static string Scaling(string tracker, Recording[] crowds)
    {
        Bench[] benches = [.. crowds.Select((crowd, i) => i == 0 ? Warm(crowd, tracker) : new Bench(crowd, TrackerOptions.Named(tracker)))];
        double[][] rounds = [.. Enumerable.Range(0, 3)
            .Select(_ => benches.Select((bench, i) => bench.Measure(i == 0 ? 51 : 1).MeanMicros).ToArray())];
        double[] micros = [.. benches.Select((_, i) => rounds.Min(round => round[i]))];
        double[] each = [.. Sizes.Select((size, i) => 1000 * micros[i] / size)];
        return $"| `{tracker}` | {string.Join(" | ", each.Select(time => $"{time:F0} ({time / each[0]:F2})"))} | {micros[^1] / 1000:F2} |";
    }

    // The gaps in a loop that does nothing but read the clock.
    private static string Interruptions()
    {
        var gaps = new List<double>(10_000);
        for (long start = Stopwatch.GetTimestamp(), last = start, now; last - start < Stopwatch.Frequency; last = now)
        {
            now = Stopwatch.GetTimestamp();
            if (Stopwatch.GetElapsedTime(last, now).TotalMicroseconds is > 5 and var gap)
                gaps.Add(gap);
        }

        return $"{gaps.Count:N0} times a second, for a median of {gaps.Order().ElementAtOrDefault(gaps.Count / 2):F0} µs";
    }

    private static Bench Warm(Recording recording, string tracker)
    {
        var bench = new Bench(recording, TrackerOptions.Named(tracker));
        bench.WarmUp();
        return bench;
    }

    private static Recording Crowd(int walkers, double density)
    {
        double side = Math.Sqrt(walkers / density);
        var lidar = new ScenarioSensor
        {
            Id = "lidar",
            Type = SensorType.Lidar,
            RateHz = 10,
            Fov = new() { Range = side },
            Sigma = new() { X = 0.15, Y = 0.15 },
            DetectionProbability = 0.95,
        };
        SensorSigma polar = new() { Range = 0.3, Bearing = 0.6 / side, RangeRate = 0.2 };
        var radar = lidar with { Id = "radar", Type = SensorType.Radar, RateHz = 20, Phase = 0.011, Sigma = polar };
        var scenario = new Scenario { Duration = 4, Sensors = [lidar, radar], Crowd = new() { Walkers = walkers, Density = density } };
        return Simulator.Run(scenario, 1).Materialise().Recording;
    }

    private static string Processor()
    {
        string? line = File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(l =>
            l.StartsWith("model name", StringComparison.Ordinal)) : null;
        return $"{line?.Split(':')[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}"} ({Environment.ProcessorCount} cores)";
    }
}
