namespace Fusim.Studies;

/// <summary>Holds a metric's values over the runs against a requirement. A run that failed or lacks the metric counts against it.</summary>
internal static class RequirementJudge
{
    /// <param name="requirement">What must hold.</param>
    /// <param name="values">One for each run, NaN where there is none. Used as scratch.</param>
    public static Evidence Judge(Requirement requirement, Span<double> values)
    {
        double worst = requirement.IsCeiling ? double.PositiveInfinity : double.NegativeInfinity;
        int missing = 0, met = 0;
        foreach (ref double value in values)
        {
            if (!double.IsFinite(value))
                (value, missing) = (worst, missing + 1);
            met += (requirement.IsCeiling ? value <= requirement.Limit : value >= requirement.Limit) ? 1 : 0;
        }

        var evidence = requirement switch
        {
            { PercentOfRuns: { } percent } => JudgeShare(requirement, values, met, percent / 100),
            { Percentile: { } percentile } => JudgePercentile(requirement, values, met, percentile / 100),
            _ when missing > 0 => new Evidence(Verdict.Fail, null, null, null, requirement.Limit, "the mean is unknown"),
            _ => JudgeMean(requirement, values),
        };
        return missing == 0
            ? evidence
            : evidence with { Detail = $"{evidence.Detail}; {missing} of {values.Length} runs failed or have no {requirement.Metric}" };
    }

    private static Evidence JudgeMean(Requirement requirement, Span<double> values)
    {
        var (mean, deviation) = Sample.Moments(values);
        int runs = values.Length;
        double margin = runs > 1 ? Sample.Margin(deviation, runs, requirement.ConfidenceOfALook) : double.PositiveInfinity;
        var (low, high) = requirement.Looks > 1 && runs > 1
            ? SkewCorrectedMean.Bounds(values, requirement.ConfidenceOfALook)
            : (mean - margin, mean + margin);
        var evidence = Decide(mean, (low, high), requirement.Limit, requirement.IsCeiling);
        evidence = Explain(evidence, requirement, $"it is {Figure.Short(mean)}", requirement.IsCeiling);
        if (evidence.Verdict != Verdict.Unproven)
            return evidence;
        int? likely = runs == 1 ? 2 : RunsToDecide.OfAMean(requirement.Limit - mean, (requirement.Limit > mean ? high : low) - mean, runs);
        return WithNeed(evidence, runs, least: runs == 1 ? 2 : null, likely);
    }

    private static Evidence JudgePercentile(Requirement requirement, Span<double> values, int met, double probability)
    {
        values.Sort();
        var bounds = ConfidenceBounds.OfQuantile(values, probability, requirement.ConfidenceOfALook);
        var evidence = Decide(Sample.Quantile(values, probability), bounds, requirement.Limit, requirement.IsCeiling);
        string found = evidence.Value is null ? "it is unknown" : $"it is {Figure.Short(evidence.Value)}";

        // A percentile meets a limit if and only if enough of the runs do.
        double share = requirement.IsCeiling ? probability : 1 - probability;
        return WithNeed(Explain(evidence, requirement, found, requirement.IsCeiling), requirement, met, values.Length, share);
    }

    private static Evidence JudgeShare(Requirement requirement, Span<double> values, int met, double share)
    {
        int runs = values.Length;
        var bounds = ConfidenceBounds.OfShare(met, runs, requirement.ConfidenceOfALook);
        var evidence = Decide((double)met / runs, bounds, share, isCeiling: false);
        values.Sort();
        evidence = evidence with { AtPercentile = Finite(Sample.Quantile(values, requirement.IsCeiling ? share : 1 - share)) };
        return WithNeed(Explain(evidence, requirement, $"met in {met} of {runs} runs", isCeiling: false), requirement, met, runs, share);
    }

    private static Evidence Decide(double value, (double Low, double High) bounds, double limit, bool isCeiling)
    {
        bool holds = isCeiling ? bounds.High <= limit : bounds.Low >= limit;
        bool broken = isCeiling ? bounds.Low > limit : bounds.High < limit;
        var verdict = holds ? Verdict.Pass : broken ? Verdict.Fail : Verdict.Unproven;
        return new Evidence(verdict, Finite(value), Finite(bounds.Low), Finite(bounds.High), limit, "");
    }

    private static Evidence Explain(Evidence evidence, Requirement requirement, string found, bool isCeiling)
    {
        // A failure is shown by the bound on the good side; all else by the bound on the bad side.
        bool upper = isCeiling == (evidence.Verdict != Verdict.Fail);
        if ((upper ? evidence.High : evidence.Low) is { } bound)
        {
            string figure = requirement.PercentOfRuns is null ? Figure.Short(bound) : Figure.Percent(bound);
            found += $", and at {(upper ? "most" : "least")} {figure} with {Figure.Percent(requirement.Confidence)} confidence";
        }

        return evidence with { Detail = found };
    }

    private static Evidence WithNeed(Evidence evidence, Requirement requirement, int met, int runs, double share) =>
        evidence.Verdict != Verdict.Unproven ? evidence : WithNeed(
            evidence, runs, RunsToDecide.WithNoMoreMisses(met, runs, share, requirement.ConfidenceOfALook),
            RunsToDecide.AtTheSameRate(met, runs, share, requirement.ConfidenceOfALook));

    private static Evidence WithNeed(Evidence evidence, int runs, int? least, int? likely)
    {
        string need = least is { } fewest ? $"; showing it takes at least {fewest} runs, which is {fewest - runs} more" : "";
        if (likely is null)
            need += "; it lies so near the limit that no study may decide it";
        else if (likely != least)
            need += $"; if the runs go on like this, about {Figure.Short(likely - runs, 2)} more decide it";
        return evidence with { Detail = evidence.Detail + need, MoreRunsAtLeast = least - runs, MoreRunsLikely = likely - runs };
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
