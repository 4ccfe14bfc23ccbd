using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fusim.Fusion.Lifecycle;

/// <summary>A track's bookkeeping. A part that needs more declares its own fields on this struct, and they are rewound with it.</summary>
[StructLayout(LayoutKind.Auto)]
internal partial struct TrackRecord
{
    /// <summary>Tells tracks apart from birth on. A track that is born again in a replay gets a new one.</summary>
    public long Serial;

    /// <summary>The id that users see; zero until confirmed.</summary>
    public long Id;

    public Timestamp Born, LastHit;

    /// <summary>Unless it is seen again, it is reported up to the first time and kept, with its id, up to the second.</summary>
    public Timestamp ReportUntil, KeepUntil;

    /// <summary>The probability that the object is real.</summary>
    public double Existence;

    /// <summary>The heading that is reported until the object has been seen to move, in radians.</summary>
    public double FirstYaw;

    public int Hits;

    public bool Confirmed;

    /// <summary>Confirmed, but too doubtful now to be reported.</summary>
    public bool Hidden;

    /// <summary>To be removed at the end of this scan.</summary>
    public bool Dead;

    /// <summary>Bit i is set if sensor i fed it in this quarter of a second, or in the one before.</summary>
    public ulong FedNow, FedBefore;

    /// <summary>For each sensor, how many scans in a row had it in view and missed it.</summary>
    public MissCounts Misses;

    /// <summary>The sensors that fed it in the last quarter to half of a second.</summary>
    public readonly ulong Fed => FedNow | FedBefore;
}

[InlineArray(Rig.MaxSensors)]
internal struct MissCounts
{
    private byte count;
}
