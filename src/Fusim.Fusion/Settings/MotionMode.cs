namespace Fusim.Fusion;

/// <summary>One way of moving, for the IMM. Each noise is the standard deviation of the change that it causes in one second.</summary>
public sealed record MotionMode
{
    internal const int MaxModes = 8;

    /// <summary>Its name in a settings path.</summary>
    public string Id { get; set; } = "";

    /// <summary>Its weight when a track starts or another mode ends.</summary>
    public double Share { get; set; } = 1;

    /// <summary>How long it lasts on average.</summary>
    public double Seconds { get; set; } = 5;

    /// <summary>Noise of the speed along the path, in m/s.</summary>
    public double Acceleration { get; set; } = 0.1;

    /// <summary>Noise of the speed across the path, in m/s.</summary>
    public double LateralAcceleration { get; set; } = 0.1;

    /// <summary>Noise of the acceleration along the path, in m/s².</summary>
    public double Jerk { get; set; }

    /// <summary>Noise of the acceleration across the path, in m/s².</summary>
    public double LateralJerk { get; set; }

    /// <summary>The standard deviation of the step in acceleration along the path with which it begins, in m/s².</summary>
    public double Onset { get; set; }

    /// <summary>The same across the path.</summary>
    public double LateralOnset { get; set; }

    /// <summary>The time in which an acceleration fades.</summary>
    public double AccelerationSeconds { get; set; } = 10;

    /// <summary>Whether the object stands still. Only a slow track can enter such a mode.</summary>
    public bool Standing { get; set; }

    /// <summary>Whether a new object in this mode is taken to move along the ego's road.</summary>
    public bool FollowsRoad { get; set; }

    internal static MotionMode[] Usual() =>
    [
        new()
        {
            Id = "standing", Standing = true, Share = 0.6, Seconds = 10, AccelerationSeconds = 0.05,
            Acceleration = 0.04, LateralAcceleration = 0.04,
        },
        new()
        {
            Id = "cruising", FollowsRoad = true, Share = 0.8, Seconds = 12, AccelerationSeconds = 3,
            Acceleration = 0.05, LateralAcceleration = 0.04, Jerk = 0.08, LateralJerk = 0.04, Onset = 0.1, LateralOnset = 0.1,
        },
        new()
        {
            Id = "turning", Share = 0.4, Seconds = 5, AccelerationSeconds = 25,
            Acceleration = 0.06, LateralAcceleration = 0.1, Jerk = 0.35, LateralJerk = 0.5, Onset = 0.3, LateralOnset = 0.6,
        },
        new()
        {
            Id = "braking", Share = 0.05, Seconds = 2, AccelerationSeconds = 10,
            Acceleration = 0.6, LateralAcceleration = 0.3, Jerk = 2, LateralJerk = 2, Onset = 1.5, LateralOnset = 1.5,
        },
    ];

    /// <summary>The same mode with every noise multiplied.</summary>
    internal MotionMode Scaled(double scale) => this with
    {
        Acceleration = scale * Acceleration,
        LateralAcceleration = scale * LateralAcceleration,
        Jerk = scale * Jerk,
        LateralJerk = scale * LateralJerk,
        Onset = scale * Onset,
        LateralOnset = scale * LateralOnset,
    };

    internal void Check(string path)
    {
        Require.Positive(Share, 1000, $"{path}.share");
        Require.Within(Seconds, 0.01, 1e6, $"{path}.seconds");
        Require.Within(AccelerationSeconds, 0.01, 1e6, $"{path}.accelerationSeconds");
        Require.Within(Acceleration, 0, 1000, $"{path}.acceleration");
        Require.Within(LateralAcceleration, 0, 1000, $"{path}.lateralAcceleration");
        Require.Within(Jerk, 0, 1000, $"{path}.jerk");
        Require.Within(LateralJerk, 0, 1000, $"{path}.lateralJerk");
        Require.Within(Onset, 0, 1000, $"{path}.onset");
        Require.Within(LateralOnset, 0, 1000, $"{path}.lateralOnset");
    }
}
