namespace Fusim.Fusion;

/// <summary>The sector of ground that a sensor sees.</summary>
public sealed record FieldOfView
{
    /// <summary>Metres on the ground plane; unlimited if absent.</summary>
    public double? Range { get; set; }

    /// <summary>The full width in degrees; all round if absent. A camera's width follows from its image.</summary>
    public double? AzimuthDeg { get; set; }
}
