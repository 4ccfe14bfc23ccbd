namespace Fusim.Fusion.Sensing;

/// <summary>Range, bearing and range rate on the ground plane.</summary>
internal sealed class RadarModel : MeasurementModel
{
    // Keeps the derivatives finite for an object right over the sensor.
    private const double LeastRange = 1e-3;

    public RadarModel()
        : base(3, angles: 0b010) => HasEchoes = true;

    public override void Measure(in State state, ref PerValue<Lanes> values)
    {
        var (x, y) = Frame.ToLocal(state.X, state.Y);
        var (vx, vy) = Frame.ToLocalVelocity(state.Vx, state.Vy);
        Lanes range = Max(Sqrt(Fma(x, x, y * y)), All(LeastRange));
        values[0] = range;
        values[2] = Fma(x, vx, y * vy) / range;
        values[1] = Atan2(y, x);
    }

    public override void Linearise(in State state, ref PerValue<Gradient> rows)
    {
        // With e the unit line of sight and n its normal: ∂range = e, ∂bearing = n / r, ∂rate = (n (v·n) / r, e).
        Lanes x = state.X - All(Frame.X), y = state.Y - All(Frame.Y), zero = Lanes.Zero;
        Lanes inverse = Lanes.One / Max(Sqrt(Fma(x, x, y * y)), All(LeastRange)), ex = x * inverse, ey = y * inverse;
        Lanes swing = ((state.Vy - All(Frame.Vy)) * ex - (state.Vx - All(Frame.Vx)) * ey) * inverse;
        rows[0] = new(ex, ey, zero, zero);
        rows[1] = new(-ey * inverse, ex * inverse, zero, zero);
        rows[2] = new(-ey * swing, ex * swing, ex, ey);
    }

    public override void Locate(ref Measurement measurement)
    {
        double range = measurement.Values[0];
        var (sin, cos) = Angle.SinCos(measurement.Values[1]);
        (measurement.X, measurement.Y) = Frame.ToWorld(range * cos, range * sin);
        measurement.PlaceSigma = Math.Sqrt(double.MaxNative(measurement.Variances[0], range * range * measurement.Variances[1]));
        measurement.PerReferenceError = (1, 1 / (range * range + 1), 1);
        measurement.AreaScale = double.MaxNative(range, 1) * (measurement.Size == 3 ? 1 / SpeedSpan : 1);
    }

    public override Symmetric2 PlaceCovariance(in Measurement measurement)
    {
        double range = Math.Max(measurement.Values[0], LeastRange), across = range * range * measurement.Variances[1];
        (double x, double y) = ((measurement.X - Frame.X) / range, (measurement.Y - Frame.Y) / range);
        double more = measurement.Variances[0] - across;
        return new(across + more * x * x, more * x * y, across + more * y * y);
    }

    public override (double X, double Y, double Speed, double Swing)? Velocity(in Measurement measurement, int value)
    {
        double range = Math.Max(measurement.Values[0], LeastRange);
        (double x, double y) = ((measurement.X - Frame.X) / range, (measurement.Y - Frame.Y) / range);
        return (x, y, measurement.Values[2] + x * Frame.Vx + y * Frame.Vy, measurement.Variances[1]);
    }

    public override (double First, double Second) Change(double range, double along, double across) => (along, across / range);

    public override SensorSigma? Name(Func<int, double?> sigma) => new() { Range = sigma(0), Bearing = sigma(1), RangeRate = sigma(2) };

    protected override double[] Sigmas(SensorSigma sigma) =>
        [Metres(sigma.Range, 0.3), Math.Max(sigma.Bearing ?? 0.015, 1e-4), Speed(sigma.RangeRate)];
}
