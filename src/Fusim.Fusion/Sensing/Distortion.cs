namespace Fusim.Fusion;

/// <summary>A lens's distortion, with OpenCV's coefficients.</summary>
public sealed record Distortion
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
