namespace Fusim.Fusion;

/// <summary>Where a sensor last missed an object that others saw, in the sensor's own frame: a region for its detector to search.</summary>
public sealed record MissedRegion
{
    /// <summary>The object's track.</summary>
    public long Track { get; set; }

    /// <summary>When the misses began.</summary>
    public Timestamp Since { get; set; }

    /// <summary>The last miss, at which the rest holds.</summary>
    public Timestamp Time { get; set; }

    /// <summary>The object's metres along the sensor's x.</summary>
    public double X { get; set; }

    /// <summary>The object's metres along the sensor's y.</summary>
    public double Y { get; set; }

    /// <summary>The region's right edge, in degrees counter-clockwise.</summary>
    public double FromDeg { get; set; }

    /// <summary>The region's left edge.</summary>
    public double ToDeg { get; set; }

    /// <summary>The region's least range in metres.</summary>
    public double FromRange { get; set; }

    /// <summary>The region's greatest range.</summary>
    public double ToRange { get; set; }

    /// <summary>Cameras: the region in the image.</summary>
    public ImageBox? Box { get; set; }

    /// <summary>Whether another object stood in the way.</summary>
    public bool Occluded { get; set; }
}
