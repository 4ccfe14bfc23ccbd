using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Fusion;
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

    public Outcome[] Run(Batch batch, int run)
    {
        var changes = plan.ChangesOf(batch, run);
        SimulatedRun drive;
        try
        {
            ref var scenario = ref scenarios[batch.Cell.Scenario];
            var own = changes.FindAll(change => !change.IsForTracker);
            if (!scenario.IsFor(own))
                scenario = new(own, plan.Truth.Apply(batch.Cell, plan.Scenarios[batch.Cell.Scenario].File.Bind(own)));
            drive = Simulator.Run(scenario.Value, plan.SeedOf(run), plan.Study.Rate).Materialise();
        }
        catch (Exception error) when (BelongsToTheRun(error))
        {
            return Array.ConvertAll(batch.Trackers, _ => Failure(error));
        }

        changes.RemoveAll(change => !change.IsForTracker);
        return Array.ConvertAll(batch.Trackers, tracker => Track(drive, batch.Cell, plan.SeedOf(run), tracker, changes));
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

    private Outcome Track(SimulatedRun drive, Cell cell, long seed, int tracker, List<Override> changes)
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
            };
            var scores = TrackerException.WithSeed(seed, () => Runner.Run(drive, options.With(trackers[tracker].Value))).Scores
                .Flatten(wantsTargets);
            return new Outcome([.. plan.Metrics.Select(metric => MetricNames.ValueIn(scores, metric))], null);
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
