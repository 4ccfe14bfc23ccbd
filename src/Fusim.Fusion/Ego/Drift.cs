namespace Fusim.Fusion.Ego;

/// <summary>How the lasting errors of speed and yaw rate have added up since the ego's last fix.</summary>
internal struct Drift
{
    // Seconds; the way travelled; and how far the ego is off for each rad/s of bias, which is Σ t · (step turned left).
    private double seconds, x, y, swingX, swingY;

    public readonly bool IsEmpty => seconds == 0;

    public void Add(double dt, double stepX, double stepY)
    {
        double middle = seconds + dt / 2;
        (seconds, x, y, swingX, swingY) = (seconds + dt, x + stepX, y + stepY, swingX - middle * stepY, swingY + middle * stepX);
    }

    /// <summary>The covariance of a place at an offset from the ego, for the sigmas of the speed's scale and the yaw rate's bias.</summary>
    public readonly Symmetric2 Covariance(double offsetX, double offsetY, double scaleSigma, double biasSigma) =>
        Symmetric2.Outer(scaleSigma * x, scaleSigma * y)
        + Symmetric2.Outer(biasSigma * (swingX - seconds * offsetY), biasSigma * (swingY + seconds * offsetX));
}
