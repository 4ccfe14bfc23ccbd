using Fusim.Formats.Ros.Messages;

namespace Fusim.Formats.Ros.Frames;

/// <summary>A camera's calibration, as the image that a detector saw has it.</summary>
internal sealed record CameraLens(double Fx, double Fy, double Cx, double Cy, double Width, double Height, string Model, double[] D)
{
    private const int Steps = 20;

    /// <summary>Radians from the axis. A pinhole cannot show what a fisheye sees beyond.</summary>
    private const double WidestRay = 1.4;

    public bool IsDistorted => IsFisheye || D.Any(coefficient => coefficient != 0);

    public bool HasKnownModel => IsFisheye || Model is "plumb_bob" or "rational_polynomial";

    private bool IsFisheye => Model is "equidistant" or "fisheye";

    /// <summary>From a CameraInfo: K and D for the raw image, P for the rectified one. Null if the camera is not calibrated.</summary>
    public static CameraLens? Of(RosValue info, bool rectified)
    {
        double[] k = info["k"].AtLeast(9), p = info["p"].AtLeast(12), d = info["d"].Numbers;
        rectified = rectified ? p[0] > 0 : k[0] <= 0;
        var (fx, fy, cx, cy) = rectified ? (p[0], p[5], p[2], p[6]) : (k[0], k[4], k[2], k[5]);

        // The calibration is of the whole sensor, of which the image may be a binned part.
        var part = info["roi"];
        var (across, down) = (Math.Max(1, info["binning_x"].Number), Math.Max(1, info["binning_y"].Number));
        var size = part["width"].Number > 0 && part["height"].Number > 0 ? part : info;
        var lens = new CameraLens(
            fx / across, fy / down, (cx - part["x_offset"].Number) / across, (cy - part["y_offset"].Number) / down,
            size["width"].Number / across, size["height"].Number / down,
            rectified ? "" : info["distortion_model"].Text, rectified ? [] : d);
        return lens is { Fx: >= 1, Fy: >= 1, Width: >= 1, Height: >= 1 } && double.IsFinite(cx + cy + d.Sum()) ? lens : null;
    }

    /// <summary>Where a pixel's ray meets the plane one metre ahead: metres to the right and down.</summary>
    public (double Right, double Down) Ray(double u, double v)
    {
        var (x, y) = ((u - Cx) / Fx, (v - Cy) / Fy);
        return !IsDistorted || !HasKnownModel ? (x, y) : IsFisheye ? OfFisheye(x, y) : OfRadialTangential(x, y);
    }

    private double K(int index) => index < D.Length ? D[index] : 0;

    // Solves x' = x (1 + k1 r² + k2 r⁴ + k3 r⁶) / (1 + k4 r² + k5 r⁴ + k6 r⁶) + 2 p1 x y + p2 (r² + 2 x²), and likewise y'.
    private (double, double) OfRadialTangential(double seenX, double seenY)
    {
        var (x, y) = (seenX, seenY);
        for (int step = 0; step < Steps; step++)
        {
            double r2 = (x * x) + (y * y);
            double radial = (1 + (r2 * (K(0) + (r2 * (K(1) + (r2 * K(4))))))) / (1 + (r2 * (K(5) + (r2 * (K(6) + (r2 * K(7)))))));

            // Beyond the calibrated field the polynomial folds back.
            if (radial is not (> 0.3 and < 3))
                break;
            (x, y) = (
                (seenX - (2 * K(2) * x * y) - (K(3) * (r2 + (2 * x * x)))) / radial,
                (seenY - (2 * K(3) * x * y) - (K(2) * (r2 + (2 * y * y)))) / radial);
        }

        return (x, y);
    }

    // Solves r' = θ (1 + k1 θ² + k2 θ⁴ + k3 θ⁶ + k4 θ⁸), where r = tan θ.
    private (double, double) OfFisheye(double seenX, double seenY)
    {
        double seen = double.Hypot(seenX, seenY), angle = seen;
        for (int step = 0; step < Steps; step++)
        {
            double a2 = angle * angle;
            angle = Math.Clamp(seen / (1 + (a2 * (K(0) + (a2 * (K(1) + (a2 * (K(2) + (a2 * K(3))))))))), 0, WidestRay);
        }

        double scale = seen == 0 ? 1 : Math.Tan(angle) / seen;
        return (scale * seenX, scale * seenY);
    }
}
