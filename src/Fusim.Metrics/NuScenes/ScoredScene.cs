namespace Fusim.Metrics.NuScenes;

/// <summary>What the protocol needs of a label or a result: its track, its class, its place in the map and a result's score.</summary>
internal readonly record struct ScoredBox(string Id, string Class, double X, double Y, double Score = 0);

/// <summary>A key frame's labels and results, less those that the benchmark does not judge.</summary>
internal sealed record ScoredFrame(long Microseconds, IReadOnlyList<ScoredBox> Truth, IReadOnlyList<ScoredBox> Results);

/// <summary>A scene as the benchmark matches it: each result has its track's mean score, and no track has a gap.</summary>
internal sealed class ScoredScene
{
    /// <param name="frames">In order of time.</param>
    public ScoredScene(IReadOnlyList<ScoredFrame> frames)
    {
        long[] times = [.. frames.Select(frame => frame.Microseconds)];
        var means = frames.SelectMany(frame => frame.Results).GroupBy(box => box.Id, box => box.Score)
            .ToDictionary(track => track.Key, track => NumpyRounding.Mean([.. track]));
        Truth = FillGaps(times, [.. frames.Select(frame => frame.Truth.ToList())]);
        Results = FillGaps(times, [.. frames.Select(frame => frame.Results.Select(box => box with { Score = means[box.Id] }).ToList())]);
    }

    /// <summary>By frame.</summary>
    public IReadOnlyList<List<ScoredBox>> Truth { get; }

    /// <summary>By frame.</summary>
    public IReadOnlyList<List<ScoredBox>> Results { get; }

    private static List<ScoredBox>[] FillGaps(long[] times, List<ScoredBox>[] frames)
    {
        var tracks = frames.SelectMany((boxes, frame) => boxes.Select(box => (Frame: frame, Box: box))).ToLookup(seen => seen.Box.Id);
        foreach (var (left, right) in tracks.SelectMany(track => track.Zip(track.Skip(1))))
        {
            for (int frame = left.Frame + 1; frame < right.Frame; frame++)
            {
                // The official kit gives the greater weight to the box that is further away in time.
                double weight = (double)(times[right.Frame] - times[frame]) / (times[right.Frame] - times[left.Frame]);
                double Blend(double from, double to) => (1 - weight) * from + weight * to;
                var (a, b) = (left.Box, right.Box);
                frames[frame].Add(b with { X = Blend(a.X, b.X), Y = Blend(a.Y, b.Y), Score = Blend(a.Score, b.Score) });
            }
        }

        return frames;
    }
}
