namespace Fusim.Fusion;

/// <summary>
/// A tracker as the harness drives it. One instance tracks one run, on one thread at a time, and is then disposed if it is
/// <see cref="IDisposable"/>.
/// </summary>
public interface ITracker
{
    /// <summary>Takes an ego state. They come in order of time, up to the first one after the next scan or query.</summary>
    void AddEgo(in EgoState state);

    /// <summary>Takes a scan. Scans come in order of arrival. Copy the detections that you keep, as their memory may be reused.</summary>
    void AddScan(in Scan scan);

    /// <summary>Replaces the list's contents with the tracks at a time, in the world frame. No later scan has been given yet.</summary>
    void GetTracks(Timestamp time, List<Track> tracks);

    /// <summary>What the tracker has made of its sensors. The report is empty for a tracker that does not watch them.</summary>
    HealthReport GetHealth() => new();
}
