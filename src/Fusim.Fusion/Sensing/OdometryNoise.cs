namespace Fusim.Fusion;

/// <summary>How well the ego knows its own pose and motion, as standard deviations. It goes into the tracks' covariances.</summary>
public sealed record OdometryNoise
{
    /// <summary>Metres by which x and y are off, however long that error lasts. If absent, only their scatter is estimated.</summary>
    public double? PositionSigma { get; set; }

    /// <summary>Radians by which the yaw is off. If absent, only its scatter is estimated.</summary>
    public double? YawSigma { get; set; }

    /// <summary>The lasting error of the speed as a share of it, which counts while there is no pose; 0.005 by default.</summary>
    public double? SpeedScaleSigma { get; set; }

    /// <summary>The lasting error of the yaw rate in radians a second, which counts while there is no pose; 0.0005 by default.</summary>
    public double? YawRateBiasSigma { get; set; }
}
