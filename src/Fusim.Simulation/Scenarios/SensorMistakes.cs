namespace Fusim.Simulation;

/// <summary>The frame in which a sensor's detections are really given.</summary>
public enum DetectionFrame
{
    /// <summary>Its own, as is right.</summary>
    Sensor,

    /// <summary>The ego's, so that the mount has already been applied.</summary>
    Ego,

    /// <summary>The world's.</summary>
    World,
}

/// <summary>What a sensor's velocities and range rates really mean.</summary>
public enum VelocityMeaning
{
    /// <summary>Over the ground less the sensor's own, as is right.</summary>
    Relative,

    /// <summary>Over the ground.</summary>
    Ground,

    /// <summary>The rates of change of x and y, which include the turning of the sensor's axes.</summary>
    Turning,
}

/// <summary>Ways in which a sensor's data does not mean what the rig says. The rig is told of none of them.</summary>
public sealed record SensorMistakes
{
    /// <summary>When they begin, in seconds.</summary>
    public double Start { get; set; }

    /// <summary>When they end; never if absent.</summary>
    public double? End { get; set; }

    /// <summary>A factor on some values, named as in sigma: -1 for a wrong sign, 3.6 for kilometres an hour.</summary>
    public IReadOnlyDictionary<string, double>? Scale { get; set; }

    /// <summary>What is added to some values after that factor.</summary>
    public IReadOnlyDictionary<string, double>? Offset { get; set; }

    /// <summary>Whether x and y change places. A radar's bearing then counts clockwise from its left.</summary>
    public bool SwapAxes { get; set; }

    /// <summary>The frame that the detections are given in.</summary>
    public DetectionFrame Frame { get; set; }

    /// <summary>What the velocities and range rates mean.</summary>
    public VelocityMeaning Velocity { get; set; }

    /// <summary>A radar's greatest unambiguous range rate, in metres a second. Faster ones fold to within plus or minus this.</summary>
    public double? FoldAt { get; set; }

    /// <summary>Whether it repeats its last list of detections under new stamps.</summary>
    public bool Frozen { get; set; }

    /// <summary>For some values, the share of the detections that lack them.</summary>
    public IReadOnlyDictionary<string, double>? Missing { get; set; }

    /// <summary>The distortion of a camera whose images were not rectified.</summary>
    public Lens? Lens { get; set; }

    internal bool AreMadeAt(double time) => time >= Start && !(time >= End);
}

/// <summary>A lens's distortion, with OpenCV's coefficients.</summary>
public sealed record Lens
{
    /// <summary>Whether it follows the fisheye model, and not the radial and tangential one.</summary>
    public bool Fisheye { get; set; }

    /// <summary>The first radial coefficient; negative for barrel distortion.</summary>
    public double K1 { get; set; }

    /// <summary>The second radial coefficient.</summary>
    public double K2 { get; set; }

    /// <summary>The third radial coefficient.</summary>
    public double K3 { get; set; }

    /// <summary>The fourth radial coefficient; for a fisheye only.</summary>
    public double K4 { get; set; }

    /// <summary>The first tangential coefficient; not for a fisheye.</summary>
    public double P1 { get; set; }

    /// <summary>The second tangential coefficient; not for a fisheye.</summary>
    public double P2 { get; set; }
}
