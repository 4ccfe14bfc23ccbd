using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Sensing;

/// <summary>The nearest confirmed track in each direction from the sensor. It is worked out only for scans that ask.</summary>
internal sealed class Shadows
{
    private const int Directions = 720;

    // Half the size in metres of a track whose size is not known.
    private const double HalfLength = 2.2, HalfWidth = 0.9;

    private readonly double[] nearest = new double[Directions];
    private bool current;

    public void Invalidate() => current = false;

    /// <summary>Whether another confirmed track stands between the sensor and this one.</summary>
    public bool Hide(ScanWork work, int track)
    {
        if (!current)
            Cast(work);
        Kinematics mean = work.Bank.MeanOf(track);
        (double x, double y) = (mean.X - work.Frame.X, mean.Y - work.Frame.Y);
        return nearest[Direction(Math.Atan2(y, x) - work.Frame.Yaw) % Directions] < Math.Sqrt(x * x + y * y) - 1;
    }

    private static int Direction(double bearing) => (int)((Numerics.LaneMath.Wrap(bearing) + 2 * Math.Tau) * (Directions / Math.Tau));

    private void Cast(ScanWork work)
    {
        current = true;
        nearest.AsSpan().Fill(double.PositiveInfinity);
        for (int track = 0; track < work.OldTracks; track++)
        {
            if (!work.Bank.Records[track].Confirmed || work.Bank.Records[track].Hidden)
                continue;
            Kinematics mean = work.Bank.MeanOf(track);
            (double x, double y) = (mean.X - work.Frame.X, mean.Y - work.Frame.Y);
            double range = Math.Max(Math.Sqrt(x * x + y * y), 1), speed = Math.Sqrt(mean.Vx * mean.Vx + mean.Vy * mean.Vy);

            // The half width that it shows to the sensor; a standing object is taken as seen from a corner.
            double side = speed > 1 ? Math.Abs(x * mean.Vy - y * mean.Vx) / (range * speed) : 0.5;
            double half = HalfWidth + (HalfLength - HalfWidth / 2) * side;
            int centre = Direction(Math.Atan2(y, x) - work.Frame.Yaw);
            int reach = (int)(Math.Min(half / range, 1) * (Directions / Math.Tau) + 0.5);
            for (int i = centre - reach; i <= centre + reach; i++)
                nearest[i % Directions] = double.MinNative(nearest[i % Directions], range);
        }
    }
}
