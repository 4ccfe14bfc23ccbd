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
}
