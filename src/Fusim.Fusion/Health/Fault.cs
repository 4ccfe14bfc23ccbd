namespace Fusim.Fusion;

/// <summary>The ways a sensor can be wrong.</summary>
public enum FaultKind
{
    /// <summary>It sends no scans.</summary>
    Silent,

    /// <summary>Its scans miss what the others see.</summary>
    Blind,

    /// <summary>It misses what the others see in one sector.</summary>
    Blocked,

    /// <summary>It misses what the others see beyond some range.</summary>
    RangeLoss,

    /// <summary>It is not mounted as the rig says.</summary>
    Misaligned,

    /// <summary>It scatters more than the rig says.</summary>
    Noisy,

    /// <summary>It reports objects that are not there.</summary>
    Ghosts,

    /// <summary>Its scans arrive late.</summary>
    Late,

    /// <summary>Some of its values disagree with its others or with the other sensors, as after a wrong sign, unit or frame.</summary>
    Inconsistent,

    /// <summary>It repeats old data under new stamps.</summary>
    Frozen,

    /// <summary>Its timestamps are ahead of the other sensors', or behind.</summary>
    ClockOffset,

    /// <summary>The ego's pose has stepped, while its speed and yaw rate went on smoothly.</summary>
    PoseJump,
}

/// <summary>A fault that a tracker raised.</summary>
public sealed record Fault
{
    /// <summary>The id of the sensor blamed, or <c>ego</c> for the ego's own states.</summary>
    public required string Sensor { get; set; }

    /// <summary>What is wrong.</summary>
    public required FaultKind Kind { get; set; }

    /// <summary>When it was raised.</summary>
    public required Timestamp Time { get; set; }

    /// <summary>When the sensor recovered, if it has.</summary>
    public Timestamp? Cleared { get; set; }

    /// <summary>What was measured, in words.</summary>
    public string Evidence { get; set; } = "";

    /// <summary>What to do about it.</summary>
    public string Action { get; set; } = "";

    /// <summary>The id of the one other sensor in the disagreement, when nothing shows which of the two is wrong.</summary>
    public string? AmbiguousWith { get; set; }

    /// <summary>Blocked: the sector's right edge, in degrees counter-clockwise in the sensor's frame.</summary>
    public double? FromDeg { get; set; }

    /// <summary>Blocked: the sector's left edge. It is above 180 for a sector that spans the sensor's back.</summary>
    public double? ToDeg { get; set; }

    /// <summary>Range-loss: the metres that the sensor still sees.</summary>
    public double? Range { get; set; }
}
