using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;

namespace Fusim.Studies;

/// <summary>What studies, checks and tuning need to take users' own trackers beside the built-in ones.</summary>
internal static class OwnTrackers
{
    /// <summary>
    /// A run's changes without those that are meant for the study's trackers of the other kind. One that fits no tracker is kept, to be
    /// refused.
    /// </summary>
    public static List<Override> ChangesFor(this StudyPlan plan, int tracker, IEnumerable<Override> changes) =>
    [
        .. changes.Where(change =>
            !change.IsForTracker || plan.Trackers[tracker].File.Takes(change) || !plan.Trackers.Any(other => other.File.Takes(change))),
    ];

    public static TrackerSetup SetupOf(this StudyPlan plan, int tracker, IEnumerable<Override> changes) =>
        plan.Trackers[tracker].File.Prepare(plan.ChangesFor(tracker, changes));

    /// <summary>Lets programs live from run to run. Disposal ends them, and so does cancellation, even in the middle of a run.</summary>
    public static IDisposable KeepRunning(IEnumerable<TrackerFile> trackers, CancellationToken cancellation) =>
        new Keeper([.. trackers.Select(tracker => tracker.Own).OfType<OwnTracker>()], cancellation);

    private sealed class Keeper(List<OwnTracker> trackers, CancellationToken cancellation) : IDisposable
    {
        private readonly CancellationTokenRegistration registration = cancellation.Register(() => Stop(trackers));

        public void Dispose()
        {
            registration.Dispose();
            Stop(trackers);
        }

        private static void Stop(List<OwnTracker> trackers) => trackers.ForEach(tracker => tracker.Stop());
    }
}
