using Fusim.Formats;
using Fusim.Formats.Results;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Studies.Runs;

/// <summary>
/// Streams a recording through a tracker as it would have happened: a frame knows only the scans that had arrived by then.
/// </summary>
internal sealed class Playback
{
    /// <summary>Seconds after a scan for which frames are made. No track coasts that long, and a gap may last for days.</summary>
    private const double LongestSilence = 60;

    private readonly FrameClock clock;
    private readonly List<Track> tracks = [];

    /// <param name="recording">What to track.</param>
    /// <param name="options">The tracker, the sensors and the rate.</param>
    /// <param name="diagnose">Whether to gather <see cref="Diagnostics"/>, which takes some time.</param>
    public Playback(Recording recording, RunOptions options, bool diagnose = false)
    {
        Recording = options.AsGiven(recording.Only(options.Sensors));
        clock = new FrameClock(options.RateHz, recording.KeyFrames);
        Tracker = options.StartTracker(Recording.Rig);
        Diagnostics = diagnose ? new DiagnosticsRecorder(Recording.Rig, Tracker) : null;
    }

    /// <summary>The recording, cut down to the chosen sensors.</summary>
    public Recording Recording { get; }

    public ITracker Tracker { get; }

    public DiagnosticsRecorder? Diagnostics { get; }

    /// <summary>What the tracker made of its sensors, once all frames have been read.</summary>
    public HealthReport Health { get; private set; } = new();

    /// <summary>The frames that have any track, at the key frames or multiples of 1/rate. Read it once: it disposes the tracker.</summary>
    public IEnumerable<TrackFrame> Frames()
    {
        using (Tracker as IDisposable)
        {
            foreach (var frame in Play())
                yield return frame;
            Health = Tracker.GetHealth();
        }
    }

    private IEnumerable<TrackFrame> Play()
    {
        using var ego = new EgoFeed(Recording.Ego, Tracker);
        Timestamp? latest = null;
        foreach (var scan in Recording.Scans)
        {
            for (; latest is { } heard && clock.Time < scan.Arrival && clock.Time.SecondsSince(heard) <= LongestSilence; clock.Step())
            {
                if (TakeFrame(ego) is { } frame)
                    yield return frame;
            }

            if (latest is null || clock.Time < scan.Arrival)
                clock.JumpTo(scan.Arrival);
            ego.Pass(scan);
            Tracker.AddScan(scan);
            Diagnostics?.Add(scan);
            latest = scan.Arrival;
        }

        if (latest is not { } last)
            yield break;
        Tracker.SetEnded(true);

        // The recording ends when another scan was due, or with the ego's last state if that is later.
        var due = last.AddSeconds(1 / Recording.Rig.Sensors.Max(sensor => sensor.RateHz) - 1e-6);
        for (bool first = true; clock.Time.SecondsSince(last) <= LongestSilence; clock.Step(), first = false)
        {
            ego.Pass(clock.Time);
            if (!first && clock.Time > due && !(ego.Latest >= clock.Time))
                break;
            if (TakeFrame(ego) is { } frame)
                yield return frame;
        }
    }

    private TrackFrame? TakeFrame(EgoFeed ego)
    {
        ego.Pass(clock.Time);
        tracks.Clear();
        Tracker.GetTracks(clock.Time, tracks);
        if (Tracker is not Fusion.Tracker && TrackRules.SortAndCheck(tracks) is { } problem)
            throw new TrackerException(Tracker.GetType().Name, $"at {clock.Time} s {problem}");
        Diagnostics?.Add(clock.Time, tracks);
        return tracks.Count == 0 ? null : new TrackFrame(clock.Time, tracks.ToArray());
    }
}
