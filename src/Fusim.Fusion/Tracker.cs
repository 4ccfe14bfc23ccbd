namespace Fusim.Fusion;

/// <summary>Fuses the scans of a rig into tracks. Give it ego states and scans as they arrive; one thread at a time.</summary>
public sealed class Tracker
{
    /// <summary>Builds a tracker; the default one unless options are given.</summary>
    public Tracker(Rig rig, TrackerOptions? options = null) => throw new NotImplementedException();

    /// <summary>Set to fill <see cref="Matches"/>.</summary>
    internal bool RecordMatches { get; set; }

    /// <summary>The matches of the scan last given.</summary>
    internal ReadOnlySpan<Match> Matches => throw new NotImplementedException();

    /// <summary>Scans that were not used: repeats, and those older than the history.</summary>
    public int DroppedScans => throw new NotImplementedException();

    /// <summary>Gives an ego state. They must come in order of time; give them up to the first one after a scan's arrival.</summary>
    public void AddEgo(in EgoState state) => throw new NotImplementedException();

    /// <summary>The ego's pose at a recent time, interpolated or dead-reckoned.</summary>
    internal EgoState EgoAt(Timestamp time) => throw new NotImplementedException();

    /// <summary>Fuses a scan. Scans come in order of arrival.</summary>
    public void AddScan(in Scan scan) => throw new NotImplementedException();

    /// <summary>Replaces the list's contents with the confirmed tracks in view at a time, in order of id.</summary>
    public void GetTracks(Timestamp time, List<Track> tracks) => throw new NotImplementedException();

    /// <summary>The sensors' mount errors and faults so far.</summary>
    public HealthReport GetHealth() => throw new NotImplementedException();
}
