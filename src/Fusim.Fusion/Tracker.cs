using Fusim.Fusion.Filtering;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Methods;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion;

/// <summary>Fuses the scans of a rig into tracks. Give it ego states and scans as they arrive; one thread at a time.</summary>
public sealed class Tracker : ITracker
{
    private readonly EgoHistory ego = new();
    private readonly TrackIds ids = new();
    private readonly MatchLog matchLog = new();
    private readonly ScanWork work;
    private readonly TrackerPart[] parts;
    private readonly FusionStep step;
    private readonly ScanHistory history;
    private readonly TrackReporter reporter;
    private readonly ScanClock clock;
    private readonly EgoLowPass? lowPass;
    private readonly double egoSeconds;

    /// <summary>Builds a tracker; the default one unless options are given.</summary>
    /// <exception cref="SettingException">The rig or the options hold a value that cannot be used.</exception>
    public Tracker(Rig rig, TrackerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(rig);
        options ??= new TrackerOptions();
        RigRules.Check(rig.Sensors);
        options.Check();
        SensorState[] sensors =
            [.. rig.Sensors.Select((sensor, index) => new SensorState(sensor with { Mount = sensor.Mount with { } }, index))];
        Filter filter = Composition.Filter(options);
        var prediction = new Prediction(filter, options.FilterRateHz);
        work = new ScanWork(sensors, new TrackBank(filter.ModeCount));
        parts = [.. Composition.Parts(options, sensors, filter), matchLog];
        step = new FusionStep(options, work, ego, filter, prediction, parts);
        history = new ScanHistory(options.HistorySeconds, filter.ModeCount, options.LateScans == LateScanPolicy.Replay);
        reporter = new TrackReporter(work.Bank, sensors, prediction, filter.ModeCount, parts);
        (clock, egoSeconds) = (new ScanClock(options, sensors), 2 * options.HistorySeconds + 5);
        lowPass = options.EgoLowPassSeconds > 0 ? new EgoLowPass(options.EgoLowPassSeconds) : null;
    }

    /// <summary>Scans that were not used: repeats, and those older than the history or than their sensor's longest delay.</summary>
    public int DroppedScans { get; private set; }

    /// <summary>Set after a recording's last scan, so that the quiet that follows is blamed on no sensor.</summary>
    internal bool HasEnded { get; set; }

    /// <summary>Set to fill <see cref="Matches"/>.</summary>
    internal bool RecordMatches { get => matchLog.IsOn; set => matchLog.IsOn = value; }

    /// <summary>The matches of the scan last given.</summary>
    internal ReadOnlySpan<Match> Matches => matchLog.Matches.Span;

    /// <summary>The sensors as the tracker now believes them to be.</summary>
    internal IReadOnlyList<SensorState> Sensors => work.Sensors;

    /// <summary>Gives an ego state. They must come in order of time; give them up to the first one after a scan's arrival.</summary>
    public void AddEgo(in EgoState state) => ego.Add(lowPass?.Smooth(state) ?? state);

    /// <summary>Fuses a scan. Scans come in order of arrival.</summary>
    /// <exception cref="ArgumentException">The sensor is not in the rig, or a value is not finite. The tracks are unchanged.</exception>
    public void AddScan(in Scan scan)
    {
        SensorState sensor = ScanRules.Check(work.Sensors, scan);
        foreach (TrackerPart part in parts)
            part.Arrived(sensor, scan);
        TrackBank bank = work.Bank;
        Scan timed = clock.Retime(sensor, scan);
        if (clock.IsOverdue(sensor, scan) || history.Holds(sensor, timed.Time, timed.Shift))
        {
            DroppedScans++;
        }
        else if (bank.Started is null || timed.Time >= bank.Time)
        {
            history.Append(sensor, timed, bank);
            step.Fuse(sensor, timed, isReplay: false);
            if (work.AnyConfirmed)
                ids.Issue(bank);
            Observe();
            ego.ForgetBefore(timed.Time.AddSeconds(-egoSeconds));
        }
        else
        {
            Replay(sensor, timed);
        }
    }

    /// <summary>Replaces the list's contents with the confirmed tracks in view at a time, in order of id.</summary>
    public void GetTracks(Timestamp time, List<Track> tracks)
    {
        ArgumentNullException.ThrowIfNull(tracks);
        for (int i = 0; i < parts.Length && !HasEnded; i++)
            parts[i].Tick(time);
        reporter.List(ego.At(time), tracks);
    }

    /// <summary>The sensors' mount errors and faults so far.</summary>
    public HealthReport GetHealth()
    {
        var report = new HealthReport { Sensors = work.Sensors.ToDictionary(sensor => sensor.Stated.Id, _ => new SensorHealth()) };
        foreach (TrackerPart part in parts)
            part.Report(report);
        return report;
    }

    /// <summary>The ego's pose at a recent time, interpolated or dead-reckoned.</summary>
    internal EgoState EgoAt(Timestamp time) => ego.At(time);

    private void Replay(SensorState sensor, in Scan scan)
    {
        ids.Remember(work.Bank);
        if (history.Rewind(sensor, scan, work.Bank) is not var (from, late))
        {
            DroppedScans++;
            return;
        }

        for (int i = from; i < history.Count; i++)
        {
            var stored = history.Revisit(i, work.Bank);
            step.Fuse(stored.Sensor, stored.Scan, isReplay: i != late);
            if (i == late)
                Observe();
        }

        work.Bank.RemoveDead();
        ids.Restore(work.Bank);
    }

    private void Observe()
    {
        foreach (TrackerPart part in parts)
            part.Observe(work);
    }
}
