using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Formats.Text;

namespace Fusim.Studies;

/// <summary>What a study allows, but its author is unlikely to mean.</summary>
internal static class StudyWarnings
{
    /// <param name="plan">The study.</param>
    /// <param name="given">The changes of the command line.</param>
    public static IEnumerable<string> Of(StudyPlan plan, IEnumerable<Override> given) =>
        Overridden(plan, given).Concat(Ignored(plan)).Concat(OfSensors(plan)).Concat(OfMaxRuns(plan)).Concat(plan.Warnings)
            .Concat(OfScripts(plan)).Concat(plan.RecordingWarnings).Distinct();

    /// <summary>What the played files have warned of so far. Where several of a suite say the same, the first stands for them.</summary>
    public static IEnumerable<string> OfScripts(StudyPlan plan)
    {
        if (plan.Permutations.PoolSize is { } size && size > plan.Runs)
        {
            yield return $"a variation file has {Figure.Count(size)} permutations, of which {Figure.Count(plan.Runs)} runs are only a "
                + "sample. Raise the runs, or give that file to 'fusim study' alone.";
        }

        var warnings = plan.Scenarios.SelectMany(one => one.File.Script?.Warnings ?? []).Distinct();
        foreach (var same in warnings.GroupBy(warning => warning.Split(": ", 2)[^1]))
            yield return same.Count() == 1 ? same.First() : $"{same.First()} (It is so in {same.Count()} places.)";
    }

    private static IEnumerable<string> OfMaxRuns(StudyPlan plan) => plan.Study.MaxRuns > plan.Runs && plan.Requirements.Count == 0
        ? [$"{plan.File} has no requirement to decide, so \"maxRuns\" adds no runs. Raise \"runs\" instead."]
        : [];

    private static IEnumerable<string> Overridden(StudyPlan plan, IEnumerable<Override> given)
    {
        string[] varied =
        [
            .. plan.Axes.SelectMany(axis => axis.Changes).SelectMany(point => point).Select(change => change.Path),
            .. plan.Draws.Select(draw => draw.Path),
        ];
        foreach (var change in given)
        {
            if (varied.FirstOrDefault(path => Covers(Steps(path), Steps(change.Path))) is { } path)
                yield return $"--set {change} is overridden where {plan.File} varies {path}. Change the values in that file instead.";
        }
    }

    private static string[] Steps(string path) => path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);

    private static bool Covers(string[] outer, string[] inner) => outer.Length <= inner.Length
        && outer.Zip(inner).All(step => step.First == "*" || step.Second == "*" || Spelling.Fold(step.First) == Spelling.Fold(step.Second));

    // A setting that has an effect in any cell gets no warning, since a study may vary the filter along with it.
    private static IEnumerable<string> Ignored(StudyPlan plan)
    {
        var batches = plan.Cells.Where(cell => cell is { Scenario: 0, Subset: 0 }).Select(plan.BatchOf).ToList();
        return plan.Trackers.SelectMany((tracker, index) => batches
            .Concat(plan.Searches.Where(search => search.Tracker == index).Select(search => plan.BatchOf(search, 0)))
            .Select(batch => plan.ChangesFor(index, plan.ChangesOf(batch, run: null)))
            .SelectMany(changes => IgnoredSettings.PathsOf(changes)
                .Select(path => (Path: path, Warning: IgnoredSettings.Warning(path, tracker.File, changes, tracker.Label))))
            .GroupBy(use => use.Path, use => use.Warning)
            .Where(warnings => warnings.All(warning => warning is not null))
            .Select(warnings => warnings.First()!));
    }

    private static IEnumerable<string> OfSensors(StudyPlan plan) =>
        from cell in plan.Cells
        where plan.IsFirstOfItsRig(cell) && !plan.IsRecorded(cell)
        let scenario = plan.Scenarios[cell.Scenario]
        from warning in RigFile.Warnings(scenario.File.Bind(plan.ChangesOf(plan.BatchOf(cell), run: null)).Sensors, simulated: true)
        select $"{scenario.Label}: {warning}";
}
