using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Sensing;

/// <summary>What a sensor would report of the tracks in a bundle, from where it is now. All that differs by sensor type is here.</summary>
/// <param name="size">How many values it measures.</param>
/// <param name="angles">Bit i is set if value i is an angle.</param>
internal abstract class MeasurementModel(int size, int angles = 0)
{
    /// <summary>The span of relative speeds, in m/s, over which clutter and new objects are taken to be spread.</summary>
    public const double SpeedSpan = 60;

    /// <summary>Set before each scan.</summary>
    public SensorFrame Frame;

    public int Size { get; } = size;

    /// <summary>Whether the values are linear in the state, so that sigma points would add nothing.</summary>
    public virtual bool IsLinear => false;

    /// <summary>Whether the sensor tracks by itself, so that its errors are smooth in time.</summary>
    public bool IsSmoothed { get; protected init; }

    /// <summary>Whether it reports echoes: several from one object, some by multipath, and many from scenery.</summary>
    public bool HasEchoes { get; protected init; }

    /// <summary>The projection, if it makes an image.</summary>
    public Pinhole? Camera { get; protected init; }

    public static MeasurementModel Of(Sensor sensor) => sensor.Type switch
    {
        SensorType.Lidar => new CartesianModel(2),
        SensorType.Objects => new CartesianModel(4),
        SensorType.Radar => new RadarModel(),
        SensorType.Camera => new CameraModel(sensor.Intrinsics!, sensor.Mount),
        _ => new CustomModel(sensor.Model!),
    };

    public bool IsAngle(int value) => (angles >> value & 1) != 0;

    /// <summary>Measured less predicted, the short way round for an angle.</summary>
    [MethodImpl(Inline)]
    public double Residual(int value, double measured, double predicted) =>
        IsAngle(value) ? Wrap(measured - predicted) : measured - predicted;

    /// <summary>The variance of each value by a rig's sigmas, with the usual figure for one that is absent.</summary>
    public PerValue<double> Variances(SensorSigma sigma)
    {
        (double[] sigmas, PerValue<double> variances) = (Sigmas(sigma), default);
        for (int k = 0; k < 4; k++)
            variances[k] = k < sigmas.Length ? sigmas[k] * sigmas[k] : 1;
        return variances;
    }

    /// <summary>The sigma of each value under the rig's keys; null if the rig has none for them.</summary>
    public virtual SensorSigma? Name(Func<int, double?> sigma) => null;

    /// <summary>z = h(state)</summary>
    public abstract void Measure(in State state, ref PerValue<Lanes> values);

    /// <summary>∂h/∂state</summary>
    public abstract void Linearise(in State state, ref PerValue<Gradient> rows);

    /// <summary>Sets a measurement's place, its sigma, the reference-point gains and area scale, from its values and variances.</summary>
    public abstract void Locate(ref Measurement measurement);

    /// <summary>A measurement of two values, with its place.</summary>
    public Measurement Located(double first, double second, in PerValue<double> variances)
    {
        var measurement = new Measurement { Variances = variances, Size = 2 };
        (measurement.Values[0], measurement.Values[1]) = (first, second);
        Locate(ref measurement);
        return measurement;
    }

    /// <summary>The covariance of a located measurement's place, along the world's axes.</summary>
    public virtual Symmetric2 PlaceCovariance(in Measurement measurement) => Symmetric2.Round(measurement.PlaceSigma);

    /// <summary>What a value after the second says of the measured point's velocity over ground; null if it is no velocity.</summary>
    /// <returns>A unit direction in the world, the velocity along it, and the variance of that direction in radians².</returns>
    public virtual (double X, double Y, double Speed, double Swing)? Velocity(in Measurement measurement, int value) => null;

    /// <summary>Whether a measurement's first velocity is that of something which stands still.</summary>
    public bool IsStanding(in Measurement measurement) =>
        measurement.Size > 2 && Velocity(measurement, 2) is var (x, y, speed, swing) && Frame.Vx * y - Frame.Vy * x is var across
            && speed * speed < 9 * (measurement.Variances[2] + across * across * swing) + 0.04;

    /// <summary>How much the first two values change when an object at a range moves so many metres along and across the sight.</summary>
    public virtual (double First, double Second) Change(double range, double along, double across) => (along, across);

    // A sigma of zero would make the filter reject all that its motion model did not foresee, hence the floors.
    protected static double Metres(double? given, double usual) => Math.Max(given ?? usual, 0.01);

    protected static double Speed(double? given) => Math.Max(given ?? 0.3, 0.03);

    protected abstract double[] Sigmas(SensorSigma sigma);
}
