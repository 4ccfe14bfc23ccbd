using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fusim.Fusion.Tracks;

/// <summary>What is remembered of a track besides its lanes, by the stage that writes it. It is rewound with the bank.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct TrackRecord
{
    // Association

    /// <summary>The sensors' own tracks that it is paired with.</summary>
    public Pairings Pairings;

    // Updating

    public ShapeMemory Shape;

    /// <summary>The heading that is reported until the object has been seen to move, in radians.</summary>
    public double FirstYaw;

    /// <summary>The index of its level of process noise, and how many updates in a row have been calm at that level.</summary>
    public byte NoiseLevel, CalmUpdates;

    // Management

    /// <summary>Tells tracks apart from birth on. A track that is born again in a replay gets a new one.</summary>
    public long Serial;

    /// <summary>The id that users see; zero until it is first due to be reported.</summary>
    public long Id;

    public Timestamp Born, LastHit;

    /// <summary>Unless it is seen again, it is reported up to the first time and kept, with its id, up to the second.</summary>
    public Timestamp ReportUntil, KeepUntil;

    /// <summary>The probability that something is there.</summary>
    public double Existence;

    /// <summary>The log-odds that it is a radar's artefact, such as a multipath ghost, and no road user.</summary>
    public float ArtefactScore;

    /// <summary>The log-odds of each kind of artefact, of which that is the greater.</summary>
    public float GhostScore, SceneryScore;

    /// <summary>How many of its radar returns had a range rate that nothing standing has, until it surely moved.</summary>
    public int MovingHits;

    /// <summary>Whether a radar has detected it, and whether one has shown it to move.</summary>
    public bool HasEchoed, HasMoved;

    /// <summary>The log-odds, from the detectors' own confidences, that it is what they say.</summary>
    public float DetectorScore;

    /// <summary>Its latest score from a detector of boxes; zero if none has detected it.</summary>
    public float BoxScore;

    /// <summary>How many scans in a row the sharpest such detector had it in view and missed it.</summary>
    public byte DetectorMisses;

    /// <summary>Whether a vaguer such detector missed it when it last had it in view.</summary>
    public bool IsUncorroborated;

    /// <summary>The variance in m² of the part of its detector's error that lasts, and so is not averaged out by the filter.</summary>
    public float LastingVariance;

    public int Hits;

    /// <summary>The hits rule's count towards confirmation, or the counter rule's status counter.</summary>
    public short Counter;

    public bool Confirmed, Dead;

    /// <summary>Whether it has been confirmed at the end of a scan, so that its id is known to users.</summary>
    public bool Announced;

    /// <summary>Confirmed, but now too unlikely or too vague to be reported.</summary>
    public bool Dormant;

    /// <summary>Whether <see cref="DetectorScore"/> is too low now, and whether it has ever been high enough.</summary>
    public bool Doubted, Believed;

    /// <summary>Whether one scan has shown it apart from an older neighbour.</summary>
    public bool Distinct;

    /// <summary>Bit i is set if sensor i detected it in this quarter of a second, or in the one before.</summary>
    public ulong ContributorsNow, ContributorsBefore;

    /// <summary>For each sensor, how many scans in a row had it in view and missed it.</summary>
    public MissCounts Misses;

    /// <summary>The sensors that detected it in the last quarter to half of a second.</summary>
    public readonly ulong Contributors => ContributorsNow | ContributorsBefore;

    /// <summary>Seconds from its first detection to its latest.</summary>
    public readonly double SeenFor => LastHit.SecondsSince(Born);
}

[InlineArray(Rig.MaxSensors)]
internal struct MissCounts
{
    private byte count;
}
