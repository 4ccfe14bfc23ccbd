namespace Fusim.Fusion;

/// <summary>An object at one moment, in the world frame.</summary>
/// <param name="Id">From 1, and never used for another track.</param>
/// <param name="X">Metres.</param>
/// <param name="Y">Metres.</param>
/// <param name="Vx">Metres a second.</param>
/// <param name="Vy">Metres a second.</param>
public readonly record struct Track(long Id, double X, double Y, double Vx, double Vy)
{
    /// <summary>The variance of <see cref="X"/>; zero where the source gave no covariance.</summary>
    public double VarX { get; init; }

    /// <summary>The covariance of <see cref="X"/> and <see cref="Y"/>.</summary>
    public double CovXY { get; init; }

    /// <summary>The variance of <see cref="Y"/>.</summary>
    public double VarY { get; init; }

    /// <summary>The variance of <see cref="Vx"/>; zero where the source gave none.</summary>
    public double VarVx { get; init; }

    /// <summary>The covariance of <see cref="Vx"/> and <see cref="Vy"/>.</summary>
    public double CovVxVy { get; init; }

    /// <summary>The variance of <see cref="Vy"/>.</summary>
    public double VarVy { get; init; }

    /// <summary>The acceleration along x in m/s²; zero with a motion model that has none.</summary>
    public double Ax { get; init; }

    /// <summary>The acceleration along y in m/s².</summary>
    public double Ay { get; init; }

    /// <summary>Radians a second by which its path turns, counter-clockwise.</summary>
    public double YawRate { get; init; }

    /// <summary>Seconds since its first detection.</summary>
    public double Age { get; init; }

    /// <summary>Whether it is listed only because <see cref="TrackerOptions.ReportTentative"/> is set.</summary>
    public bool IsTentative { get; init; }

    /// <summary>The heading in radians. It is held while the object stands, and does not flip when it reverses.</summary>
    public double Yaw { get; init; }

    /// <summary>The belief that the object is real, from 0 to 1.</summary>
    public double Confidence { get; init; }

    /// <summary>Bit i is set if the rig's sensor i detected the track within about the last half second.</summary>
    public ulong Sensors { get; init; }

    /// <summary>The standard deviations of an estimated box's length and width in metres, and of its heading; else zero.</summary>
    public double LengthSigma { get; init; }

    /// <inheritdoc cref="LengthSigma"/>
    public double WidthSigma { get; init; }

    /// <inheritdoc cref="LengthSigma"/>
    public double YawSigma { get; init; }

    /// <summary>Class, size and image box, where a sensor gave any.</summary>
    public ObjectShape? Shape { get; init; }
}

/// <summary>The tracks at one moment.</summary>
/// <param name="Time">The moment.</param>
/// <param name="Tracks">In order of id.</param>
public readonly record struct TrackFrame(Timestamp Time, IReadOnlyList<Track> Tracks);
