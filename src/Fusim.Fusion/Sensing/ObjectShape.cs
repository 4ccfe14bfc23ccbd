namespace Fusim.Fusion;

/// <summary>What is known of an object besides its motion: in the sensor's frame on a detection, in the world's on a track.</summary>
public sealed record ObjectShape
{
    /// <summary>Such as car, truck, cyclist or pedestrian.</summary>
    public string? Class { get; init; }

    /// <summary>The heading in radians. A detector may have it backwards.</summary>
    public double? Yaw { get; init; }

    /// <summary>Metres along the heading.</summary>
    public double? Length { get; init; }

    /// <summary>Metres across the heading.</summary>
    public double? Width { get; init; }

    /// <summary>Metres from bottom to top.</summary>
    public double? Height { get; init; }

    /// <summary>Metres from the ego's ground plane up to the object's bottom; not zero where the road is not flat.</summary>
    public double? Z { get; init; }

    /// <summary>The object's outline in the rig's camera image.</summary>
    public ImageBox? Box { get; init; }

    /// <summary>The outermost points, where a sensor gives three points; the detection's x and y are then the nearest.</summary>
    public OuterPoints? Outline { get; init; }
}

/// <summary>A rectangle in an image, in pixels.</summary>
/// <param name="Left">The least u.</param>
/// <param name="Top">The least v.</param>
/// <param name="Right">The greatest u.</param>
/// <param name="Bottom">The greatest v.</param>
public readonly record struct ImageBox(double Left, double Top, double Right, double Bottom);

/// <summary>An object's leftmost and rightmost points as a sensor sees them, in metres in its frame.</summary>
/// <param name="LeftX">The leftmost point's x.</param>
/// <param name="LeftY">The leftmost point's y.</param>
/// <param name="RightX">The rightmost point's x.</param>
/// <param name="RightY">The rightmost point's y.</param>
public readonly record struct OuterPoints(double LeftX, double LeftY, double RightX, double RightY);
