using Fusim.Fusion.Association;
using Fusim.Fusion.Ego;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Reporting;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion;

/// <summary>Fuses the scans of a rig into tracks. Give it ego states and scans as they arrive; one thread at a time.</summary>
/// <remarks>The methods that start with <c>Get</c> change nothing that a later query or scan sees.</remarks>
public sealed class Tracker : ITracker
{
    private readonly SensorState[] sensors;
    private readonly EgoHistory ego = new();
    private readonly FusionStep step;
    private readonly ScanHistory history;
    private readonly ScanClock clock;
    private readonly ScanDensity density = new();
    private readonly MatchReporter matchReporter;
    private readonly EgoEstimator egoEstimator;
    private readonly double egoSeconds;

    // The two latest ego states given since the last scan. One state may lie ahead, so only the earlier time has surely come.
    private (Timestamp? Earlier, Timestamp? Later) egoSinceScan;

    /// <summary>Builds a tracker; the default one unless options are given.</summary>
    /// <exception cref="SettingException">The rig or the options hold a value that cannot be used.</exception>
    public Tracker(Rig rig, TrackerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(rig);
        options = options is null ? new TrackerOptions() : options with { };
        RigRules.Check(rig);
        options.Check();

        sensors = [.. rig.Sensors.Select((sensor, index) => new SensorState(sensor with { Mount = sensor.Mount with { } }, index))];
        egoEstimator = new EgoEstimator(options, rig.Odometry, ego);
        step = new FusionStep(options, sensors, ego, egoEstimator);
        history = new ScanHistory(options.HistorySeconds, step.Bank, options.LateScans == LateScanPolicy.Replay);
        (clock, matchReporter, egoSeconds) = (new ScanClock(options, sensors), new(step.Bank), 2 * options.HistorySeconds + 5);
    }

    /// <summary>Scans that were not used: repeats, and those older than the history or than their sensor's longest delay.</summary>
    public int DroppedScans { get; private set; }

    /// <summary>Set after a recording's last scan, so that the quiet that follows is blamed on no sensor.</summary>
    internal bool HasEnded { get; set; }

    /// <summary>The sensors as the tracker now believes them to be.</summary>
    internal IReadOnlyList<SensorState> Sensors => sensors;

    /// <summary>Gives an ego state. They must come in order of time; give them up to the first one after a scan's arrival.</summary>
    public void AddEgo(in EgoState state)
    {
        egoEstimator.Add(state);
        step.Health.JudgeEgo(state.Time);
        egoSinceScan = (egoSinceScan.Later, state.Time);
    }

    /// <summary>Fuses a scan. Scans come in order of arrival.</summary>
    /// <exception cref="ArgumentException">An unknown sensor, a value that is not finite, or a point cloud. No track changes.</exception>
    public void AddScan(in Scan scan)
    {
        SensorState sensor = ScanRules.Check(sensors, scan);
        density.Check(sensor, scan);
        bool isStale = step.Consistency.IsStale(sensor, scan);
        step.Health.Arrived(sensor, scan);
        matchReporter.Set(null, default);
        egoSinceScan = default;

        TrackBank bank = step.Bank;
        Scan timed = clock.Retime(sensor, scan);
        if (isStale || clock.IsOverdue(sensor, scan) || history.Holds(sensor, timed.Time, timed.Shift))
        {
            DroppedScans++;
        }
        else if (sensor.Convention.Trusted == 0)
        {
            step.Overhear(sensor, timed);
        }
        else if (bank.Started is null || timed.Time >= bank.Time)
        {
            history.Append(sensor, timed, bank);
            matchReporter.Set(step.Fuse(sensor, timed, isReplay: false), timed.Time);
            if (step.Manager.NeedsIds)
                step.Manager.Ids.Issue(bank);
            ego.ForgetBefore(timed.Time.AddSeconds(-egoSeconds));
        }
        else
        {
            Replay(sensor, timed);
        }
    }

    /// <summary>Replaces the list's contents with the tracks in view at a time, in order of id.</summary>
    public void GetTracks(Timestamp time, List<Track> tracks)
    {
        ArgumentNullException.ThrowIfNull(tracks);
        EgoState pose = ego.At(time);
        step.Tracks.List(pose, tracks);
        WorldReporter.ToWorld(egoEstimator, pose, tracks);
    }

    /// <summary>Replaces the list's contents with the detections of the scan last given that updated a track, in their order.</summary>
    public void GetMatches(List<DetectionMatch> matches)
    {
        ArgumentNullException.ThrowIfNull(matches);
        matchReporter.List(matches);
    }

    /// <summary>The sensors' estimates and faults so far. Ego states that go on with no scan show that the rig is silent.</summary>
    public HealthReport GetHealth() => GetHealth(!HasEnded && egoSinceScan.Earlier is { } now ? now : new Timestamp(long.MinValue));

    /// <summary>The same as of a time up to which every scan has been given, which finds a rig that has stopped as a whole.</summary>
    public HealthReport GetHealth(Timestamp now) => step.Health.Report(now);

    /// <summary>The ego's pose at a recent time, interpolated or dead-reckoned.</summary>
    internal EgoState EgoAt(Timestamp time) => ego.At(time);

    private void Replay(SensorState sensor, in Scan scan)
    {
        TrackBank bank = step.Bank;
        step.Manager.Ids.Remember(bank);
        if (history.Rewind(sensor, scan, bank) is not var (from, late))
        {
            DroppedScans++;
            return;
        }

        for (int i = from; i < history.Count; i++)
        {
            var stored = history.Revisit(i, bank);
            Associations associations = step.Fuse(stored.Sensor, stored.Scan, isReplay: i != late);
            if (i != late)
                continue;
            matchReporter.Set(associations, scan.Time);
            matchReporter.Keep();
        }

        bank.RemoveDead();
        step.Manager.Ids.Restore(bank);
    }
}
