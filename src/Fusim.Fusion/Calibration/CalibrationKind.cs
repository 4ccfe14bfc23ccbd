namespace Fusim.Fusion;

/// <summary>How errors in the sensors' mounts are estimated and corrected while tracking.</summary>
public enum CalibrationKind
{
    /// <summary>The rig's mounts are used as stated.</summary>
    None,

    /// <summary>Each sensor by itself against the fused tracks, by projection and recursive least squares.</summary>
    Projection,

    /// <summary>All sensors together, from how they differ on the same objects.</summary>
    Joint,
}
