namespace Fusim.Fusion.Sensing;

/// <summary>The pixel where an object meets the ground, through a pinhole that may be pitched down.</summary>
internal sealed class CameraModel : MeasurementModel
{
    // A camera's point also errs when the ego or the road pitches: by this many radians for each metre of reference-point error.
    private const double PitchPerMetre = 0.04;

    private readonly double fx, fy, cx, cy, height, statedPitch;
    private double cos, sin;

    public CameraModel(CameraIntrinsics lens, Mount mount)
        : base(2)
    {
        (fx, fy, cx, cy, height, statedPitch) = (lens.Fx, lens.Fy, lens.Cx, lens.Cy, mount.Z, double.DegreesToRadians(mount.PitchDeg));
        Camera = new Pinhole(lens, mount);
        Tilt(0);
    }

    /// <summary>Corrects the pitch: radians further down than the rig says.</summary>
    public void Tilt(double error) => (sin, cos) = Math.SinCos(statedPitch + error);

    public override void Measure(in State state, ref PerValue<Lanes> values)
    {
        var (left, down, _) = Ray(state);
        (values[0], values[1]) = (Fma(left, All(-fx), All(cx)), Fma(down, All(fy), All(cy)));
    }

    public override void Linearise(in State state, ref PerValue<Gradient> rows)
    {
        var (left, down, inverseDepth) = Ray(state);

        // Behind the lens the depth is held, and has no slope. With one, any pixel would be within such a track's gate.
        Lanes byDepth = Less(inverseDepth, All(1 / Pinhole.LeastDepth)) & All(cos);
        var (ux, uy) = Frame.TurnToWorld(left * inverseDepth * byDepth * fx, inverseDepth * -fx);
        var (vx, vy) = Frame.TurnToWorld(Fma(down, byDepth, All(sin)) * inverseDepth * -fy, Lanes.Zero);
        rows[0] = new(ux, uy, Lanes.Zero, Lanes.Zero);
        rows[1] = new(vx, vy, Lanes.Zero, Lanes.Zero);
    }

    public override void Locate(ref Measurement measurement)
    {
        double left = (cx - measurement.Values[0]) / fx, down = (measurement.Values[1] - cy) / fy;
        double dip = down * cos + sin, dipSigma = Math.Sqrt(measurement.Variances[1]) / fy;

        // Within two sigmas of the horizon, or above it, a pixel could be at any distance.
        bool located = dip > 2 * dipSigma;
        double depth = height / (located ? dip : 2 * dipSigma), stretch = depth * depth / height;
        (measurement.X, measurement.Y) = located ? Frame.ToWorld(depth * (cos - down * sin), depth * left) : (double.NaN, double.NaN);
        measurement.PlaceSigma = Math.Max(stretch * dipSigma * Math.Sqrt(1 + left * left), depth * Math.Sqrt(measurement.Variances[0]) / fx);
        double reach = 1 + stretch * stretch * PitchPerMetre * PitchPerMetre;
        measurement.PerReferenceError = (fx * fx / (depth * depth), reach * fy * fy / (stretch * stretch), reach);
        measurement.AreaScale = stretch * depth / (fx * fy);
    }

    public override Symmetric2 PlaceCovariance(in Measurement measurement)
    {
        // The column moves the place sideways by depth / fx, and the row moves it along the ray by depth / (dip fy).
        double left = (cx - measurement.Values[0]) / fx, depth = height / ((measurement.Values[1] - cy) / fy * cos + sin);
        double side = depth * depth / (fx * fx) * measurement.Variances[0], ray = depth * depth / (height * fy);
        double along = ray * ray * measurement.Variances[1];
        return new Symmetric2(along, along * left * cos, side + along * left * left * cos * cos).Turned(Frame.Cos, Frame.Sin);
    }

    public override (double First, double Second) Change(double range, double along, double across) =>
        (fx * across / range, fy * height * along / (range * range));

    public override SensorSigma? Name(Func<int, double?> sigma) => new() { U = sigma(0), V = sigma(1) };

    protected override double[] Sigmas(SensorSigma sigma) => [Math.Max(sigma.U ?? 3, 0.2), Math.Max(sigma.V ?? 3, 0.2)];

    // The point's offsets from the optical axis, each over its depth along that axis.
    private (Lanes Left, Lanes Down, Lanes InverseDepth) Ray(in State state)
    {
        var (x, y) = Frame.ToLocal(state.X, state.Y);
        Lanes drop = All(height);
        Lanes inverse = Lanes.One / Max(Fma(x, All(cos), drop * sin), All(Pinhole.LeastDepth));
        return (y * inverse, Fma(drop, All(cos), x * -sin) * inverse, inverse);
    }
}
