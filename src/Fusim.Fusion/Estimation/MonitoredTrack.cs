using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>A track on which the sensors are compared. Times here are seconds since the first scan.</summary>
internal sealed class MonitoredTrack(int sensors)
{
    // Clutter may fall in a track's gate now and then, but not this often.
    private const int HitsThatVouch = 4;
    private const double YoungSeconds = 0.6;

    public readonly SensorStatistics[] By = ReusedArrays.Of<SensorStatistics>(sensors);

    /// <summary>Its index in the bank; -1 while this place on the panel is free.</summary>
    public int Track = -1;

    public long Serial;

    public double Joined;

    /// <summary>When one sensor last had it in view while another detected it.</summary>
    public double Contested;

    /// <summary>A bit for each sensor that has detected it several times.</summary>
    public ulong Vouched;

    /// <summary>A bit for each sensor that was detecting it when it joined, if it was too young to have had other sources.</summary>
    public ulong FirstSources;

    /// <summary>A bit for each sensor that had a clear view of it and kept missing it, and has not found it since.</summary>
    public ulong Denied;

    /// <summary>Whether it had been there for only a moment when it was last denied.</summary>
    public bool IsFleeting;

    /// <summary>Its confident detections less its hedged ones.</summary>
    public int Conviction;

    /// <summary>When it was last counted as a ghost, or joined.</summary>
    public double Counted;

    /// <summary>Whether two sensors have seen it, so that it is surely real.</summary>
    public bool IsCorroborated => (Vouched & (Vouched - 1)) != 0;

    /// <summary>A bit for each sensor that has detected it more than by chance.</summary>
    public ulong Sources => Vouched | FirstSources;

    public void Start(int track, in TrackRecord record, double now)
    {
        (Track, Serial, Joined, Contested, Counted) = (track, record.Serial, now, now, now);
        (FirstSources, Vouched, Denied) = (record.SeenFor < YoungSeconds ? record.Contributors : 0, 0, 0);
        Conviction = 0;
        Array.Clear(By);
    }

    public void Vouch(int sensor)
    {
        Denied &= ~(1ul << sensor);
        if ((Vouched >> sensor & 1) == 0 && ++By[sensor].Detections >= HitsThatVouch)
            Vouched |= 1ul << sensor;
    }
}

/// <summary>What one sensor has said of one monitored track.</summary>
internal struct SensorStatistics
{
    public int Detections;

    /// <summary>The window under way: scans that found it, that missed it, and that missed it while another sensor saw it.</summary>
    public int Hits, Misses, BackedMisses;

    public double WindowStart;

    /// <summary>Where it lay in the sensor's frame when the window began.</summary>
    public float StartX, StartY;

    /// <summary>How many of <see cref="Newer"/> and <see cref="Older"/> hold a detection.</summary>
    public int Readings;

    public Reading Newer, Older;

    public OffsetTrail Trail;

    public Sightings Sightings;
}

/// <summary>A detection's raw values.</summary>
internal struct Reading
{
    public double Time;
    public PerValue<double> Values;
}
