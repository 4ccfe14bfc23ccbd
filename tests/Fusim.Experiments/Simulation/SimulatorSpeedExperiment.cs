using System.Diagnostics;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Experiments;

/// <summary>The simulator's time for a run, and for each object as their number grows.</summary>
internal sealed class SimulatorSpeedExperiment : IExperiment
{
    private const int Rounds = 7;
    private const double CrowdSeconds = 3, ScansASecond = 30, BatchSeconds = 0.3;

    private static readonly int[] Sizes = [50, 2000, 20_000];

    public string Name => "simulator-speed";

    public string Run(Folders folders)
    {
        string Whole(string name)
        {
            var scenario = ScenarioFile.Load(Path.Combine(folders.Scenarios, name + ".json"));
            double seconds = MedianSeconds([scenario])[0];
            return $"| `{name}` | {1000 * seconds:F2} | {scenario.Duration / seconds:N0} |";
        }

        return $"""
            # The simulator's speed

            Scans, ego states and truth, in memory and on one thread. Each figure is the median of {Rounds} rounds after warm-up, with a new
            seed for each run.

            | scenario | ms a run | times real time |
            | --- | ---: | ---: |
            {Whole("turn")}
            {Whole("highway")}
            {Whole("traffic-jam")}

            A crowd stands round a LiDAR (10 Hz, 1.9 m up) and a radar (20 Hz, 0.5 m up), both with occlusion and with everyone in range.
            The figures are nanoseconds for each walker in each scan, and in brackets their ratio to the first.

            | walkers on a m² | {string.Join(" | ", Sizes.Select(size => $"{size:N0} walkers"))} |
            | --- | ---: | ---: | ---: |
            {Scaling(0.002)}
            {Scaling(0.05)}
            {Scaling(1)}
            """;
    }

    private static string Scaling(double density)
    {
        var lidar =
            new ScenarioSensor { Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Occlusion = true, DetectionProbability = 0.95 };
        ScenarioSensor[] sensors =
        [
            lidar with { Mount = new() { Z = 1.9 }, Sigma = new() { X = 0.15, Y = 0.15 } },
            lidar with
            {
                Id = "radar",
                Type = SensorType.Radar,
                RateHz = 20,
                Phase = 0.02,
                Mount = new() { Z = 0.5 },
                Sigma = new() { Range = 0.3, Bearing = 0.002, RangeRate = 0.2 },
            },
        ];
        double[] seconds = MedianSeconds(
            [.. Sizes.Select(size =>
                new Scenario { Duration = CrowdSeconds, Sensors = sensors, Crowd = new() { Walkers = size, Density = density } })]);
        double[] each = [.. seconds.Zip(Sizes, (time, size) => 1e9 * time / (size * CrowdSeconds * ScansASecond))];
        return $"| {density} | {string.Join(" | ", each.Select(time => $"{time:F0} ({time / each[0]:F2})"))} |";
    }

    /// <summary>The scenarios take turns, so that a busy spell of the machine falls on all alike.</summary>
    private static double[] MedianSeconds(Scenario[] scenarios)
    {
        const int WarmUp = 3;
        double[][] rounds = [.. Enumerable.Range(0, WarmUp + Rounds).Select(_ => scenarios.Select(SecondsForARun).ToArray())];
        return [.. scenarios.Select((_, i) => rounds.Skip(WarmUp).Select(round => round[i]).Order().ElementAt(Rounds / 2))];
    }

    private static double SecondsForARun(Scenario scenario)
    {
        var watch = Stopwatch.StartNew();
        int runs = 0;
        while (watch.Elapsed.TotalSeconds < BatchSeconds)
        {
            var run = Simulator.Run(scenario, ++runs);
            _ = run.Recording.Scans.Count() + run.Recording.Ego.Count() + run.Truth.Count();
        }

        return watch.Elapsed.TotalSeconds / runs;
    }
}
