namespace Fusim.Fusion;

/// <summary>What a tracker has learnt about its sensors.</summary>
public sealed record HealthReport
{
    /// <summary>Each sensor's state, by id.</summary>
    public IReadOnlyDictionary<string, SensorHealth> Sensors { get; set; } = new Dictionary<string, SensorHealth>();

    /// <summary>The faults raised so far, cleared ones too, in order of time.</summary>
    public IReadOnlyList<Fault> Faults { get; set; } = [];
}

/// <summary>One sensor, as its agreement with the others shows it.</summary>
public sealed record SensorHealth
{
    /// <summary>The true mount less the stated one.</summary>
    public MountError MountError { get; set; } = new();

    /// <summary>The standard deviation of each part of that estimate; null if no other sensor has seen the same objects.</summary>
    public MountError? MountSigma { get; set; }

    /// <summary>
    /// The scatter of its detections from scan to scan; null until there are enough, and for a sensor that tracks by itself.
    /// </summary>
    public SensorSigma? Sigma { get; set; }

    /// <summary>The share of tracked objects in view that a scan has lately reported.</summary>
    public double? DetectionProbability { get; set; }

    /// <summary>How many detections in a scan have lately matched no track.</summary>
    public double? ClutterPerScan { get; set; }

    /// <summary>The recent mean of the seconds from measurement to arrival.</summary>
    public double? Latency { get; set; }

    /// <summary>Seconds that its timestamps are ahead, beyond what the rig states; null until moving objects have shown that.</summary>
    public double? ClockOffset { get; set; }

    /// <summary>The standard deviation of that estimate.</summary>
    public double? ClockOffsetSigma { get; set; }

    /// <summary>The latest places where it kept missing an object that other sensors saw, in order of time.</summary>
    public IReadOnlyList<MissedRegion> Missed { get; set; } = [];
}

/// <summary>The true mount less the stated one, in the ego frame.</summary>
public sealed record MountError
{
    /// <summary>Metres forward.</summary>
    public double X { get; set; }

    /// <summary>Metres to the left.</summary>
    public double Y { get; set; }

    /// <summary>Degrees counter-clockwise.</summary>
    public double YawDeg { get; set; }

    /// <summary>Degrees down; only for a camera whose view a sensor with range shares.</summary>
    public double? PitchDeg { get; set; }
}
