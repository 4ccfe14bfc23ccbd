using System.Runtime.InteropServices;

namespace Fusim.Metrics.Identity;

/// <summary>An object and a track that resemble each other in one frame.</summary>
/// <param name="Row">The object's place in the frame.</param>
/// <param name="Column">The track's place in the frame.</param>
/// <param name="Link">The number of this object and track's pairing, the same in all frames.</param>
/// <param name="Similarity">Above 0, up to 1.</param>
internal readonly record struct SimilarPair(int Row, int Column, int Link, double Similarity);

/// <summary>A frame's objects and tracks, by their numbers in the sequence, and the pairs among them.</summary>
internal readonly ref struct SimilarityFrame(ReadOnlySpan<int> truth, ReadOnlySpan<int> tracks, ReadOnlySpan<SimilarPair> pairs)
{
    public ReadOnlySpan<int> Truth { get; } = truth;

    public ReadOnlySpan<int> Tracks { get; } = tracks;

    public ReadOnlySpan<SimilarPair> Pairs { get; } = pairs;
}

/// <summary>
/// All that HOTA, CLEAR MOT and IDF1 need to know, whether similarity is distance or box overlap. Only pairs with some similarity are
/// kept, so its size is linear in the objects.
/// </summary>
internal sealed class SimilaritySequence
{
    /// <summary>A similarity this far below a threshold still meets it, as in TrackEval.</summary>
    public const double Rounding = 2.220446049250313e-16;

    /// <summary>The least similarity of a match in CLEAR MOT and IDF1.</summary>
    public const double MatchThreshold = 0.5 - Rounding;

    private readonly Dictionary<string, int> truthNumbers = [];
    private readonly Dictionary<long, int> trackNumbers = [];
    private readonly Dictionary<(int, int), int> linkNumbers = [];
    private readonly List<int> truth = [], tracks = [];
    private readonly List<SimilarPair> pairs = [];
    private readonly List<(int Truth, int Tracks, int Pairs)> starts = [default];

    public List<string> TruthIds { get; } = [];

    public List<long> TrackIds { get; } = [];

    /// <summary>How many frames each object is in.</summary>
    public List<int> TruthLengths { get; } = [];

    /// <summary>How many frames each track is in.</summary>
    public List<int> TrackLengths { get; } = [];

    /// <summary>The object and the track of each pairing.</summary>
    public List<(int Truth, int Track)> Links { get; } = [];

    public int FrameCount => starts.Count - 1;

    public int TruthCount => truth.Count;

    public int TrackCount => tracks.Count;

    public ReadOnlySpan<SimilarPair> AllPairs => CollectionsMarshal.AsSpan(pairs);

    public SimilarityFrame this[int frame] => new(
        CollectionsMarshal.AsSpan(truth)[starts[frame].Truth..starts[frame + 1].Truth],
        CollectionsMarshal.AsSpan(tracks)[starts[frame].Tracks..starts[frame + 1].Tracks],
        AllPairs[starts[frame].Pairs..starts[frame + 1].Pairs]);

    /// <summary>Adds an object to the open frame and returns its number; numbers go by first appearance.</summary>
    public int AddTruth(string id) => Add(id, truthNumbers, TruthIds, TruthLengths, truth);

    public void AddTrack(long id) => Add(id, trackNumbers, TrackIds, TrackLengths, tracks);

    /// <summary>Row and column count the open frame's objects and tracks, in the order added.</summary>
    public void AddPair(int row, int column, double similarity)
    {
        var link = (truth[starts[^1].Truth + row], tracks[starts[^1].Tracks + column]);
        pairs.Add(new SimilarPair(row, column, Number(link, linkNumbers, Links), similarity));
    }

    public SimilarityFrame EndFrame()
    {
        starts.Add((truth.Count, tracks.Count, pairs.Count));
        return this[FrameCount - 1];
    }

    private static int Add<T>(T id, Dictionary<T, int> numbers, List<T> ids, List<int> lengths, List<int> rows)
        where T : notnull
    {
        int number = Number(id, numbers, ids);
        if (number == lengths.Count)
            lengths.Add(0);
        lengths[number]++;
        rows.Add(number);
        return number;
    }

    private static int Number<T>(T key, Dictionary<T, int> numbers, List<T> keys)
        where T : notnull
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out bool known);
        if (!known)
        {
            number = keys.Count;
            keys.Add(key);
        }

        return number;
    }
}
