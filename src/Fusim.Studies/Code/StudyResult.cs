using System.Text;

namespace Fusim.Studies;

/// <summary>What a study found.</summary>
public sealed class StudyResult
{
    private readonly StudySummary summary;

    private StudyResult(StudySummary summary) => this.summary = summary;

    /// <summary>The rows of runs.csv.</summary>
    public long Runs => summary.RunsInAll;

    /// <summary>The runs that ended in an error.</summary>
    public long FailedRuns => summary.FailedRunCount;

    /// <summary>The errors of the first hundred of them.</summary>
    public IReadOnlyList<string> Errors => [.. summary.FailedRuns.Select(run => run.Error!)];

    /// <summary>Whether every requirement was shown to hold, and each tracker gave a result in at least one run.</summary>
    public bool Passed => summary.Requirements.All(result => result.Evidence.Verdict == Verdict.Pass) && summary.Groups
        .GroupBy(group => group.Key.Tracker).All(groups => groups.Any(group => group.FailedRuns < (group.Runs ?? summary.Runs)));

    /// <summary>Each combination of scenario, sensors, swept values and tracker, in the order of summary.csv.</summary>
    public IReadOnlyList<StudyGroup> Groups => field ??= [.. summary.Groups.Select(group => new StudyGroup(summary, group))];

    /// <summary>The one group that fits all that is given.</summary>
    /// <param name="tracker">Its name; that of a file is without the extension.</param>
    /// <param name="scenario">Its name.</param>
    /// <param name="sensors">A subset, as <c>camera+radar</c> or <c>all</c>.</param>
    /// <param name="point">A value of each swept path, in the study's order, written as runs.csv has it.</param>
    /// <exception cref="ArgumentException">No group fits, or several do.</exception>
    public StudyGroup Group(string? tracker = null, string? scenario = null, string? sensors = null, IReadOnlyList<string>? point = null)
    {
        var fitting = Groups.Where(group => (tracker ?? group.Tracker) == group.Tracker && (scenario ?? group.Scenario) == group.Scenario
            && (sensors ?? group.Sensors) == group.Sensors && (point?.SequenceEqual(group.Point.Values) ?? true)).ToList();
        return fitting is [var only]
            ? only
            : throw new ArgumentException(
                $"{(fitting.Count == 0 ? "No group fits" : "Several groups fit")}. Choose one of: "
                + $"{string.Join("; ", (fitting.Count == 0 ? Groups : fitting).Take(20))}.");
    }

    /// <summary>A line for each group, with the means of these metrics to four digits and its verdicts. It suits a snapshot test.</summary>
    /// <param name="metrics">The study's own metric if none is given.</param>
    /// <exception cref="ArgumentException">The study has no such metric.</exception>
    public string ToText(params IReadOnlyList<string> metrics)
    {
        var text = new StringBuilder();
        foreach (var group in Groups)
        {
            var figures = (metrics.Count == 0 ? [summary.Metric] : metrics)
                .Select(metric => $"{metric} {Figure.Short(group.Find(metric)?.Mean, 4)}");
            string failed = group.FailedRuns == 0 ? "" : $"; {Figure.Count(group.FailedRuns)} failed";
            text.Append(group).Append(": ").AppendJoin(", ", figures).Append(failed).Append('\n');
            foreach (var (name, verdict, detail) in group.Requirements)
                text.Append("  ").AppendJoin(": ", Formats.Json.JsonFormat.Name(verdict), name, detail).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>The same as <see cref="ToText"/>.</summary>
    public override string ToString() => ToText();

    internal static StudyResult Of(StudySummary summary) => new(summary);
}
