namespace Fusim.Simulation;

/// <summary>Ways in which the ego's recorded states are wrong, beyond their noise.</summary>
public sealed record EgoMistakes
{
    /// <summary>When they begin, in seconds.</summary>
    public double Start { get; set; }

    /// <summary>When they end; never if absent.</summary>
    public double? End { get; set; }

    /// <summary>New poses a second. The rows between repeat the last one, with a fresh speed and yaw rate.</summary>
    public double? FixRateHz { get; set; }

    /// <summary>Whether the speed is positive in reverse too.</summary>
    public bool UnsignedSpeed { get; set; }

    /// <summary>A step in the pose at the start, which lasts until the end. The truth steps with it.</summary>
    public PoseJump? Jump { get; set; }

    /// <summary>A factor on x, y, yaw, speed or yawRate: -1 for a wrong sign, 3.6 for kilometres an hour.</summary>
    public IReadOnlyDictionary<string, double>? Scale { get; set; }

    internal bool AreMadeAt(double time) => time >= Start && !(time >= End);
}

/// <summary>A step in the ego's localisation, along the axes that the ego has when it happens.</summary>
public sealed record PoseJump
{
    /// <summary>Metres forward.</summary>
    public double X { get; set; }

    /// <summary>Metres to the left.</summary>
    public double Y { get; set; }

    /// <summary>Degrees counter-clockwise.</summary>
    public double YawDeg { get; set; }
}
