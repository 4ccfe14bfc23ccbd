using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Topics;

/// <summary>An object, a radar return or an image box of any message type, in the message's frame. What it lacks is null.</summary>
internal sealed record LoggedObject
{
    /// <summary>The middle of its box.</summary>
    public Vector3D Position { get; init; }

    public Rotation? Orientation { get; init; }

    /// <summary>Along the axes of <see cref="Orientation"/>; zero where it is unknown.</summary>
    public Vector3D Size { get; init; }

    public Vector3D? Velocity { get; init; }

    /// <summary>The upper triangle of the position's: xx, xy, xz, yy, yz, zz.</summary>
    public double[]? Covariance { get; init; }

    /// <summary>Metres a second along the line of sight.</summary>
    public double? Doppler { get; init; }

    public ImageBox? Box { get; init; }

    public string? Id { get; init; }

    public string? Class { get; init; }

    public double? Score { get; init; }
}

/// <summary>One message of objects.</summary>
internal sealed record ObjectList(Timestamp Stamp, string Frame, List<LoggedObject> Objects)
{
    /// <summary>How many more it had, with no usable position. Radars fill their unused slots so.</summary>
    public int Unusable { get; init; }
}
