using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Fusion.Numerics;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>
/// Simulates a drive once and gives it to each tracker. One for each thread; it binds JSON only when the settings change.
/// </summary>
internal sealed class BatchRunner(StudyPlan plan)
{
    private readonly bool wantsTargets = plan.Metrics.Count > FlatScores.Names.Count;
    private readonly ScoreExtras extras = plan.Metrics.Aggregate(ScoreExtras.None, (all, metric) => all | FlatScores.ExtrasFor(metric));
    private readonly Bound<Scenario>[] scenarios = new Bound<Scenario>[plan.Scenarios.Count];
    private readonly Bound<TrackerSetup>[] trackers = new Bound<TrackerSetup>[plan.Trackers.Count];
    private readonly SeriesSimulator simulator = new(plan.Study.Rate);
    private readonly ReusedArrays[] arrays = [.. plan.Trackers.Select(_ => new ReusedArrays())];
    private (long Batch, Outcome[] Outcomes)? repeated;

    public Outcome[] Run(Batch batch, int run)
    {
        if (repeated is var (id, known) && id == batch.Id)
            return known;
        var changes = plan.ChangesOf(batch, run);
        Func<RunOptions, Scores> drive;
        try
        {
            drive = Drive(batch.Cell, plan.SeedOf(run), changes.FindAll(change => !change.IsForTracker));
        }
        catch (Exception error) when (BelongsToTheRun(error))
        {
            return Array.ConvertAll(batch.Trackers, _ => Failure(error));
        }

        changes.RemoveAll(change => !change.IsForTracker);
        var outcomes = Array.ConvertAll(batch.Trackers, tracker => Track(drive, batch.Cell, tracker, changes));
        if (plan.HasEqualRuns(batch.Cell) && outcomes.All(outcome => outcome.Error is null))
            repeated = (batch.Id, outcomes);
        return outcomes;
    }

    /// <summary>Makes a drive, and returns what tracks and scores it.</summary>
    private Func<RunOptions, Scores> Drive(Cell cell, long seed, List<Override> changes)
    {
        var source = plan.Scenarios[cell.Scenario].File;
        if (source.Recording is { } recorded)
            return recorded.Bind(changes).Score;
        ref var scenario = ref scenarios[cell.Scenario];
        if (!scenario.IsFor(changes))
            scenario = new(changes, plan.Truth.Apply(cell, source.Bind(changes)));
        var drive = simulator.Run(scenario.Value, seed);
        return options => TrackerException.WithSeed(seed, () => Runner.Run(drive, options)).Scores;
    }

    // What the machine causes would not happen again, so it must not be saved as the run's result.
    private static bool BelongsToTheRun(Exception error) =>
        error is not (OutOfMemoryException or IOException or UnauthorizedAccessException or BadImageFormatException);

    // No file's path, which would make runs.csv depend on where the study was started.
    private static Outcome Failure(Exception error) => Outcome.Failed(error switch
    {
        InputException { JsonPath.Length: > 0 } input => $"{input.JsonPath}: {input.Problem}",
        InputException input => input.Problem,
        SettingException or TrackerException => error.Message,
        _ => $"{error.GetType().Name}: {error.Message}",
    });

    private Outcome Track(Func<RunOptions, Scores> drive, Cell cell, int tracker, List<Override> changes)
    {
        try
        {
            if (!trackers[tracker].IsFor(changes))
                trackers[tracker] = new(changes, plan.SetupOf(tracker, changes));
            var options = new RunOptions
            {
                Sensors = plan.Subsets[cell.Subset],
                RateHz = plan.Study.Rate,
                Cutoff = plan.Study.Cutoff,
                Match = plan.Study.Match,
                Extras = extras,
                Arrays = arrays[tracker],
            };
            var scores = drive(options.With(trackers[tracker].Value));
            var figures = scores.Flatten(wantsTargets);
            return new Outcome([.. plan.Metrics.Select(metric => MetricNames.ValueIn(scores, figures, metric))], null);
        }
        catch (Exception error) when (BelongsToTheRun(error))
        {
            return Failure(error);
        }
    }

    private readonly record struct Bound<T>(List<Override>? Changes, T Value)
    {
        public bool IsFor(List<Override> changes) => Changes?.SequenceEqual(changes) == true;
    }
}
