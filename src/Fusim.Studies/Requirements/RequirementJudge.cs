namespace Fusim.Studies;

/// <summary>Holds a metric's values over the runs against a requirement. A run that failed or lacks the metric counts against it.</summary>
internal static class RequirementJudge
{
    /// <param name="requirement">What must hold.</param>
    /// <param name="values">One for each run, NaN where there is none. Used as scratch.</param>
    public static Evidence Judge(Requirement requirement, Span<double> values)
    {
        double worst = requirement.IsCeiling ? double.PositiveInfinity : double.NegativeInfinity;
        int missing = 0;
        foreach (ref double value in values)
        {
            if (!double.IsFinite(value))
                (value, missing) = (worst, missing + 1);
        }

        var evidence = requirement switch
        {
            { PercentOfRuns: { } percent } => JudgeShare(requirement, values, percent / 100),
            { Percentile: { } percentile } => JudgePercentile(requirement, values, percentile / 100),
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
        double margin = values.Length > 1 ? Sample.Margin(deviation, values.Length, requirement.Confidence) : double.PositiveInfinity;
        var evidence = Decide(mean, (mean - margin, mean + margin), requirement.Limit, requirement.IsCeiling);
        return Explain(evidence, requirement, $"it is {Figure.Short(mean)}", requirement.IsCeiling, values.Length, needed: 2);
    }

    private static Evidence JudgePercentile(Requirement requirement, Span<double> values, double probability)
    {
        values.Sort();
        var bounds = ConfidenceBounds.OfQuantile(values, probability, requirement.Confidence);
        var evidence = Decide(Sample.Quantile(values, probability), bounds, requirement.Limit, requirement.IsCeiling);
        double needed = ConfidenceBounds.RunsNeeded(requirement.IsCeiling ? probability : 1 - probability, requirement.Confidence);
        string found = evidence.Value is null ? "it is unknown" : $"it is {Figure.Short(evidence.Value)}";
        return Explain(evidence, requirement, found, requirement.IsCeiling, values.Length, needed);
    }

    private static Evidence JudgeShare(Requirement requirement, Span<double> values, double share)
    {
        int met = 0;
        foreach (double value in values)
            met += (requirement.IsCeiling ? value <= requirement.Limit : value >= requirement.Limit) ? 1 : 0;

        var bounds = ConfidenceBounds.OfShare(met, values.Length, requirement.Confidence);
        var evidence = Decide((double)met / values.Length, bounds, share, isCeiling: false);
        double needed = ConfidenceBounds.RunsNeeded(share, requirement.Confidence);
        return Explain(evidence, requirement, $"met in {met} of {values.Length} runs", isCeiling: false, values.Length, needed);
    }

    private static Evidence Decide(double value, (double Low, double High) bounds, double limit, bool isCeiling)
    {
        bool holds = isCeiling ? bounds.High <= limit : bounds.Low >= limit;
        bool broken = isCeiling ? bounds.Low > limit : bounds.High < limit;
        var verdict = holds ? Verdict.Pass : broken ? Verdict.Fail : Verdict.Unproven;
        return new Evidence(verdict, Finite(value), Finite(bounds.Low), Finite(bounds.High), limit, "");
    }

    private static Evidence Explain(Evidence evidence, Requirement requirement, string found, bool isCeiling, int runs, double needed)
    {
        // A failure is shown by the bound on the good side; all else by the bound on the bad side.
        bool upper = isCeiling == (evidence.Verdict != Verdict.Fail);
        if ((upper ? evidence.High : evidence.Low) is { } bound)
        {
            string figure = requirement.PercentOfRuns is null ? Figure.Short(bound) : Figure.Percent(bound);
            found += $", and at {(upper ? "most" : "least")} {figure} with {Figure.Percent(requirement.Confidence)} confidence";
        }

        if (evidence.Verdict == Verdict.Unproven)
            found += runs < needed ? $"; showing it takes at least {Figure.Exact(needed)} runs" : "; more runs may decide it";
        return evidence with { Detail = found };
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
