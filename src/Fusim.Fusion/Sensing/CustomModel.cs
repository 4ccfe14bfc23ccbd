namespace Fusim.Fusion.Sensing;

/// <summary>Runs a user's sensor model one lane at a time, with central differences for its Jacobian.</summary>
internal sealed class CustomModel(ISensorModel model)
    : MeasurementModel(model.Sigmas.Count, Enumerable.Range(0, model.Sigmas.Count).Sum(i => model.IsAngle(i) ? 1 << i : 0))
{
    private const double Step = 1e-3;

    // Clutter that has no place is taken to be spread over this many sigmas of each value, on a field of this many m².
    private const double SigmasSpanned = 300, NominalArea = 1e4;

    public override void Measure(in State state, ref PerValue<Lanes> values)
    {
        var (x, y) = Frame.ToLocal(state.X, state.Y);
        var (vx, vy) = Frame.ToLocalVelocity(state.Vx, state.Vy);
        Span<double> measured = stackalloc double[Size];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            model.Measure(new Kinematics(x[lane], y[lane], vx[lane], vy[lane]), measured);
            for (int k = 0; k < Size; k++)
                At(values[k], lane) = measured[k];
        }
    }

    public override void Linearise(in State state, ref PerValue<Gradient> rows)
    {
        PerValue<State> slopes = default;
        PerValue<Lanes> above = default, below = default;
        for (int i = 0; i < 4; i++)
        {
            State moved = state;
            moved[i] = state[i] + All(Step);
            Measure(moved, ref above);
            moved[i] = state[i] - All(Step);
            Measure(moved, ref below);
            for (int k = 0; k < Size; k++)
                slopes[k][i] = (IsAngle(k) ? Wrap(above[k] - below[k]) : above[k] - below[k]) / (2 * Step);
        }

        for (int k = 0; k < Size; k++)
            rows[k] = new(slopes[k].X, slopes[k].Y, slopes[k].Vx, slopes[k].Vy);
    }

    public override void Locate(ref Measurement measurement)
    {
        ref readonly PerValue<double> values = ref measurement.Values;
        var place = model.Locate(new Detection(values[0], values[1], values[2], values[3]));
        (measurement.X, measurement.Y) = place is var (x, y, _) ? Frame.ToWorld(x, y) : (double.NaN, double.NaN);
        measurement.PlaceSigma = place?.Sigma ?? double.PositiveInfinity;
        (measurement.PerReferenceError, measurement.AreaScale) = (default, NominalArea);
        for (int k = 0; k < measurement.Size; k++)
            measurement.AreaScale /= SigmasSpanned * Math.Sqrt(measurement.Variances[k]);
    }

    protected override double[] Sigmas(SensorSigma sigma) => [.. model.Sigmas];
}
