namespace Fusim.Studies;

/// <summary>
/// Bisects a parameter's range twice: for the last value at which a requirement passes, and for the first at which it fails. Between them
/// it is unproven. The search assumes that once the requirement fails, it keeps failing towards <c>to</c>.
/// </summary>
internal sealed class BreakingPointSearch(SearchRange range, Func<int, Evidence?> probe)
{
    private readonly SortedDictionary<int, Evidence> tried = [];
    private bool incomplete;

    /// <summary>Gives null if a probe did, which is how a caller that runs nothing learns that runs are missing.</summary>
    /// <param name="range">The parameter and its range.</param>
    /// <param name="key">The group that is searched.</param>
    /// <param name="probe">Judges the requirement at a step of the range.</param>
    public static BreakingPoint? Find(SearchRange range, GroupKey key, Func<int, Evidence?> probe) =>
        new BreakingPointSearch(range, probe).Find(key);

    private BreakingPoint? Find(GroupKey key)
    {
        int? holds = null, fails = null;
        if (At(0) == Verdict.Fail)
        {
            fails = 0;
        }
        else if (At(range.Steps) == Verdict.Pass && At(0) == Verdict.Pass)
        {
            holds = range.Steps;
        }
        else
        {
            if (At(0) == Verdict.Pass)
                holds = LastWhere(verdict => verdict == Verdict.Pass, 0);
            if (At(range.Steps) == Verdict.Fail)
                fails = LastWhere(verdict => verdict != Verdict.Fail, holds ?? 0) + 1;
        }

        if (incomplete)
            return null;

        double? holdsTo = holds is { } last ? range.ValueAt(last) : null, failsFrom = fails is { } first ? range.ValueAt(first) : null;
        var probes = tried.Select(step => new Probe(range.ValueAt(step.Key), step.Value)).ToList();
        return new BreakingPoint(range.Requirement, range.Parameter, key, holdsTo, failsFrom, Statement(holdsTo, failsFrom), probes);
    }

    private int LastWhere(Func<Verdict, bool> good, int start)
    {
        // The steps already tried narrow the bracket at no cost.
        int high = tried.First(step => step.Key > start && !good(step.Value.Verdict)).Key;
        int low = tried.Last(step => step.Key < high).Key;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = good(At(middle)) ? (middle, high) : (low, middle);
        }

        return low;
    }

    private Verdict At(int step)
    {
        if (tried.TryGetValue(step, out var evidence))
            return evidence.Verdict;

        evidence = incomplete ? null : probe(step);
        incomplete = evidence is null;
        return (tried[step] = evidence ?? new Evidence(Verdict.Fail, null, null, null, 0, "")).Verdict;
    }

    private string Statement(double? holds, double? fails)
    {
        string way = range.To < range.From ? "down" : "up", from = Figure.Short(range.From), to = Figure.Short(range.To);
        string parameter = $"{(range.Parameter is ['a' or 'e' or 'i' or 'o', ..] ? "an" : "a")} {range.Parameter}";
        return (holds, fails) switch
        {
            ({ } a, { } b) => $"holds {way} to {parameter} of {Figure.Short(Math.Min(a, b))} to {Figure.Short(Math.Max(a, b))}",
            ({ } a, null) when a == range.To => $"holds for {range.Parameter} all the way from {from} to {to}",
            ({ } a, null) => $"holds {way} to {parameter} of {Figure.Short(a)}, and is unproven from there to {to}",
            (null, { } b) when b == range.From => $"already fails at {parameter} of {from}",
            (null, { } b) => $"is unproven at {parameter} of {from}, and fails from {Figure.Short(b)}",
            _ => $"is unproven at {parameter} of {from}, and does not fail at {to}; give it more runs",
        };
    }
}
