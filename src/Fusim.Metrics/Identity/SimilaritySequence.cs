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
/// <param name="frames">How many frames there will be, if that is known.</param>
/// <param name="rows">About how many objects all frames hold together. Growing lists of that size would cost more than the scoring.</param>
internal sealed class SimilaritySequence(int frames = 0, int rows = 0)
{
    /// <summary>A similarity this far below a threshold still meets it, as in TrackEval.</summary>
    public const double Rounding = 2.220446049250313e-16;

    /// <summary>The least similarity of a match in CLEAR MOT and IDF1.</summary>
    public const double MatchThreshold = 0.5 - Rounding;

    private readonly Dictionary<string, int> truthNumbers = [];
    private readonly Dictionary<long, int> trackNumbers = [];
    private readonly List<int> truth = new(rows), tracks = new(rows + rows / 8);
    private readonly List<SimilarPair> pairs = new(rows + rows / 4);

    // An object mostly keeps its track, so its last pairing is tried before the dictionary.
    private readonly List<int> lastLink = [];
    private readonly Dictionary<(int Truth, int Track), int> linkNumbers = [];
    private readonly List<(int Truth, int Tracks, int Pairs)> starts = new(frames + 1) { default };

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
    public int AddTruth(string id)
    {
        int number = Add(id, truthNumbers, TruthIds, TruthLengths, truth);
        if (number == lastLink.Count)
            lastLink.Add(-1);
        return number;
    }

    public void AddTrack(long id) => Add(id, trackNumbers, TrackIds, TrackLengths, tracks);

    /// <summary>Row and column count the open frame's objects and tracks, in the order added.</summary>
    public void AddPair(int row, int column, double similarity)
    {
        int item = truth[starts[^1].Truth + row], track = tracks[starts[^1].Tracks + column], link = lastLink[item];
        if ((link < 0 || Links[link].Track != track) && !linkNumbers.TryGetValue((item, track), out link))
        {
            linkNumbers[(item, track)] = link = Links.Count;
            Links.Add((item, track));
        }

        lastLink[item] = link;
        pairs.Add(new SimilarPair(row, column, link, similarity));
        var (rowCount, columnCount) = (truth.Count - starts[^1].Truth, tracks.Count - starts[^1].Tracks);
        if (pairs.Count - starts[^1].Pairs > PairLimit.InFrame(rowCount + columnCount))
            throw PairLimit.TooDense(rowCount, columnCount, "Of a detector's overlapping boxes, keep the best.");
    }

    public SimilarityFrame EndFrame()
    {
        PairLimit.RequireRoom(pairs.Count, Links.Count);
        starts.Add((truth.Count, tracks.Count, pairs.Count));
        return this[FrameCount - 1];
    }

    private static int Add<T>(T id, Dictionary<T, int> numbers, List<T> ids, List<int> lengths, List<int> added)
        where T : notnull
    {
        // Frames mostly list their ids in the same order, which saves hashing them.
        int number = added.Count > 0 ? added[^1] + 1 : 0;
        if (number >= ids.Count || !EqualityComparer<T>.Default.Equals(ids[number], id))
            number = numbers.TryGetValue(id, out int known) ? known : numbers[id] = ids.Count;
        if (number == ids.Count)
        {
            ids.Add(id);
            lengths.Add(0);
        }

        lengths[number]++;
        added.Add(number);
        return number;
    }
}
