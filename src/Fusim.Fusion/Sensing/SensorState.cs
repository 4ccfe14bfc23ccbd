using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Sensing;

/// <summary>One sensor as the tracker now believes it to be. It starts from the rig; parts correct it as they learn.</summary>
internal sealed class SensorState
{
    private const double UsualDetectionProbability = 0.8, UsualClutter = 1;

    /// <summary>The rig's variance of each measured value.</summary>
    public readonly PerValue<double> StatedVariances;

    /// <summary>The variances that the filter uses, before <see cref="Discount"/>.</summary>
    public PerValue<double> Variances;

    /// <summary>How far the reported point strays over the object, in m² as the first two values see it; zero unless learnt.</summary>
    public (double First, double Second) Stray;

    public SensorState(Sensor stated, int index)
    {
        (Stated, Index, View) = (stated, index, new View(stated));
        SensorSigma sigma = stated.Sigma;

        // A sigma of zero would make the filter reject all that its motion model did not foresee, hence the floors.
        (Model, double[] sigmas) = stated.Type switch
        {
            SensorType.Lidar => (new CartesianModel(2), [Metres(sigma.X, 0.15), Metres(sigma.Y, 0.15)]),
            SensorType.Objects => (new CartesianModel(4), [Metres(sigma.X, 0.5), Metres(sigma.Y, 0.5), Speed(sigma.Vx), Speed(sigma.Vy)]),
            SensorType.Radar =>
                (new RadarModel(), [Metres(sigma.Range, 0.3), Math.Max(sigma.Bearing ?? 0.015, 1e-4), Speed(sigma.RangeRate)]),
            SensorType.Camera => (new CameraModel(stated.Intrinsics!, stated.Mount), [Pixels(sigma.U), Pixels(sigma.V)]),
            _ => ((MeasurementModel)new CustomModel(stated.Model!), stated.Model!.Sigmas.ToArray()),
        };
        for (int k = 0; k < 4; k++)
            Variances[k] = StatedVariances[k] = k < sigmas.Length ? sigmas[k] * sigmas[k] : 1;
        DetectionProbability = stated.DetectionProbability ?? UsualDetectionProbability;
        ClutterPerScan = stated.ClutterPerScan ?? UsualClutter;

        static double Metres(double? given, double usual) => Math.Max(given ?? usual, 0.01);
        static double Speed(double? given) => Math.Max(given ?? 0.3, 0.03);
        static double Pixels(double? given) => Math.Max(given ?? 3, 0.2);
    }

    public Sensor Stated { get; }

    /// <summary>Its place in the rig.</summary>
    public int Index { get; }

    public MeasurementModel Model { get; }

    public View View { get; }

    public double DetectionProbability { get; set; }

    public double ClutterPerScan { get; set; }

    /// <summary>What is added to the stated mount, in the ego frame: metres, metres, radians.</summary>
    public (double X, double Y, double Yaw) MountCorrection { get; set; }

    /// <summary>Multiplies the variances of a sensor that is not to be trusted.</summary>
    public double Discount { get; set; } = 1;

    /// <summary>Where the sensor is known to see nothing, so that its misses there count against no track.</summary>
    public BlindRegion? Blind { get; set; }

    /// <summary>A bit for each radar, by its place in the rig.</summary>
    public static ulong RadarsAmong(SensorState[] sensors) =>
        sensors.Aggregate(0ul, (bits, sensor) => sensor.Stated.Type == SensorType.Radar ? bits | 1ul << sensor.Index : bits);

    public SensorFrame FrameOn(in EgoState ego)
    {
        var (mount, (x, y, yaw)) = (Stated.Mount, MountCorrection);
        return SensorFrame.On(ego, mount.X + x, mount.Y + y, double.DegreesToRadians(mount.YawDeg) + yaw);
    }
}

/// <summary>All beyond a range in metres, and a sector that runs counter-clockwise between two bearings in radians.</summary>
internal readonly record struct BlindRegion(double Beyond = double.PositiveInfinity, double From = 0, double To = 0)
{
    public bool Contains(double x, double y) =>
        x * x + y * y >= Beyond * Beyond || (To > From && Math.Abs(LaneMath.Wrap(Math.Atan2(y, x) - (From + To) / 2)) <= (To - From) / 2);
}
