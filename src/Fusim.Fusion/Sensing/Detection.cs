namespace Fusim.Fusion;

/// <summary>One object as one sensor reported it, in the sensor's own frame. A value that was not measured is NaN.</summary>
public readonly record struct Detection
{
    private readonly double first, second, third, fourth;

    // Encoded so that zero means absent, which is half the size of two nullable fields.
    private readonly long sensorTrackPlusOne;
    private readonly long confidenceBits;

    /// <summary>A detection from its values, in the order of its sensor type. Only trailing values may be missing.</summary>
    public Detection(double first, double second = double.NaN, double third = double.NaN, double fourth = double.NaN) =>
        (this.first, this.second, this.third, this.fourth) = (first, second, third, fourth);

    /// <summary>The id that the sensor's own tracker gave the object; zero or more.</summary>
    public long? SensorTrack
    {
        get => sensorTrackPlusOne == 0 ? null : sensorTrackPlusOne - 1;
        init => sensorTrackPlusOne = value + 1 ?? 0;
    }

    /// <summary>The sensor's belief that the object is real, from 0 to 1.</summary>
    public double? Confidence
    {
        get => confidenceBits == 0 ? null : BitConverter.Int64BitsToDouble(~confidenceBits);
        init => confidenceBits = value is { } known ? ~BitConverter.DoubleToInt64Bits(known) : 0;
    }

    /// <summary>Class, heading, size and image box, where the sensor gives any.</summary>
    public ObjectShape? Shape { get; init; }

    /// <summary>The covariance of x and y, where the sensor gives one with each detection. It replaces the rig's sigmas.</summary>
    public PositionCovariance? Covariance { get; init; }

    /// <summary>A measured value: (x, y), (range, bearing, range rate), (u, v) or (x, y, vx, vy).</summary>
    public double this[int index] => index switch
    {
        0 => first,
        1 => second,
        2 => third,
        3 => fourth,
        _ => throw new ArgumentOutOfRangeException(nameof(index), "A detection has at most four values."),
    };

    /// <summary>A LiDAR detection, in metres.</summary>
    public static Detection Lidar(double x, double y) => new(x, y);

    /// <summary>A radar detection. The rate is relative to the moving sensor and positive when receding.</summary>
    public static Detection Radar(double range, double bearing, double rangeRate = double.NaN) => new(range, bearing, rangeRate);

    /// <summary>A camera detection: the pixel where the object meets the ground.</summary>
    public static Detection Camera(double u, double v) => new(u, v);

    /// <summary>A tracked object. Its velocity is over ground less the sensor's own, along the sensor's axes.</summary>
    public static Detection Objects(double x, double y, double vx, double vy) => new(x, y, vx, vy);
}
