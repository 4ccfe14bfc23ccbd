namespace Fusim.Fusion;

/// <summary>The sensors of one vehicle or roadside unit, as their owner knows them.</summary>
public sealed record Rig
{
    /// <summary>The most sensors a rig can have.</summary>
    public const int MaxSensors = 64;

    /// <summary>The sensors, each with an id of its own.</summary>
    public IReadOnlyList<Sensor> Sensors { get; set; } = [];

    /// <summary>How well the ego knows its own pose and motion, if that is known.</summary>
    public OdometryNoise? Odometry { get; set; }
}
