using Fusim.Fusion;
using static System.FormattableString;

namespace Fusim.Reports.Runs;

/// <summary>
/// Turns frames into events: each unbroken episode of a miss or a false track, or without truth, each track's beginning and end.
/// </summary>
internal sealed class EventFinder(EventLog log, bool hasTruth, double period)
{
    private readonly Dictionary<string, Episode> misses = [];
    private readonly Dictionary<long, Episode> loneTracks = [];
    private readonly HashSet<string> everTracked = [];
    private Timestamp latest;

    /// <summary>Without truth, the seconds that each track lasted.</summary>
    public List<double> Lifetimes { get; } = [];

    /// <summary>An object's id at the start of a sentence, where a bare number would pass for a track's.</summary>
    public static string Name(string id) => id.All(char.IsAsciiDigit) ? $"Object {id}" : id;

    public void Add(Frame frame)
    {
        foreach (var (truth, track) in frame.Truth)
        {
            if (track is not null)
                everTracked.Add(truth.Id);
            else if (!truth.Ignore)
                Extend(misses, truth.Id, frame.Time, (truth.X, truth.Y), everTracked.Contains(truth.Id)).Count(truth.Occluded);
        }

        foreach (var (track, match) in frame.Tracks.Where(estimate => estimate.IsScored))
        {
            if (match is null)
                Extend(loneTracks, track.Id, frame.Time, (track.X, track.Y), false);
        }

        Close(latest = frame.Time);
    }

    public void Finish() => Close(null);

    private static Episode Extend<TKey>(
        Dictionary<TKey, Episode> episodes, TKey key, Timestamp time, (double, double) place, bool wasTracked)
        where TKey : notnull
    {
        if (!episodes.TryGetValue(key, out var episode))
            episodes[key] = episode = new Episode(time, place, wasTracked);
        (episode.Last, episode.LastPlace) = (time, place);
        return episode;
    }

    // Ends the episodes that did not last until now; all of them at the end of the run.
    private void Close(Timestamp? now)
    {
        foreach (var (id, episode) in misses)
        {
            if (episode.Last == now)
                continue;
            double seconds = Seconds(episode);
            string what = episode.Hidden ? "hidden" : episode.WasTracked ? "lost" : "missed";
            string part = episode.Hidden || episode.HiddenFrames == 0
                ? ""
                : Invariant($", {episode.HiddenFrames * period:0.0#} s of it hidden");
            string text = Invariant($"{Name(id)} {what} for {seconds:0.0#} s{part}");
            var miss = new RunEvent(EventKind.Miss, episode.First, episode.Last, text);
            log.Add(miss with { Object = id, Place = episode.FirstPlace }, seconds);
            misses.Remove(id);
        }

        // A track that is hidden may return under its id, and is then the same track.
        if (!hasTruth && now is not null)
            return;
        foreach (var (id, episode) in loneTracks)
        {
            if (episode.Last == now)
                continue;
            AddLoneTrack(id, episode, ended: episode.Last != latest);
            loneTracks.Remove(id);
        }
    }

    private void AddLoneTrack(long id, Episode episode, bool ended)
    {
        double seconds = Seconds(episode);
        void Add(EventKind kind, Timestamp time, Timestamp end, (double, double) place, string text) =>
            log.Add(new RunEvent(kind, time, end, Invariant($"Track {id} {text} {seconds:0.0#} s")) { Track = id, Place = place }, seconds);

        if (hasTruth)
        {
            Add(EventKind.FalseTrack, episode.First, episode.Last, episode.FirstPlace, "false for");
            return;
        }

        Lifetimes.Add(seconds);
        Add(EventKind.Start, episode.First, episode.First, episode.FirstPlace, "begins, and lasts");
        if (ended)
            Add(EventKind.Stop, episode.Last, episode.Last, episode.LastPlace, "ends after");
    }

    private double Seconds(Episode episode) => episode.Last.SecondsSince(episode.First) + period;

    private sealed record Episode(Timestamp First, (double X, double Y) FirstPlace, bool WasTracked)
    {
        public Timestamp Last { get; set; }

        public (double X, double Y) LastPlace { get; set; }

        /// <summary>Whether it was hidden throughout.</summary>
        public bool Hidden { get; private set; } = true;

        public int HiddenFrames { get; private set; }

        public void Count(bool hidden) => (Hidden, HiddenFrames) = (Hidden && hidden, HiddenFrames + (hidden ? 1 : 0));
    }
}
