using Fusim.Formats;
using Fusim.Formats.Settings;

namespace Fusim.Studies;

/// <summary>The lifetime of users' own trackers in a study, a check or a tuning.</summary>
internal static class OwnTrackers
{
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
