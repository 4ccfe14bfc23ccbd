namespace Fusim.Fusion;

/// <summary>White process noise. Each value is the standard deviation of the change that it causes in one second.</summary>
public sealed record ProcessNoise
{
    /// <summary>Multiplies every process noise, the IMM's too.</summary>
    public double Scale { get; set; } = 1;

    /// <summary>Of the speed along the path, in m/s.</summary>
    public double Acceleration { get; set; } = 1;

    /// <summary>Of the speed across the path, in m/s.</summary>
    public double LateralAcceleration { get; set; } = 0.5;

    /// <summary>Of the yaw rate, in rad/s; CTRV and CTRA.</summary>
    public double YawAcceleration { get; set; } = 0.15;

    /// <summary>Of the acceleration, in m/s²; CTRA.</summary>
    public double Jerk { get; set; } = 1.5;

    /// <summary>The same noise with <see cref="Scale"/> multiplied in.</summary>
    internal ProcessNoise Scaled() => new()
    {
        Acceleration = Scale * Acceleration,
        LateralAcceleration = Scale * LateralAcceleration,
        YawAcceleration = Scale * YawAcceleration,
        Jerk = Scale * Jerk,
    };

    internal void Check()
    {
        Require.Positive(Scale, 1000, "processNoise.scale");
        Require.Within(Acceleration, 0, 1000, "processNoise.acceleration");
        Require.Within(LateralAcceleration, 0, 1000, "processNoise.lateralAcceleration");
        Require.Within(YawAcceleration, 0, 1000, "processNoise.yawAcceleration");
        Require.Within(Jerk, 0, 1000, "processNoise.jerk");
    }
}
