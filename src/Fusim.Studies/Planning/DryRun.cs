using System.Text.Json;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>
/// Makes every scenario and tracker of a study once before it starts, so that a bad value is refused now and not an hour in.
/// </summary>
internal sealed class DryRun(StudyPlan plan)
{
    private readonly HashSet<string> classes = ["unknown"];
    private HashSet<string>? targets = [];

    /// <summary>The classes of all targets, in lower case; null if a scenario makes up some as it runs.</summary>
    public IReadOnlyCollection<string>? Classes => targets is null ? null : classes;

    /// <summary>The ids of all targets; null if a scenario makes up some as it runs.</summary>
    public IReadOnlyCollection<string>? Targets => targets;

    /// <summary>The fingerprint is of what was made, so it also covers the files that a scenario takes paths from.</summary>
    public Fingerprint TryEveryCell()
    {
        string scenarios = "", trackers = "";
        foreach (var cell in plan.Cells)
        {
            var changes = plan.ChangesOf(plan.BatchOf(cell), run: null);
            var source = plan.Scenarios[cell.Scenario].File;
            scenarios = Fingerprint.Hash(
                scenarios + (source.Recording is { } recorded ? Record(cell, recorded.Bind(changes)) : Record(cell, source.Bind(changes))));
            if (cell is { Scenario: 0, Subset: 0 })
            {
                for (int tracker = 0; tracker < plan.Trackers.Count; tracker++)
                    trackers = Fingerprint.Hash(trackers + plan.SetupOf(tracker, changes).Describe());
            }

            if (plan.IsFirstOfItsRig(cell))
                TryDraws(cell, changes);
        }

        // Only the first permutation of a pool was built, so the fingerprint covers the others through their files.
        var pooled = plan.Permutations.PoolSize is null ? [] : plan.Scenarios;
        foreach (string input in pooled.SelectMany(one => one.File.Script?.Inputs ?? []).Distinct())
            scenarios = Fingerprint.Hash(scenarios + File.ReadAllText(input));

        string study = JsonSerializer.Serialize(plan.Study, JsonFormat.Of<StudyFile>(StudiesJson.Default));

        // A rig's path depends on the working folder, and its contents are in the scenarios.
        var fixedChanges = plan.FixedChanges.Where(change => !Formats.Settings.SharedRig.IsNamedBy(change));
        return new Fingerprint(Fingerprint.ThisProgram, Fingerprint.Hash(study + string.Join('\n', fixedChanges)), scenarios, trackers);
    }

    public void TrySearches()
    {
        foreach (var search in plan.Searches)
        {
            // The second step shows whether the parameter takes fractions.
            foreach (int step in (int[])[0, 1, search.Range.Steps])
            {
                var batch = plan.BatchOf(search, step);
                Try(batch, plan.ChangesOf(batch, run: null));
            }
        }
    }

    /// <summary>Returns what the fingerprint is to cover.</summary>
    private string Record(Cell cell, Scenario scenario)
    {
        CheckSubset(cell, scenario.Sensors);
        ScenarioRules.CheckRate(plan.Study.Rate, scenario.Duration, "rate");
        targets = scenario.Traffic is null && scenario.Crowd is null ? targets : null;
        targets?.UnionWith(scenario.Targets.Select(target => target.Id));
        classes.UnionWith(scenario.Targets.Select(target => target.Class.ToLowerInvariant()));
        plan.Truth.Add(cell, scenario);
        var whole = scenario with { Sensors = [.. scenario.Sensors, .. scenario.TruthSensors] };
        return JsonSerializer.Serialize(whole, ScenarioFile.Type);
    }

    /// <inheritdoc cref="Record(Cell, Scenario)"/>
    private string Record(Cell cell, Runs.RecordedDrive.Bound recorded)
    {
        CheckSubset(cell, recorded.Recording.Rig.Sensors);
        targets?.UnionWith(recorded.Drive.Targets);
        classes.UnionWith(recorded.Drive.Classes);
        return recorded.Drive.Contents;
    }

    private void TryDraws(Cell cell, List<Override> changes)
    {
        foreach (var draw in plan.Draws)
        {
            foreach (string value in draw.Distribution.TrialValues())
                Try(plan.BatchOf(cell), [.. changes, Axis.Change(draw.Path, value, plan.File, "draw")]);
        }
    }

    private void Try(Batch batch, List<Override> changes)
    {
        if (!changes[^1].IsForTracker)
            plan.Scenarios[batch.Cell.Scenario].File.Check(changes);
        foreach (int tracker in changes[^1].IsForTracker ? batch.Trackers : [])
            plan.SetupOf(tracker, changes);
    }

    private void CheckSubset(Cell cell, IEnumerable<Sensor> sensors)
    {
        string[] known = [.. sensors.Select(sensor => sensor.Id)];
        if (plan.Subsets[cell.Subset]?.FirstOrDefault(id => Spelling.Find(id, known) is null) is { } unknown)
        {
            throw new SettingException(
                $"sensors[{cell.Subset}]",
                $"{plan.Scenarios[cell.Scenario].Label} has no sensor {PlainText.Quote(unknown)}. {Spelling.Suggest(unknown, known)}");
        }
    }
}
