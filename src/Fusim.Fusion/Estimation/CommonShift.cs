using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// A turn or shift of all sensors together cannot be seen, so their estimates could wander off as one. This takes most sensors to
/// be mounted as stated: it draws the median error to zero. Of two in the middle, the more precise one is believed.
/// </summary>
internal sealed class CommonShift(SensorState[] sensors)
{
    // Slow enough for the tracks to follow.
    private const double Seconds = 0.5;
    private const int LeastSamples = 5;

    private readonly (double Value, double Precision)[] sorted = new (double, double)[sensors.Length];
    private ulong linked;

    /// <summary>Notes the sensors, by bit, that detected a track with which another was compared.</summary>
    public void Link(ulong detecting) => linked |= detecting;

    public void Remove(ProjectionEstimate[] estimates, double elapsed)
    {
        // A sensor that others are compared with, and that is not corrected itself, holds them in place.
        for (int s = 0; s < estimates.Length; s++)
        {
            if ((linked >> s & 1) != 0 && estimates[s].Samples < LeastSamples)
                return;
        }

        double share = Math.Min(elapsed / Seconds, 1), yaw = share * Median(estimates, static error => error.Yaw);
        for (int s = 0; s < estimates.Length; s++)
        {
            // Turning the whole rig also swings each mount about the first.
            (Mount mount, Mount first) = (sensors[s].Stated.Mount, sensors[0].Stated.Mount);
            Move(estimates[s], -yaw * (mount.Y - first.Y), yaw * (mount.X - first.X), yaw);
        }

        (double x, double y) = (share * Median(estimates, static error => error.X), share * Median(estimates, static error => error.Y));
        foreach (ProjectionEstimate estimate in estimates)
            Move(estimate, x, y, 0);
    }

    private static void Move(ProjectionEstimate estimate, double x, double y, double yaw)
    {
        if (estimate.Samples >= LeastSamples)
            estimate.Error -= new Offset(x, y, yaw);
    }

    private double Median(ProjectionEstimate[] estimates, Func<Offset, double> part)
    {
        int count = 0;
        foreach (ProjectionEstimate estimate in estimates)
        {
            if (estimate.Samples >= LeastSamples)
                sorted[count++] = (part(estimate.Error), estimate.Precision);
        }

        if (count < 2)
            return 0;
        sorted.AsSpan(0, count).Sort();
        var (lower, upper) = (sorted[(count - 1) / 2], sorted[count / 2]);
        return lower.Precision > upper.Precision ? lower.Value : upper.Value;
    }
}
