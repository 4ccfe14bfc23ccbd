namespace Fusim.Fusion.Association;

/// <summary>Chooses at most one pair for each track and each measurement.</summary>
internal abstract class Assigner
{
    public static Assigner Of(AssignmentKind kind) => kind is AssignmentKind.Nearest or AssignmentKind.ModifiedNearest
        ? new NearestAssigner(singlesFirst: kind == AssignmentKind.ModifiedNearest)
        : new OptimalAssigner();

    /// <summary>Writes the index of each matched track's pair. Only pairs of negative cost may be chosen.</summary>
    public abstract void Choose(ReadOnlySpan<Pair> pairs, Span<int> pairOfTrack, int measurements);
}

/// <summary>The matching of least total cost, as the Hungarian or Munkres method finds it.</summary>
internal sealed class OptimalAssigner : Assigner
{
    private readonly SparseAssignment solver = new();
    private readonly Buffer<bool> taken = new();

    public override void Choose(ReadOnlySpan<Pair> pairs, Span<int> pairOfTrack, int measurements)
    {
        if (TakeAllIfUnopposed(pairs, pairOfTrack, measurements))
            return;
        solver.Clear(pairOfTrack.Length, measurements);
        foreach (ref readonly Pair pair in pairs)
            solver.Add(pair.Track, pair.Measurement, pair.Cost);
        solver.Solve();
        for (int track = 0; track < pairOfTrack.Length; track++)
            pairOfTrack[track] = solver.PairOf(track);
    }

    // In most scans no two pairs share a track or a measurement.
    private bool TakeAllIfUnopposed(ReadOnlySpan<Pair> pairs, Span<int> pairOfTrack, int measurements)
    {
        Span<bool> isTaken = taken.Resize(measurements);
        isTaken.Clear();
        for (int p = 0; p < pairs.Length; p++)
        {
            ref readonly Pair pair = ref pairs[p];
            if (!(pair.Cost < 0))
                continue;
            if (pairOfTrack[pair.Track] >= 0 || isTaken[pair.Measurement])
                return false;
            (pairOfTrack[pair.Track], isTaken[pair.Measurement]) = (p, true);
        }

        return true;
    }
}
