namespace Fusim.Fusion;

/// <summary>When a sensor counts as faulty, and whether the tracker acts on it.</summary>
public sealed record HealthOptions
{
    /// <summary>Whether faults are raised.</summary>
    public bool Enabled { get; set; } = true;

    /// <summary>Whether a faulty sensor is discounted. If not, faults are only reported. Mounts are corrected by the calibration.</summary>
    public bool Discount { get; set; } = true;

    /// <summary>Silent: seconds without a scan. It stretches to five periods of a slow sensor.</summary>
    public double SilentSeconds { get; set; } = 0.8;

    /// <summary>Late: the greatest healthy mean latency, in seconds.</summary>
    public double LateSeconds { get; set; } = 0.29;

    /// <summary>Noisy: the greatest healthy scatter, in multiples of the rig's sigmas.</summary>
    public double NoiseFactor { get; set; } = 2.6;

    /// <summary>Misaligned: the greatest healthy error of yaw or pitch, in degrees.</summary>
    public double MountDeg { get; set; } = 0.75;

    /// <summary>Misaligned: the greatest healthy error of position, in metres.</summary>
    public double MountDistance { get; set; } = 0.45;

    internal void Check()
    {
        Require.Positive(SilentSeconds, 3600, "health.silentSeconds");
        Require.Positive(LateSeconds, 3600, "health.lateSeconds");
        Require.Within(NoiseFactor, 1.5, 1000, "health.noiseFactor");
        Require.Within(MountDeg, 0.01, 180, "health.mountDeg");
        Require.Within(MountDistance, 0.01, 1000, "health.mountDistance");
    }
}
