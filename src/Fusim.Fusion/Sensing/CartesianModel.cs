namespace Fusim.Fusion.Sensing;

/// <summary>Position in the sensor's frame (LiDAR), and with a size of four also relative velocity (objects).</summary>
internal sealed class CartesianModel : MeasurementModel
{
    public CartesianModel(int size)
        : base(size) => IsSmoothed = size > 2;

    public override bool IsLinear => true;

    public override void Measure(in State state, ref PerValue<Lanes> values)
    {
        (values[0], values[1]) = Frame.ToLocal(state.X, state.Y);
        if (Size > 2)
            (values[2], values[3]) = Frame.ToLocalVelocity(state.Vx, state.Vy);
    }

    public override void Linearise(in State state, ref PerValue<Gradient> rows)
    {
        Lanes cos = All(Frame.Cos), sin = All(Frame.Sin), zero = Lanes.Zero;
        rows[0] = new(cos, sin, zero, zero);
        rows[1] = new(-sin, cos, zero, zero);
        if (Size == 2)
            return;
        rows[2] = new(zero, zero, cos, sin);
        rows[3] = new(zero, zero, -sin, cos);
    }

    public override void Locate(ref Measurement measurement)
    {
        (measurement.X, measurement.Y) = Frame.ToWorld(measurement.Values[0], measurement.Values[1]);
        measurement.PlaceSigma = Math.Sqrt(double.MaxNative(measurement.Variances[0], measurement.Variances[1]));
        measurement.PerReferenceError = (1, 1, 1);
        measurement.AreaScale = measurement.Size <= 2 ? 1 : measurement.Size == 3 ? 1 / SpeedSpan : 1 / (SpeedSpan * SpeedSpan);
    }

    public override Symmetric2 PlaceCovariance(in Measurement measurement) =>
        new Symmetric2(measurement.Variances[0], measurement.Covariance, measurement.Variances[1]).Turned(Frame.Cos, Frame.Sin);

    public override (double X, double Y, double Speed, double Swing)? Velocity(in Measurement measurement, int value)
    {
        (double x, double y) = value == 2 ? (Frame.Cos, Frame.Sin) : (-Frame.Sin, Frame.Cos);
        return (x, y, measurement.Values[value] + x * Frame.Vx + y * Frame.Vy, 0);
    }

    public override SensorSigma? Name(Func<int, double?> sigma) => new() { X = sigma(0), Y = sigma(1), Vx = sigma(2), Vy = sigma(3) };

    protected override double[] Sigmas(SensorSigma sigma) => Size == 2
        ? [Metres(sigma.X, 0.15), Metres(sigma.Y, 0.15)]
        : [Metres(sigma.X, 0.5), Metres(sigma.Y, 0.5), Speed(sigma.Vx), Speed(sigma.Vy)];
}
