namespace Fusim.Studies;

/// <summary>What the runs of a study show of a requirement.</summary>
public enum Verdict
{
    /// <summary>It holds, with the confidence asked for.</summary>
    Pass,

    /// <summary>It does not hold, with the same confidence.</summary>
    Fail,

    /// <summary>The runs show neither. This fails the study too.</summary>
    Unproven,
}

/// <summary>A requirement judged on one group.</summary>
/// <param name="Name">The user's name for it, or else the statement.</param>
/// <param name="Statement">Such as "the 95th percentile of rmse.lateral is at most 0.2".</param>
/// <param name="Key">The group.</param>
/// <param name="Evidence">The figures and the verdict.</param>
internal sealed record RequirementResult(string Name, string Statement, GroupKey Key, Evidence Evidence)
{
    /// <summary>The statement in figures; null in a summary of an earlier release.</summary>
    public Criterion? Criterion { get; init; }
}

/// <summary>What a requirement limits.</summary>
/// <param name="Metric">The metric.</param>
/// <param name="Limit">In the metric's unit.</param>
/// <param name="IsCeiling">Whether it is an upper limit.</param>
/// <param name="Percentile">The percentile over runs that must meet it: 1 for "at least x in 99% of runs". Null for the mean.</param>
internal sealed record Criterion(string Metric, double Limit, bool IsCeiling, double? Percentile)
{
    /// <summary>Whether it was stated as a share of the runs, and so its evidence is one.</summary>
    public bool IsShare { get; init; }

    public static Criterion Of(Requirement requirement) => new(
        requirement.Metric, requirement.Limit, requirement.IsCeiling,
        requirement.PercentOfRuns is { } percent ? Math.Round(requirement.IsCeiling ? percent : 100 - percent, 9) : requirement.Percentile)
    {
        IsShare = requirement.PercentOfRuns is not null,
    };
}

/// <summary>What a sample says of a requirement.</summary>
/// <param name="Verdict">The verdict.</param>
/// <param name="Value">The mean, percentile or share of runs; null where runs without the metric leave it unknown.</param>
/// <param name="Low">Its one-sided lower confidence bound; null where the runs give none.</param>
/// <param name="High">Its one-sided upper confidence bound; null where the runs give none.</param>
/// <param name="Limit">What the value is held against.</param>
/// <param name="Detail">The same in a sentence, with the cure where more runs are needed.</param>
internal sealed record Evidence(Verdict Verdict, double? Value, double? Low, double? High, double Limit, string Detail)
{
    /// <summary>For a share of the runs: the metric at the percentile that the share stands for, where that is known.</summary>
    public double? AtPercentile { get; init; }

    /// <summary>If unproven: the fewest further runs with which it can pass.</summary>
    public int? MoreRunsAtLeast { get; init; }

    /// <summary>If unproven: about how many further runs decide it, should they be like those so far.</summary>
    public int? MoreRunsLikely { get; init; }
}
