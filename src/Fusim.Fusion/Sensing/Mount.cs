namespace Fusim.Fusion;

/// <summary>A sensor's place in the ego frame: x forward, y left, z up.</summary>
public sealed record Mount
{
    /// <summary>Metres forward.</summary>
    public double X { get; set; }

    /// <summary>Metres to the left.</summary>
    public double Y { get; set; }

    /// <summary>Metres above the ground.</summary>
    public double Z { get; set; }

    /// <summary>Degrees counter-clockwise from straight ahead.</summary>
    public double YawDeg { get; set; }

    /// <summary>Degrees below the horizontal; cameras only.</summary>
    public double PitchDeg { get; set; }
}
