using Fusim.Fusion.Calibration;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Health;

/// <summary>A track on which the sensors are compared. Times here are seconds since the first scan.</summary>
internal sealed class Witness(int sensors)
{
    // Clutter may fall in a track's gate now and then, but not this often.
    private const int HitsThatVouch = 4;
    private const double YoungSeconds = 0.6;

    public readonly Testimony[] By = new Testimony[sensors];

    /// <summary>Its index in the bank; -1 while this place on the panel is free.</summary>
    public int Track = -1;

    public long Serial;

    public double Joined;

    /// <summary>When one sensor last had it in view while another fed it.</summary>
    public double Contested;

    /// <summary>A bit for each sensor that has detected it several times.</summary>
    public ulong Vouched;

    /// <summary>A bit for each sensor that was feeding it when it joined, if it was too young to have had other feeders.</summary>
    public ulong FirstFed;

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

    /// <summary>A bit for each sensor that has fed it more than by chance.</summary>
    public ulong Feeders => Vouched | FirstFed;

    public void Start(int track, in TrackRecord record, double now)
    {
        (Track, Serial, Joined, Contested, Counted) = (track, record.Serial, now, now, now);
        (FirstFed, Vouched, Denied) = (record.LastHit.SecondsSince(record.Born) < YoungSeconds ? record.Fed : 0, 0, 0);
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

/// <summary>What one sensor has said of one witness.</summary>
internal struct Testimony
{
    public int Detections;

    /// <summary>The spell under way: scans that found it, that missed it, and that missed it while another sensor saw it.</summary>
    public int Hits, Misses, BackedMisses;

    public double SpellStart;

    /// <summary>Where it lay in the sensor's frame when the spell began.</summary>
    public float StartX, StartY;

    /// <summary>How many of <see cref="Newer"/> and <see cref="Older"/> hold a detection.</summary>
    public int Readings;

    public Reading Newer, Older;

    public StrayTrail Trail;

    public Sightings Sightings;
}

/// <summary>A detection's raw values.</summary>
internal struct Reading
{
    public double Time;
    public PerValue<double> Values;
}
