using Fusim.Fusion.Sensing;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>Finds the requirements on a target that never comes near the ego, whose verdicts would say nothing of safety.</summary>
internal static class ConflictWarnings
{
    /// <summary>Metres. A target that passes further off than this is no conflict.</summary>
    private const double NearMiss = 2;

    /// <summary>A target that is followed or stopped for is near within so many seconds of driving, or within so many metres.</summary>
    private const double Headway = 2, LeastDistance = 5;

    public static List<string> Of(StudyPlan plan)
    {
        var onTargets = plan.Requirements.Where(requirement => MetricNames.TargetOf(requirement.Metric) is not null).ToList();
        var found = new List<(Requirement Requirement, GroupKey Key, string Finding)>();
        foreach (var cell in plan.Cells.Where(cell => !plan.IsRecorded(cell)))
        {
            FirstDrive? drive = null;
            GroupKey[] keys = [.. plan.Trackers.Select((_, tracker) => plan.KeyOf(cell, tracker))];
            foreach (var requirement in onTargets.Where(requirement => keys.Any(key => plan.Scope.Applies(requirement, key))))
            {
                if (Finding(requirement, drive ??= new FirstDrive(plan, cell)) is { } finding)
                    found.Add((requirement, keys[0], finding));
            }
        }

        return [.. found.GroupBy(one => one.Requirement.Title).Select(same =>
        {
            var (requirement, key, finding) = same.First();
            string[] place =
            [
                .. plan.Scenarios.Count > 1 ? [key.Scenario] : Array.Empty<string>(),
                .. plan.Axes.Zip(key.Point, (axis, label) => $"{axis.Name}={label}"),
            ];
            string where = place.Length == 0 ? "" : $" with {string.Join(", ", place)}";
            string others = same.Count() > 1 ? $" and in {same.Count() - 1} more of the combinations" : "";
            return $"the requirement '{requirement.Title}'{where}{others}: {finding}";
        })];
    }

    private static string? Finding(Requirement requirement, FirstDrive drive)
    {
        string id = MetricNames.TargetOf(requirement.Metric)!;
        bool isSafety = FlatScores.ExtrasFor(requirement.Metric) == ScoreExtras.Safety;
        if (drive.Run.Facts.Encounters is not { } encounters)
            return isSafety ? "the scenario has no ego, so there is no such figure. Give it an ego, which may stand still." : null;

        // Seeded traffic differs from run to run, so the first run says nothing of its vehicles.
        if (drive.Scenario.Targets.All(target => target.Id != id))
            return null;
        if (!encounters.Value.TryGetValue(id, out var encounter))
            return $"'{id}' never comes near the ego, as it is not there within the duration.";
        double following = Math.Max(LeastDistance, Headway * Math.Abs(drive.Ego.At(encounter.Time).Speed));
        return encounter.Gap <= (isSafety && encounter.InLine == 0 ? NearMiss : following)
            ? null
            : $"'{id}' never comes near the ego; the least gap is {Figure.Short(encounter.Gap, 3)} m. "
                + "If the two are meant to conflict, time the target with \"meet\", or lengthen the duration.";
    }

    /// <summary>A cell's first drive, with each draw at its median.</summary>
    private sealed class FirstDrive
    {
        public FirstDrive(StudyPlan plan, Cell cell)
        {
            Scenario = plan.Scenarios[cell.Scenario].File.Bind(plan.ChangesOf(plan.BatchOf(cell), run: null));
            Run = Simulator.Run(Scenario, plan.SeedOf(0), plan.Study.Rate);
        }

        public Scenario Scenario { get; }

        public SimulatedRun Run { get; }

        public EgoHistory Ego => field ??= EgoHistory.Of(Run.TrueEgo);
    }
}
