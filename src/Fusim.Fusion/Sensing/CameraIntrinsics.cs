namespace Fusim.Fusion;

/// <summary>A camera, in pixels: u grows to the right and v downward.</summary>
public sealed record CameraIntrinsics
{
    /// <summary>Focal length along u.</summary>
    public required double Fx { get; set; }

    /// <summary>Focal length along v.</summary>
    public required double Fy { get; set; }

    /// <summary>The principal point's u.</summary>
    public required double Cx { get; set; }

    /// <summary>The principal point's v.</summary>
    public required double Cy { get; set; }

    /// <summary>The image's width.</summary>
    public required double Width { get; set; }

    /// <summary>The image's height.</summary>
    public required double Height { get; set; }

    /// <summary>The lens's distortion, if the images were not rectified.</summary>
    public Distortion? Distortion { get; set; }
}
