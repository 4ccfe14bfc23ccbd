namespace Fusim.Fusion.Estimation;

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
    private Symmetric3 covariance;
    private (double Turn, double Stretch) lean;

    /// <param name="repeats">How many samples in a row share one error, and so count as one.</param>
    public ProjectionEstimate(double repeats = 1)
    {
        this.repeats = repeats;
        Reopen();
    }

    /// <summary>Metres, metres and radians.</summary>
    public Offset Error { get; set; }

    /// <summary>How many samples were used.</summary>
    public long Samples { get; private set; }

    /// <summary>The sum of 1 / variance of their bearings.</summary>
    public double Precision { get; private set; }

    /// <summary>How many squared standard deviations the error is from none.</summary>
    public double Significance => Error.Dot(covariance.Inverse() * Error);

    /// <summary>A sensor that tracks by itself keeps an error for about half a second.</summary>
    public static ProjectionEstimate For(Sensor sensor) => new(sensor.Type == SensorType.Objects ? Math.Max(1, sensor.RateHz / 2) : 1);

    public void Age(double seconds)
    {
        double turn = Math.Clamp(FirstYawSigma * FirstYawSigma - covariance.TT, 0, YawDrift * YawDrift * seconds);
        double room = FirstShiftSigma * FirstShiftSigma - Math.Min(covariance.XX, covariance.YY);
        double shift = Math.Clamp(room, 0, ShiftDrift * ShiftDrift * seconds);
        covariance += new Symmetric3(shift, 0, shift, 0, 0, turn);
    }

    /// <summary>Learns from one object, unless it is an outlier. Both places are from the stated mount, along the ego's axes.</summary>
    /// <param name="measured">Where the sensor puts it, with no correction.</param>
    /// <param name="reference">Where it is.</param>
    /// <param name="noise">The covariance of their difference, were the mount right.</param>
    public bool Add((double X, double Y) measured, (double X, double Y) reference, in Symmetric2 noise)
    {
        (double x, double y) = (reference.X - Error.X, reference.Y - Error.Y);
        double range = Math.Sqrt(x * x + y * y), ex = x / range, ey = y / range;
        double turn = Wrap(Math.Atan2(measured.X * y - measured.Y * x, measured.X * x + measured.Y * y) - Error.Yaw);
        double stretch = range - Math.Sqrt(measured.X * measured.X + measured.Y * measured.Y);
        (Offset bearing, Offset radial) = (new Offset(-ey / range, ex / range, 1), new Offset(ex, ey, 0));
        double across = noise.Variance(-ey, ex) / (range * range), along = noise.Variance(ex, ey);

        double turnSigmas = turn / Math.Sqrt(bearing.Dot(covariance * bearing) + across);
        double stretchSigmas = stretch / Math.Sqrt(radial.Dot(covariance * radial) + along);
        if (!double.IsFinite(turnSigmas + stretchSigmas))
            return false;
        double fresh = 1 / (LeanMemory + 10 * (repeats - 1));
        lean = (double.Lerp(lean.Turn, Math.Clamp(turnSigmas, -2, 2), fresh),
            double.Lerp(lean.Stretch, Math.Clamp(stretchSigmas, -2, 2), fresh));
        if (Math.Max(Math.Abs(lean.Turn), Math.Abs(lean.Stretch)) > MostLean)
            Reopen();
        if (turnSigmas * turnSigmas + stretchSigmas * stretchSigmas > OutlierGate)
            return false;
        Offset step = Update(bearing, turn, repeats * across);
        Update(radial, stretch - radial.Dot(step), repeats * along);
        (Samples, Precision) = (Samples + 1, Precision + 1 / across);
        return true;
    }

    // K = P hᵀ / (h P hᵀ + r),  error += K ν,  P -= K h P
    private Offset Update(in Offset h, double innovation, double variance)
    {
        Offset p = covariance * h, k = 1 / (h.Dot(p) + variance) * p;
        covariance += -1 * new Symmetric3(k.X * p.X, k.X * p.Y, k.Y * p.Y, k.X * p.Yaw, k.Y * p.Yaw, k.Yaw * p.Yaw);
        Error += innovation * k;
        return innovation * k;
    }

    private void Reopen() => (covariance, lean) = (Symmetric3.Precision(FirstShiftSigma, FirstYawSigma).Inverse(), default);
}
