using Fusim.Formats.Json;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>The shipped study of three rigs and a child.</summary>
internal sealed class RigsExperiment : IExperiment
{
    public string Name => "rigs";

    public string Run(Folders folders)
    {
        using var work = new StudyFolder();
        string file = Path.Combine(folders.Scenarios, "studies", "child-rigs.json");
        var plan = StudyPlan.Of(StudyPlan.Read(file), file);
        var summary = Merger.Merge(plan, work.Run(plan), [], parquet: false, default);
        var (rigs, speeds, requirement) = (summary.Sweep[0].Values, summary.Sweep[1].Values, plan.Requirements[0]);

        string Table(Func<Group, RequirementResult, string> cell) => string.Join('\n',
        [
            $"| rig | {string.Join(" | ", speeds.Select(speed => $"{speed} km/h"))} |",
            $"| --- |{string.Concat(speeds.Select(_ => " ---: |"))}",
            .. rigs.Select(rig => $"| `{rig}` | " + string.Join(" | ", summary.Groups.Zip(summary.Requirements)
                .Where(pair => pair.First.Key.Point[0] == rig).Select(pair => cell(pair.First, pair.Second))) + " |"),
        ]);

        string safeSpeeds = string.Join(
            '\n', ["| rig | highest safe speed | fails from |", "| --- | ---: | ---: |", .. summary.BreakingPoints.Select(Row)]);
        EndTheManualPage(Path.Combine(folders.Root, "docs", "rigs.md"), safeSpeeds);
        return $"""
            # Three rigs and a child

            [child-rigs.json](../scenarios/studies/child-rigs.json) with the default tracker. A child walks out at 5 km/h from behind two
            parked cars, timed to meet the middle of the ego's front. [The manual](../docs/rigs.md) explains the study. The sensors are
            the built-in rigs' models, and stand for no product.

            Seconds to collision when the child is first tracked: the mean, and in brackets the 5th percentile.

            {Table((group, _) => group.Metrics.GetValueOrDefault(plan.Metric) is { } ttc ? $"{ttc.Mean:F2} ({ttc.P5:F2})" : "never")}

            The deceleration in m/s² that suffices in {requirement.PercentOfRuns}% of runs, the verdict against {requirement.Limit} m/s²,
            and the runs that it took. A dash means that in more runs than that the child had no track before contact.

            {Table((group, result) => $"{Deceleration(result.Evidence)}, {JsonFormat.Name(result.Evidence.Verdict)} ({group.Runs})")}

            The highest safe speed is the last at which the requirement passes with 95% confidence, in steps of 1 km/h.

            {safeSpeeds}
            """;
    }

    /// <summary>The page ends with the study's answer, which is written here so that it cannot go stale.</summary>
    private static void EndTheManualPage(string path, string table)
    {
        const string Mark = "<!-- Written by the experiment `rigs`. -->";
        File.WriteAllText(path, $"{File.ReadAllText(path).Split(Mark)[0]}{Mark}\n\n{table}\n");
    }

    private static string Deceleration(Evidence evidence) => evidence.AtPercentile is { } needed ? $"{needed:F1}" : "-";

    private static string Row(BreakingPoint point) =>
        $"| `{point.Key.Point[0]}` | {Speed(point.HoldsTo, "none from 20 km/h")} | {Speed(point.FailsFrom, "not up to 60 km/h")} |";

    private static string Speed(double? kph, string otherwise) => kph is null ? otherwise : $"{kph} km/h";
}
