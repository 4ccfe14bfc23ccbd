using System.Diagnostics;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Experiments;

/// <summary>The scorer's time for each object as their number grows.</summary>
internal sealed class ScorerSpeedExperiment : IExperiment
{
    private const int WarmUp = 3, Rounds = 5, Frames = 30;
    private const double BatchSeconds = 0.25;

    private static readonly int[] Sizes = [50, 2000, 20_000];

    public string Name => "scorer-speed";

    public string Run(Folders folders) => $"""
        # The scorer's speed

        All metrics, in memory and on one thread; medians of {Rounds} rounds after warm-up. Objects stand at random, and a track
        is 0.2 m off on each axis and absent from one frame in twenty.
        Three objects over 200 frames take {1e6 * MedianSeconds([Scene(3, 200, 0.002)])[0]:F0} µs.

        The figures are nanoseconds for each object in each frame, and in brackets their ratio to the first. Over {Frames} frames
        the smallest input fits in the processor's cache and is scored again and again, so it is also measured at the length of the largest.

        | objects on a m² | frames | {string.Join(" | ", Sizes.Select(size => $"{size:N0} objects"))} |
        | --- | --- | ---: | ---: | ---: |
        {Scaling(0.002, equalRows: false)}
        {Scaling(0.05, equalRows: false)}
        {Scaling(0.002, equalRows: true)}
        {Scaling(0.05, equalRows: true)}
        """;

    private static string Scaling(double density, bool equalRows)
    {
        int FramesOf(int size) => equalRows ? Frames * Sizes[^1] / size : Frames;
        string frames = equalRows ? $"{Frames * Sizes[^1]:N0} rows in all" : $"{Frames}";
        double[] each = [.. MedianSeconds([.. Sizes.Select(size => Scene(size, FramesOf(size), density))])
            .Zip(Sizes, (time, size) => 1e9 * time / size / FramesOf(size))];
        return $"| {density} | {frames} | {string.Join(" | ", each.Select(time => $"{time:F0} ({time / each[0]:F2})"))} |";
    }

    private static Action Scene(int objects, int frames, double density)
    {
        var random = new Random(1);
        double side = Math.Sqrt(objects / density);
        double Error() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 0.2);
        TruthObject[] standing = [.. Enumerable.Range(0, objects)
            .Select(i => new TruthObject($"{i}", side * random.NextDouble(), side * random.NextDouble(), 0, 0))];
        TruthFrame[] truth =
            [.. Enumerable.Range(0, frames).Select(frame => new TruthFrame(Timestamp.FromSeconds(frame / 10.0), standing))];
        var tracks = Array.ConvertAll(truth, frame => new TrackFrame(frame.Time, standing
            .Select((item, id) => new Track(id, item.X + Error(), item.Y + Error(), 0, 0) { VarX = 0.04, VarY = 0.04 })
            .Where(_ => random.Next(20) > 0).ToArray()));
        return () => Scorer.Score(truth, tracks);
    }

    /// <summary>The jobs take turns, so that a busy spell of the machine falls on all alike.</summary>
    private static double[] MedianSeconds(Action[] jobs)
    {
        double[][] rounds = [.. Enumerable.Range(0, WarmUp + Rounds).Select(_ => Array.ConvertAll(jobs, Seconds))];
        return [.. jobs.Select((_, i) => rounds.Skip(WarmUp).Select(round => round[i]).Order().ElementAt(Rounds / 2))];
    }

    private static double Seconds(Action job)
    {
        var watch = Stopwatch.StartNew();
        int runs = 0;
        for (; watch.Elapsed.TotalSeconds < BatchSeconds; runs++)
            job();
        return watch.Elapsed.TotalSeconds / runs;
    }
}
