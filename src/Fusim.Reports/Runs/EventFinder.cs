using Fusim.Fusion;
using static System.FormattableString;

namespace Fusim.Reports.Runs;

/// <summary>
/// Turns frames into events: each unbroken spell of a miss or a false track, or without truth, each track's beginning and end.
/// </summary>
internal sealed class EventFinder(EventLog log, bool hasTruth, double period)
{
    private readonly Dictionary<string, Spell> misses = [];
    private readonly Dictionary<long, Spell> loneTracks = [];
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

    private static Spell Extend<TKey>(Dictionary<TKey, Spell> spells, TKey key, Timestamp time, (double, double) place, bool wasTracked)
        where TKey : notnull
    {
        if (!spells.TryGetValue(key, out var spell))
            spells[key] = spell = new Spell(time, place, wasTracked);
        (spell.Last, spell.LastPlace) = (time, place);
        return spell;
    }

    // Ends the spells that did not last until now; all of them at the end of the run.
    private void Close(Timestamp? now)
    {
        foreach (var (id, spell) in misses)
        {
            if (spell.Last == now)
                continue;
            double seconds = Seconds(spell);
            string what = spell.Hidden ? "hidden" : spell.WasTracked ? "lost" : "missed";
            string part = spell.Hidden || spell.HiddenFrames == 0 ? "" : Invariant($", {spell.HiddenFrames * period:0.0#} s of it hidden");
            var miss = new RunEvent(EventKind.Miss, spell.First, spell.Last, Invariant($"{Name(id)} {what} for {seconds:0.0#} s{part}"));
            log.Add(miss with { Object = id, Place = spell.FirstPlace }, seconds);
            misses.Remove(id);
        }

        // A track that is hidden may return under its id, and is then the same track.
        if (!hasTruth && now is not null)
            return;
        foreach (var (id, spell) in loneTracks)
        {
            if (spell.Last == now)
                continue;
            AddLoneTrack(id, spell, ended: spell.Last != latest);
            loneTracks.Remove(id);
        }
    }

    private void AddLoneTrack(long id, Spell spell, bool ended)
    {
        double seconds = Seconds(spell);
        void Add(EventKind kind, Timestamp time, Timestamp end, (double, double) place, string text) =>
            log.Add(new RunEvent(kind, time, end, Invariant($"Track {id} {text} {seconds:0.0#} s")) { Track = id, Place = place }, seconds);

        if (hasTruth)
        {
            Add(EventKind.FalseTrack, spell.First, spell.Last, spell.FirstPlace, "false for");
            return;
        }

        Lifetimes.Add(seconds);
        Add(EventKind.Start, spell.First, spell.First, spell.FirstPlace, "begins, and lasts");
        if (ended)
            Add(EventKind.Stop, spell.Last, spell.Last, spell.LastPlace, "ends after");
    }

    private double Seconds(Spell spell) => spell.Last.SecondsSince(spell.First) + period;

    private sealed record Spell(Timestamp First, (double X, double Y) FirstPlace, bool WasTracked)
    {
        public Timestamp Last { get; set; }

        public (double X, double Y) LastPlace { get; set; }

        /// <summary>Whether it was hidden throughout.</summary>
        public bool Hidden { get; private set; } = true;

        public int HiddenFrames { get; private set; }

        public void Count(bool hidden) => (Hidden, HiddenFrames) = (Hidden && hidden, HiddenFrames + (hidden ? 1 : 0));
    }
}
