using System.Runtime.Intrinsics;

namespace Fusim.Fusion.Sensing;

/// <summary>
/// All that stands between a sensor's raw data and its measurement model, as the rig states it or as the tracker has worked it out. It is a
/// value, so that a search can try many without allocating. See <see cref="SensorConvention"/> for the parts that have the same name.
/// </summary>
internal readonly record struct Convention
{
    /// <summary>By value: raw = scale · true + offset.</summary>
    public Vector256<double> Scale { get; init; }

    public Vector256<double> Offset { get; init; }

    public bool SwapAxes { get; init; }

    public DetectionFrame Frame { get; init; }

    public VelocityMeaning Velocity { get; init; }

    /// <summary>Zero if the range rate does not fold.</summary>
    public double FoldAt { get; init; }

    /// <summary>How well the limit of folding is known, in m/s.</summary>
    public double FoldSigma { get; init; }

    /// <summary>How many of the values, from the first, are used. With none, the sensor's scans are not fused.</summary>
    public int Trusted { get; init; }

    public double ClockOffset { get; init; }

    public Lens Lens { get; init; }

    /// <summary>A camera's roll, in radians.</summary>
    public double Roll { get; init; }

    /// <summary>Radians added to the stated mount's yaw and pitch, for errors beyond the reach of the calibration.</summary>
    public double Yaw { get; init; }

    public double Pitch { get; init; }

    /// <summary>The convention that fusim expects.</summary>
    public static Convention Plain { get; } = new() { Scale = Vector256<double>.One, Trusted = 4 };

    /// <summary>Whether the detections can be used as they are.</summary>
    public bool KeepsValues => this with { Yaw = 0, ClockOffset = 0, FoldAt = 0, FoldSigma = 0 } == Plain;

    public static Convention Of(Sensor sensor)
    {
        Convention convention = sensor.Type != SensorType.Camera ? Plain
            : Plain with { Lens = Lens.Of(sensor.Intrinsics!.Distortion), Roll = double.DegreesToRadians(sensor.Mount.RollDeg) };
        if (sensor.Convention is not { } stated)
            return convention;
        string[] names = ValueNames.Of(sensor);
        foreach (var (k, name) in names.Index())
            convention = convention.With(k, stated.Scale?.GetValueOrDefault(name, 1) ?? 1, stated.Offset?.GetValueOrDefault(name) ?? 0);
        return convention with
        {
            SwapAxes = stated.SwapAxes,
            Frame = stated.Frame,
            Velocity = stated.Velocity,
            FoldAt = stated.FoldAt ?? 0,
            Trusted = stated.Ignore is null ? 4 : names.IndexOf(stated.Ignore),
            ClockOffset = stated.ClockOffset,
        };
    }

    /// <summary>The same, if one value had gone through a further factor and offset before those that it has.</summary>
    public Convention With(int value, double scale, double offset = 0) => this with
    {
        Scale = Scale.WithElement(value, Scale[value] * scale),
        Offset = Offset.WithElement(value, Offset[value] + Scale[value] * offset),
    };

    /// <summary>This one's positions with another's velocities.</summary>
    public Convention WithVelocitiesOf(in Convention other) => this with
    {
        Scale = Scale.WithUpper(other.Scale.GetUpper()),
        Offset = Offset.WithUpper(other.Offset.GetUpper()),
        Velocity = other.Velocity,
        FoldAt = other.FoldAt,
        FoldSigma = other.FoldSigma,
        Trusted = Trusted < 2 ? Trusted : Math.Max(other.Trusted, 2),
    };
}
