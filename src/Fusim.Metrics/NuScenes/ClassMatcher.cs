using Fusim.Fusion.Association;
using Fusim.Fusion.Numerics;

namespace Fusim.Metrics.NuScenes;

/// <summary>The CLEAR counts of one class at one score threshold.</summary>
/// <param name="Truth">Labels.</param>
/// <param name="Matches">Matches, less those that are switches.</param>
/// <param name="Switches">Matches with another track than the label had last.</param>
/// <param name="FalseTracks">Results that match nothing.</param>
/// <param name="Distance">The sum over matches and switches, in metres.</param>
internal readonly record struct ThresholdCounts(int Truth, int Matches, int Switches, int FalseTracks, double Distance)
{
    public int Missed => Truth - Matches - Switches;

    public double Recall => (double)(Matches + Switches) / Truth;

    public double Mota => Math.Max(0, 1 - (double)(Missed + FalseTracks + Switches) / Truth);

    /// <summary>MOTA over the recall that was reached.</summary>
    public double Motar => Matches == 0 ? 0 : Math.Max(0, 1 - (double)FalseTracks / Matches);

    public double Motp => Matches + Switches == 0 ? ClassMatcher.Gate : Distance / (Matches + Switches);
}

/// <summary>Matches one class's results to its labels, at any score threshold, as py-motmetrics does for the official kit.</summary>
internal sealed class ClassMatcher
{
    /// <summary>Metres between centres from which two boxes do not match.</summary>
    public const double Gate = 2;

    private readonly List<Frame> frames = [];
    private readonly SparseAssignment assignment = new();
    private readonly int objectCount;

    public ClassMatcher(IReadOnlyList<ScoredScene> scenes, string name)
    {
        Dictionary<(int Scene, string Id), int> objects = [], tracks = [];
        for (int scene = 0; scene < scenes.Count; scene++)
        {
            foreach (var (labels, boxes) in scenes[scene].Truth.Zip(scenes[scene].Results))
            {
                List<ScoredBox> truth = labels.FindAll(box => box.Class == name), results = boxes.FindAll(box => box.Class == name);
                frames.Add(new Frame(
                    Numbers(objects, scene, truth), Numbers(tracks, scene, results), [.. results.Select(box => box.Score)],
                    [.. PairsInGate(truth, results)]));
                TruthCount += truth.Count;
            }
        }

        objectCount = objects.Count;
    }

    public int TruthCount { get; }

    /// <param name="threshold">Results with a lower score are left out.</param>
    /// <param name="matchScores">Receives the score of each match that is not a switch.</param>
    public ThresholdCounts Count(double threshold, List<double>? matchScores = null)
    {
        int[] lastTrack = new int[objectCount];
        Array.Fill(lastTrack, -1);
        var (matches, switches, kept, distance) = (0, 0, 0, 0.0);
        foreach (var frame in frames)
        {
            kept += frame.Scores.Count(score => score >= threshold);
            foreach (var pair in Match(frame, threshold, lastTrack))
            {
                ref int last = ref lastTrack[frame.Objects[pair.Row]];
                bool switched = last >= 0 && last != frame.Tracks[pair.Column];
                last = frame.Tracks[pair.Column];
                (switched ? ref switches : ref matches)++;
                distance += pair.Distance;
                if (!switched)
                    matchScores?.Add(frame.Scores[pair.Column]);
            }
        }

        return new ThresholdCounts(TruthCount, matches, switches, kept - matches - switches, distance);
    }

    private static int[] Numbers(Dictionary<(int, string), int> known, int scene, List<ScoredBox> boxes) =>
        [.. boxes.Select(box => known.TryAdd((scene, box.Id), known.Count) ? known.Count - 1 : known[(scene, box.Id)])];

    private static IEnumerable<Pair> PairsInGate(List<ScoredBox> truth, List<ScoredBox> results)
    {
        for (int row = 0; row < truth.Count; row++)
        {
            for (int column = 0; column < results.Count; column++)
            {
                double dx = truth[row].X - results[column].X, dy = truth[row].Y - results[column].Y;
                if (Math.Sqrt(dx * dx + dy * dy) is < Gate and var distance)
                    yield return new Pair(row, column, distance);
            }
        }
    }

    private List<Pair> Match(Frame frame, double threshold, int[] lastTrack)
    {
        List<Pair> open = [.. frame.Pairs.Where(pair => frame.Scores[pair.Column] >= threshold)], chosen = [];
        bool[] rowTaken = new bool[frame.Objects.Length], columnTaken = new bool[frame.Tracks.Length];
        foreach (var pair in open)
        {
            if (lastTrack[frame.Objects[pair.Row]] != frame.Tracks[pair.Column] || columnTaken[pair.Column])
                continue;
            rowTaken[pair.Row] = columnTaken[pair.Column] = true;
            chosen.Add(pair);
        }

        open.RemoveAll(pair => rowTaken[pair.Row] || columnTaken[pair.Column]);
        if (open.Count == 0)
            return chosen;

        // The kit fills forbidden cells with this cost, so it is what leaving a row unmatched costs.
        double forbidden = 2 * open.Max(pair => pair.Distance) + 1;
        assignment.Clear(frame.Objects.Length, frame.Tracks.Length);
        open.ForEach(pair => assignment.Add(pair.Row, pair.Column, pair.Distance - forbidden));
        assignment.Solve();
        chosen.AddRange(open.Where(pair => assignment.ColumnOf(pair.Row) == pair.Column));
        return chosen;
    }

    private readonly record struct Pair(int Row, int Column, double Distance);

    private sealed record Frame(int[] Objects, int[] Tracks, double[] Scores, Pair[] Pairs);
}
