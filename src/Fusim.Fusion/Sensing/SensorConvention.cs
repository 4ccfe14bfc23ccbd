namespace Fusim.Fusion;

/// <summary>The frame in which a sensor's detections are given.</summary>
public enum DetectionFrame
{
    /// <summary>Its own, as fusim expects.</summary>
    Sensor,

    /// <summary>The ego's, so that the mount has already been applied.</summary>
    Ego,

    /// <summary>The world's.</summary>
    World,
}

/// <summary>What a sensor's velocities and range rates mean.</summary>
public enum VelocityMeaning
{
    /// <summary>Over the ground less the sensor's own, as fusim expects.</summary>
    Relative,

    /// <summary>Over the ground.</summary>
    Ground,

    /// <summary>The rates of change of x and y, which include the turning of the sensor's axes.</summary>
    Turning,

    /// <summary>Over the ground, and along the world's axes whatever frame the positions are in.</summary>
    World,
}

/// <summary>How a sensor's data differs from fusim's units, axes, frames and clock. The tracker undoes these differences.</summary>
/// <remarks>They arise in the order of the properties. Values are named as in <see cref="SensorSigma"/>.</remarks>
public sealed record SensorConvention
{
    /// <summary>What the velocities and range rates mean.</summary>
    public VelocityMeaning Velocity { get; set; }

    /// <summary>A radar's greatest unambiguous range rate, in metres a second. Faster ones fold to within plus or minus this.</summary>
    public double? FoldAt { get; set; }

    /// <summary>The frame that the detections are given in.</summary>
    public DetectionFrame Frame { get; set; }

    /// <summary>Whether x and y have changed places. A radar's bearing then counts clockwise from its left.</summary>
    public bool SwapAxes { get; set; }

    /// <summary>The factor by which the sensor has multiplied some values: -1 for the other sign, 3.6 for kilometres an hour.</summary>
    public IReadOnlyDictionary<string, double>? Scale { get; set; }

    /// <summary>What it has added to some values after that factor.</summary>
    public IReadOnlyDictionary<string, double>? Offset { get; set; }

    /// <summary>A value that is not to be used. Nor are those after it: without its bearing, a radar's range rate is not used.</summary>
    public string? Ignore { get; set; }

    /// <summary>Seconds that its timestamps are ahead of the true time.</summary>
    public double ClockOffset { get; set; }
}
