namespace Fusim.Fusion;

/// <summary>The ego's pose and motion in the world frame. Without a pose, the tracker dead-reckons one from the origin.</summary>
/// <param name="Time">When it held.</param>
/// <param name="X">Metres; NaN without a pose.</param>
/// <param name="Y">Metres; NaN without a pose.</param>
/// <param name="Yaw">Radians, counter-clockwise; NaN without a pose.</param>
/// <param name="Speed">Metres a second along the heading.</param>
/// <param name="YawRate">Radians a second.</param>
public readonly record struct EgoState(Timestamp Time, double X, double Y, double Yaw, double Speed, double YawRate)
{
    /// <summary>Whether position and yaw are given.</summary>
    public bool HasPose => !double.IsNaN(X);

    /// <summary>A state from wheel speed and gyro alone.</summary>
    public static EgoState FromOdometry(Timestamp time, double speed, double yawRate) =>
        new(time, double.NaN, double.NaN, double.NaN, speed, yawRate);
}
