namespace Fusim.Studies;

/// <summary>All that a study found: the contents of summary.json. Intervals are two-sided at 95% unless they say otherwise.</summary>
internal sealed record StudySummary
{
    public const string FileName = "summary.json";

    public int Version { get; set; } = 1;

    public string Name { get; set; } = "";

    public string? Description { get; set; }

    /// <summary>The number of seeds in each group; with <see cref="MaxRuns"/>, the least.</summary>
    public int Runs { get; set; }

    /// <summary>The most seeds that a group could go on to; null if all have <see cref="Runs"/>.</summary>
    public int? MaxRuns { get; set; }

    /// <summary>The rows of runs.csv.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public long RunsInAll => Groups.Sum(group => (long)(group.Runs ?? Runs));

    /// <summary>What the runs were scored against, where that is not simply what their own rig could see.</summary>
    public string? Truth { get; set; }

    /// <summary>What a reader of the verdicts must know.</summary>
    public List<string> Warnings { get; set; } = [];

    /// <summary>The first seed; the others follow it.</summary>
    public long Seed { get; set; }

    /// <summary>The metric that ranks the worst runs, and the one to show first.</summary>
    public string Metric { get; set; } = "gospa";

    public List<string> Metrics { get; set; } = [];

    public List<string> Scenarios { get; set; } = [];

    public List<string> Trackers { get; set; } = [];

    /// <summary>The sensor subsets, each as <c>camera+radar</c> or <c>all</c>.</summary>
    public List<string> Sensors { get; set; } = [];

    public List<SweepAxis> Sweep { get; set; } = [];

    public List<Group> Groups { get; set; } = [];

    /// <summary>The paired differences between trackers. Programs that read this list assume that it holds no others.</summary>
    public List<PairedDifference> Differences { get; set; } = [];

    /// <summary>Between rigs or cases.</summary>
    public List<PairedDifference> DifferencesAlong { get; set; } = [];

    public List<RequirementResult> Requirements { get; set; } = [];

    public List<BreakingPoint> BreakingPoints { get; set; } = [];

    /// <summary>For each group and metric, the strongest parameter first.</summary>
    public List<Sensitivity> Sensitivity { get; set; } = [];

    /// <summary>The worst few of each tracker, worst first.</summary>
    public List<NamedRun> WorstRuns { get; set; } = [];

    public long FailedRunCount { get; set; }

    /// <summary>The first hundred; runs.csv has them all.</summary>
    public List<NamedRun> FailedRuns { get; set; } = [];
}

/// <summary>A swept path and its values as text. Numbers are in their invariant form; lists and objects are compact JSON.</summary>
internal sealed record SweepAxis(string Path, IReadOnlyList<string> Values);

/// <summary>One combination of a study.</summary>
/// <param name="Scenario">One of <see cref="StudySummary.Scenarios"/>.</param>
/// <param name="Sensors">One of <see cref="StudySummary.Sensors"/>.</param>
/// <param name="Point">A value of each axis of <see cref="StudySummary.Sweep"/>, in that order.</param>
/// <param name="Tracker">One of <see cref="StudySummary.Trackers"/>.</param>
internal sealed record GroupKey(string Scenario, string Sensors, IReadOnlyList<string> Point, string Tracker);

/// <summary>The runs of one combination. A metric that no run has is left out.</summary>
internal sealed record Group(GroupKey Key, int FailedRuns, Dictionary<string, Estimate> Metrics, NeesTest? Nees)
{
    /// <summary>Its seeds, in a study whose groups go on until they are decided.</summary>
    public int? Runs { get; init; }

    /// <summary>For the study's own metric and those of its requirements: quantiles at even steps from the least to the greatest.</summary>
    public Dictionary<string, double[]>? Quantiles { get; init; }
}

/// <summary>The mean NEES beside the chi-square band in which that of a consistent tracker lies.</summary>
internal sealed record NeesTest(double Mean, double Low, double High, Consistency Verdict);

internal enum Consistency
{
    Consistent,
    Overconfident,
    Underconfident,
}

/// <summary>The key's tracker (or rig, or case) minus the one called <paramref name="Versus"/>, seed by seed.</summary>
internal sealed record PairedDifference(GroupKey Key, string Versus, string Metric, Estimate Difference)
{
    /// <summary>The axis on which the two differ, <c>rig</c> or <c>case</c>; null if they differ in their tracker.</summary>
    public string? Along { get; init; }
}

/// <summary>How much a drawn parameter drives a metric.</summary>
/// <param name="Key">The group.</param>
/// <param name="Metric">The metric.</param>
/// <param name="Parameter">The drawn path.</param>
/// <param name="Share">The share of the metric's variance that the parameter explains alone, from 0 to 1.</param>
/// <param name="Correlation">Spearman's, for the direction.</param>
internal sealed record Sensitivity(GroupKey Key, string Metric, string Parameter, double Share, double Correlation);

/// <summary>A run, with its value of <see cref="StudySummary.Metric"/> or its error, and the command that repeats it.</summary>
internal sealed record NamedRun(GroupKey Key, long Seed, double? Value, string? Error, string Command);
