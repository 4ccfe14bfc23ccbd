using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Calibration;

/// <summary>
/// One sensor's mount error by recursive least squares. The model is reference = R(yaw) measured + (x, y). Projected on the line of
/// sight e and its normal n, a small error gives a difference in bearing of yaw + n·(x, y) / range, and in range of e·(x, y).
/// </summary>
internal sealed class ProjectionEstimate
{
    private const double FirstYawSigma = 0.02, FirstShiftSigma = 0.25;

    // How far a mount may wander in a second, in radians and metres.
    private const double YawDrift = 1e-4, ShiftDrift = 1e-3;

    // The 99.9% point of chi-square with two degrees of freedom.
    private const double OutlierGate = 13.8;

    // When about this many samples in a row are off to one side by so many sigmas, it is the mount that has moved.
    private const double LeanMemory = 40, MostLean = 1;

    private readonly double repeats;
    private double yawYaw, xYaw, yYaw, xx, xy, yy;
    private (double Turn, double Stretch) lean;

    /// <param name="repeats">How many samples in a row share one error, and so count as one.</param>
    public ProjectionEstimate(double repeats = 1)
    {
        this.repeats = repeats;
        Reopen();
    }

    /// <summary>Metres, metres and radians.</summary>
    public (double X, double Y, double Yaw) Error { get; set; }

    /// <summary>How many samples were used.</summary>
    public long Samples { get; private set; }

    /// <summary>The sum of 1 / variance of their bearings.</summary>
    public double Precision { get; private set; }

    /// <summary>How many squared standard deviations the error is from none.</summary>
    public double Significance
    {
        get
        {
            var (x, y, yaw) = Error;
            var rest = new Symmetric2(xx - xYaw * xYaw / yawYaw, xy - xYaw * yYaw / yawYaw, yy - yYaw * yYaw / yawYaw);
            return yaw * yaw / yawYaw + rest.Distance(x - xYaw / yawYaw * yaw, y - yYaw / yawYaw * yaw);
        }
    }

    /// <summary>A sensor that tracks by itself keeps an error for about half a second.</summary>
    public static ProjectionEstimate For(Sensor sensor) => new(sensor.Type == SensorType.Objects ? Math.Max(1, sensor.RateHz / 2) : 1);

    public void Age(double seconds)
    {
        yawYaw += Math.Min(YawDrift * YawDrift * seconds, Math.Max(0, FirstYawSigma * FirstYawSigma - yawYaw));
        double shift = Math.Min(ShiftDrift * ShiftDrift * seconds, Math.Max(0, FirstShiftSigma * FirstShiftSigma - Math.Min(xx, yy)));
        (xx, yy) = (xx + shift, yy + shift);
    }

    /// <summary>Learns from one object, unless it is an outlier. Both places are from the stated mount, along the ego's axes.</summary>
    /// <param name="measured">Where the sensor puts it, with no correction.</param>
    /// <param name="reference">Where it is.</param>
    /// <param name="noise">The covariance of their difference, were the mount right.</param>
    public bool Add((double X, double Y) measured, (double X, double Y) reference, in Symmetric2 noise)
    {
        (double x, double y) = (reference.X - Error.X, reference.Y - Error.Y);
        double range = Math.Sqrt(x * x + y * y), ex = x / range, ey = y / range;
        double turn = LaneMath.Wrap(Math.Atan2(measured.X * y - measured.Y * x, measured.X * x + measured.Y * y) - Error.Yaw);
        double stretch = range - Math.Sqrt(measured.X * measured.X + measured.Y * measured.Y);
        (Row bearing, Row radial) = (new Row(-ey / range, ex / range, 1), new Row(ex, ey, 0));
        double across = Along(noise, -ey, ex) / (range * range), along = Along(noise, ex, ey);

        double turnSigmas = turn / Math.Sqrt(bearing.Dot(Times(bearing)) + across);
        double stretchSigmas = stretch / Math.Sqrt(radial.Dot(Times(radial)) + along);
        if (!double.IsFinite(turnSigmas + stretchSigmas))
            return false;
        double fresh = 1 / (LeanMemory + 10 * (repeats - 1));
        lean = (double.Lerp(lean.Turn, Math.Clamp(turnSigmas, -2, 2), fresh),
            double.Lerp(lean.Stretch, Math.Clamp(stretchSigmas, -2, 2), fresh));
        if (Math.Max(Math.Abs(lean.Turn), Math.Abs(lean.Stretch)) > MostLean)
            Reopen();
        if (turnSigmas * turnSigmas + stretchSigmas * stretchSigmas > OutlierGate)
            return false;
        Row step = Update(bearing, turn, repeats * across);
        Update(radial, stretch - radial.Dot(step), repeats * along);
        (Samples, Precision) = (Samples + 1, Precision + 1 / across);
        return true;
    }

    private static double Along(in Symmetric2 m, double x, double y) => m.XX * x * x + 2 * m.XY * x * y + m.YY * y * y;

    // K = P hᵀ / (h P hᵀ + r),  error += K ν,  P -= K h P
    private Row Update(in Row h, double innovation, double variance)
    {
        Row p = Times(h);
        double inverse = 1 / (h.Dot(p) + variance);
        var step = new Row(p.X * inverse * innovation, p.Y * inverse * innovation, p.Yaw * inverse * innovation);
        Error = (Error.X + step.X, Error.Y + step.Y, Error.Yaw + step.Yaw);
        (xx, xy, yy) = (xx - p.X * p.X * inverse, xy - p.X * p.Y * inverse, yy - p.Y * p.Y * inverse);
        (xYaw, yYaw, yawYaw) = (xYaw - p.X * p.Yaw * inverse, yYaw - p.Y * p.Yaw * inverse, yawYaw - p.Yaw * p.Yaw * inverse);
        return step;
    }

    private Row Times(in Row h) =>
        new(xx * h.X + xy * h.Y + xYaw * h.Yaw, xy * h.X + yy * h.Y + yYaw * h.Yaw, xYaw * h.X + yYaw * h.Y + yawYaw * h.Yaw);

    private void Reopen()
    {
        (yawYaw, xx, yy) = (FirstYawSigma * FirstYawSigma, FirstShiftSigma * FirstShiftSigma, FirstShiftSigma * FirstShiftSigma);
        (xYaw, yYaw, xy, lean) = (0, 0, 0, default);
    }

    private readonly record struct Row(double X, double Y, double Yaw)
    {
        public double Dot(in Row other) => X * other.X + Y * other.Y + Yaw * other.Yaw;
    }
}
