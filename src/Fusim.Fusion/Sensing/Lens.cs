namespace Fusim.Fusion.Sensing;

/// <summary>
/// OpenCV's lens models, on the plane at depth 1: x to the right and y down. With no coefficient and no fisheye it is a pinhole.
/// </summary>
internal readonly record struct Lens(bool Fisheye, double K1, double K2 = 0, double K3 = 0, double K4 = 0, double P1 = 0, double P2 = 0)
{
    // Radians off the axis beyond which a fisheye's rays are not used, since the plane does not reach a right angle.
    private const double WidestAngle = 1.48;

    private const int MostIterations = 30;

    public static Lens Of(Distortion? lens) =>
        lens is null ? default : new(lens.Fisheye, lens.K1, lens.K2, lens.K3, lens.K4, lens.P1, lens.P2);

    /// <summary>Where the lens shows what a pinhole would show at a point.</summary>
    public (double X, double Y) Distort(double x, double y)
    {
        double radius = Math.Sqrt(x * x + y * y) + 1e-12, gain = Radial(Fisheye ? Math.Atan(radius) : radius).Value / radius;
        var (dx, dy) = Tangential(x, y);
        return (gain * x + dx, gain * y + dy);
    }

    /// <summary>The inverse; NaN for a point that no ray reaches.</summary>
    public (double X, double Y) Undistort(double x, double y)
    {
        (double plainX, double plainY, double radius) = (0, 0, 0);
        for (int i = 0; i < MostIterations; i++)
        {
            // Newton's method on the radius, with the small tangential part taken from the last step.
            var ((dx, dy), (value, slope)) = (Tangential(plainX, plainY), Radial(radius));
            double seen = Math.Sqrt((x - dx) * (x - dx) + (y - dy) * (y - dy)) + 1e-12, step = (seen - value) / slope;
            if (!(slope > 0))
                break;
            radius += step;
            double gain = (Fisheye ? Math.Tan(radius) : radius) / seen, moved = Math.Abs(gain * (x - dx) - plainX);
            (plainX, plainY) = (gain * (x - dx), gain * (y - dy));
            if (Math.Abs(step) + moved < 1e-7)
                return Fisheye && radius > WidestAngle ? (double.NaN, double.NaN) : (plainX, plainY);
        }
        return (double.NaN, double.NaN);
    }

    /// <summary>The factors by which undistorting multiplies the variances of x and y, at a pinhole's point.</summary>
    public (double X, double Y) NoiseGain(double x, double y)
    {
        double squared = x * x + y * y + 1e-12, radius = Math.Sqrt(squared), share = x * x / squared;
        var (value, slope) = Radial(Fisheye ? Math.Atan(radius) : radius);
        double along = Math.Pow((Fisheye ? 1 + squared : 1) / Math.Max(slope, 0.02), 2), across = squared / (value * value);
        return (share * along + (1 - share) * across, (1 - share) * along + share * across);
    }

    // r (1 + k1 r² + k2 r⁴ + k3 r⁶ + k4 r⁸) and its derivative. For a fisheye, r is the angle off the axis.
    private (double Value, double Slope) Radial(double r)
    {
        double s = r * r;
        return (r * (1 + s * (K1 + s * (K2 + s * (K3 + s * K4)))), 1 + s * (3 * K1 + s * (5 * K2 + s * (7 * K3 + s * 9 * K4))));
    }

    private (double X, double Y) Tangential(double x, double y) =>
        (2 * P1 * x * y + P2 * (3 * x * x + y * y), 2 * P2 * x * y + P1 * (x * x + 3 * y * y));
}
