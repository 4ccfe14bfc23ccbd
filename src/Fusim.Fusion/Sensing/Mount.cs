using System.Text.Json.Serialization;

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

    /// <summary>Degrees about the optical axis, positive if that lowers its right side; cameras only.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double RollDeg { get; set; }
}
