using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Estimation;

/// <summary>A camera's error of pitch, from the rows at which it sees objects whose range another kind of sensor has measured.</summary>
internal sealed class CameraPitch
{
    // The samples that are remembered, and the radians beyond which one pulls no harder.
    private const double Memory = 60, Knee = 0.006;

    // A sigma, in metres.
    private const double UnknownRange = 100;

    private readonly CameraIntrinsics lens;
    private readonly double height, statedSin, statedCos;
    private double samples, scatter;

    public CameraPitch(Sensor camera)
    {
        (lens, height) = (camera.Intrinsics!, Math.Max(camera.Mount.Z, 0.1));
        (statedSin, statedCos) = Math.SinCos(double.DegreesToRadians(camera.Mount.PitchDeg));
    }

    /// <summary>Radians by which it looks further down than the rig says.</summary>
    public double Error { get; private set; }

    public bool IsKnown => samples >= Memory / 2;

    /// <summary>The standard deviation of <see cref="Error"/>.</summary>
    public double Sigma => Math.Sqrt(scatter / Math.Max(samples, 1));

    /// <summary>Takes a pixel's row and the metres ahead of the camera at which its object stands.</summary>
    public void Add(double v, double ahead)
    {
        // The angle from the ray through the pixel to the ray through the object, by its tangent.
        var (forward, dip) = Ray(v);
        double residual = (forward * height - dip * ahead) / (forward * ahead + dip * height);
        if (ahead < 1 || !double.IsFinite(residual))
            return;
        samples = Math.Min(samples + 1, Memory);
        Error += Math.Clamp(residual, -Knee, Knee) / Math.Max(samples, 5);
        scatter += (residual * residual - scatter) / samples;
    }

    /// <summary>
    /// A pixel's direction in the camera's frame, at a given range, and the variances along and across it. The row's own range is
    /// left out of the mount's evidence: it moves with every slope and every touch of the brakes.
    /// </summary>
    public (double X, double Y, double Along, double Across) Locate(in Measurement pixel, double columnVariance, double range)
    {
        double forward = Ray(pixel.Values[1]).Forward, left = (lens.Cx - pixel.Values[0]) / lens.Fx;
        double scale = range / Math.Sqrt(forward * forward + left * left), slant = range * range + height * height;
        return (forward * scale, left * scale, UnknownRange * UnknownRange, columnVariance * slant / (lens.Fx * lens.Fx));
    }

    private (double Forward, double Dip) Ray(double v)
    {
        (double down, double sin, double cos) = ((v - lens.Cy) / lens.Fy, statedSin + Error * statedCos, statedCos - Error * statedSin);
        return (cos - down * sin, down * cos + sin);
    }
}
