using Fusim.Formats.Text;

namespace Fusim.Studies;

/// <summary>A requirement judged on one group.</summary>
/// <param name="Name">Its name, or else its statement.</param>
/// <param name="Verdict">What the runs show.</param>
/// <param name="Detail">The figures, in a sentence.</param>
public sealed record RequirementVerdict(string Name, Verdict Verdict, string Detail);

/// <summary>The figures of one combination of a study, over its seeds.</summary>
public sealed class StudyGroup
{
    private readonly StudySummary summary;
    private readonly Group group;

    internal StudyGroup(StudySummary summary, Group group) => (this.summary, this.group) = (summary, group);

    /// <summary>The scenario's or the recording's name.</summary>
    public string Scenario => group.Key.Scenario;

    /// <summary>The tracker's name.</summary>
    public string Tracker => group.Key.Tracker;

    /// <summary>The subset, as <c>camera+radar</c> or <c>all</c>.</summary>
    public string Sensors => group.Key.Sensors;

    /// <summary>The rig, the case and each swept path, in the study's order, with its value as runs.csv has it.</summary>
    public IReadOnlyDictionary<string, string> Point =>
        new OrderedDictionary<string, string>(summary.Sweep.Zip(group.Key.Point, (axis, value) => KeyValuePair.Create(axis.Path, value)));

    /// <summary>The runs that ended in an error. The figures leave them out.</summary>
    public int FailedRuns => group.FailedRuns;

    /// <summary>By name. A metric that no run has is left out.</summary>
    public IReadOnlyDictionary<string, Estimate> Metrics => group.Metrics;

    /// <summary>Those that apply to this group.</summary>
    public IReadOnlyList<RequirementVerdict> Requirements =>
    [
        .. summary.Requirements.Where(result => IsThis(result.Key))
            .Select(result => new RequirementVerdict(result.Name, result.Evidence.Verdict, result.Evidence.Detail)),
    ];

    /// <summary>A metric, such as <c>gospa</c> or <c>rmse.position</c>.</summary>
    /// <exception cref="ArgumentException">The study has no such metric, or no run has a value of it.</exception>
    public Estimate this[string metric] => Find(metric) ?? throw new ArgumentException(
        $"No run of {this} has {metric}. {summary.FailedRuns.Find(run => IsThis(run.Key))?.Error}".TrimEnd());

    /// <summary>This tracker's metric minus another's, seed by seed. That is far more exact than the difference of two means.</summary>
    /// <param name="tracker">One that stands before this one in the study.</param>
    /// <param name="metric">The metric.</param>
    /// <exception cref="ArgumentException">The study has no such difference.</exception>
    public Estimate Minus(string tracker, string metric) =>
        summary.Differences.Find(pair => pair.Versus == tracker && pair.Metric == metric && IsThis(pair.Key))
            ?.Difference
        ?? throw new ArgumentException(
            $"There is no {metric} of '{Tracker}' minus '{tracker}'. Both need it, and '{tracker}' must come first.");

    /// <summary>The scenario, sensors, swept values and tracker.</summary>
    public override string ToString() => string.Join(", ",
    [
        Scenario, .. summary.Sensors.Count > 1 ? [Sensors] : Array.Empty<string>(),
        .. Point.Select(one => $"{one.Key}={one.Value}"), Tracker,
    ]);

    internal Estimate? Find(string metric) => summary.Metrics.Contains(metric)
        ? group.Metrics.GetValueOrDefault(metric)
        : throw new ArgumentException($"The study has no metric {PlainText.Quote(metric)}. {Spelling.Suggest(metric, summary.Metrics)}");

    private bool IsThis(GroupKey key) =>
        (key.Scenario, key.Sensors, key.Tracker) == (Scenario, Sensors, Tracker) && key.Point.SequenceEqual(group.Key.Point);
}
