namespace Fusim.Studies;

/// <summary>
/// How a study treats recordings. A recording has no seeds, so unless a parameter is drawn all its runs are the same. Its metrics are then
/// exact, and requirements are judged without confidence bounds.
/// </summary>
internal static class RecordedCells
{
    public static bool IsRecorded(this StudyPlan plan, Cell cell) => plan.Scenarios[cell.Scenario].File.Recording is not null;

    public static bool HasEqualRuns(this StudyPlan plan, Cell cell) => plan.IsRecorded(cell) && plan.Draws.Count == 0;

    /// <summary>Cuts a study of recordings alone down to one run.</summary>
    /// <returns>What the user should know of the runs; null if there is nothing.</returns>
    public static string? FitRuns(StudyFile study, IReadOnlyList<Subject<DriveSource>> sources)
    {
        int recordings = sources.Count(source => source.File.Recording is not null);
        if (recordings == 0 || study.Draw.Count > 0 || study.Runs == 1)
            return null;
        if (recordings < sources.Count)
            return "a recording has no seeds, so its runs are all the same. Their intervals say nothing about other drives.";
        bool wereAsked = study.Runs != new StudyFile().Runs;
        (study.Runs, study.MaxRuns) = (1, null);
        return wereAsked ? "a recording has no seeds and nothing is drawn, so each combination is run once." : null;
    }

    /// <inheritdoc cref="RequirementJudge.Judge"/>
    public static Evidence Judge(this StudyPlan plan, Cell cell, Requirement requirement, Span<double> values)
    {
        double figure = values[0];
        var evidence = RequirementJudge.Judge(requirement, values);
        if (!plan.HasEqualRuns(cell))
            return evidence;
        bool holds = requirement.IsCeiling && requirement.PercentOfRuns is null
            ? evidence.Value <= evidence.Limit
            : evidence.Value >= evidence.Limit;
        string detail = double.IsFinite(figure)
            ? $"the recording gives {Figure.Short(figure)}"
            : $"the run failed or has no {requirement.Metric}";
        return new Evidence(holds ? Verdict.Pass : Verdict.Fail, evidence.Value, evidence.Value, evidence.Value, evidence.Limit, detail)
        {
            AtPercentile = evidence.AtPercentile,
        };
    }
}
