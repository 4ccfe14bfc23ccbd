using Fusim.Fusion.Numerics;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Sensing;

/// <summary>The pixel where an object meets the ground, through a pinhole that may be pitched down.</summary>
internal sealed class CameraModel(CameraIntrinsics lens, Mount mount) : MeasurementModel(2)
{
    // An object behind the lens is treated as just in front of it, which puts its pixel far outside the image.
    private const double LeastDepth = 0.1;

    // A camera's point also strays when the ego or the road pitches: by this many radians for each metre of stray.
    private const double PitchPerStray = 0.04;

    private readonly double fx = lens.Fx, fy = lens.Fy, cx = lens.Cx, cy = lens.Cy, height = mount.Z;
    private double cos = Math.Cos(double.DegreesToRadians(mount.PitchDeg)), sin = Math.Sin(double.DegreesToRadians(mount.PitchDeg));

    /// <summary>Corrects the pitch: radians further down than the rig says.</summary>
    public void Tilt(double error) => (sin, cos) = Math.SinCos(double.DegreesToRadians(mount.PitchDeg) + error);

    public override void Measure(in State state, in Lanes elevation, ref PerValue<Lanes> values)
    {
        var (left, down, _) = Ray(state, elevation);
        (values[0], values[1]) = (Fma(left, All(-fx), All(cx)), Fma(down, All(fy), All(cy)));
    }

    public override void Linearise(in State state, in Lanes elevation, ref PerValue<Gradient> rows)
    {
        var (left, down, inverseDepth) = Ray(state, elevation);

        // Behind the lens the depth is held, and has no slope. With one, any pixel would be within such a track's gate.
        Lanes byDepth = Less(inverseDepth, All(1 / LeastDepth)) & All(cos);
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
        measurement.Spread = Math.Max(stretch * dipSigma * Math.Sqrt(1 + left * left), depth * Math.Sqrt(measurement.Variances[0]) / fx);
        double reach = 1 + stretch * stretch * PitchPerStray * PitchPerStray;
        measurement.PerStray = (fx * fx / (depth * depth), reach * fy * fy / (stretch * stretch), reach);
        measurement.AreaScale = stretch * depth / (fx * fy);
    }

    // The point's offsets from the optical axis, each over its depth along that axis.
    private (Lanes Left, Lanes Down, Lanes InverseDepth) Ray(in State state, Lanes elevation)
    {
        var (x, y) = Frame.ToLocal(state.X, state.Y);
        Lanes drop = All(height) - elevation;
        Lanes inverse = Lanes.One / Max(Fma(x, All(cos), drop * sin), All(LeastDepth));
        return (y * inverse, Fma(drop, All(cos), x * -sin) * inverse, inverse);
    }
}
