using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Ties a box's heading to its velocity once that is known, and unties it when the two stop fitting the measurements.</summary>
internal static class BoxHeading
{
    // A vehicle's sideways speed: a sigma in m/s, another for each m/s at which its ends swing, and the seconds for which it lasts.
    private const double Slip = 0.1, SwingSlip = 0.2, SlipSeconds = 0.3;

    // A box surely moves at so many sigmas of speed, and its direction is known at this ratio of squared speed to variance.
    private const double MovingSigmas = 3, DirectedRatio = 16;

    // Radians between heading and velocity beyond which the box is turned, and beyond which it is laid down afresh.
    private const double Askew = 0.6, Crosswise = 0.7;

    // The NIS for each value that a sound track stays under, and the most that its excess may add up to, in seconds.
    private const double UsualSurprise = 1.6, MostStrain = 0.2;

    public static void NoteSpeed(ref Extent extent, double seconds)
    {
        double speed = extent.Box.Speed;
        double doubt = extent.Box.VelocityCovariance.Variance(extent.Box.Mean.Vx, extent.Box.Mean.Vy) / (speed * speed + 1e-9);
        if (speed - MovingSigmas * Math.Sqrt(doubt) < 0.4)
            return;
        extent.TopSpeed = Math.Max(extent.TopSpeed, speed - Math.Sqrt(doubt));
        extent.MovingSeconds += seconds + (extent.TopSpeed > 8 ? 1 : 0);
    }

    // Seen from behind, a box may turn ever further while its rear stays on course, as a trailer does in reverse. If the innovations stay
    // large, the heading is therefore untied from the velocity until that has been measured afresh.
    public static void Recover(in SensorScan scan, ref Extent extent)
    {
        double dt = Math.Min(scan.Time.SecondsSince(extent.Updated), 0.1);
        extent.Strain = Math.Max(extent.Strain + dt * (extent.Surprise - UsualSurprise), 0);
        if (extent.Strain < MostStrain || !extent.IsAligned)
            return;
        ref BoxEstimate box = ref extent.Box;
        double doubt = 1 + Math.Min(box.Speed * box.Speed / 4, 9);
        box.Reset(BoxPart.Vx, box.Mean.Vx, doubt);
        box.Reset(BoxPart.Vy, box.Mean.Vy, doubt);
        box.Reset(BoxPart.YawRate, 0, BoxLayout.FirstYawRate * BoxLayout.FirstYawRate);
        box.Widen(new() { X = 1 }, 0.3);
        box.Widen(new() { Y = 1 }, 0.3);
        (extent.IsAligned, extent.Strain, extent.Surprise, extent.LaidYaw) = (false, 0, 1, box.Mean.Yaw);
    }

    // Once the direction of travel is known, the box lies along it, since wheels hardly slip sideways.
    public static void FollowVelocity(in SensorScan scan, ref Extent extent, Label label)
    {
        ref BoxEstimate box = ref extent.Box;
        NoteSpeed(ref extent, Math.Min(scan.Time.SecondsSince(extent.Updated), 0.2));
        double speed = box.Speed;
        bool isMoving = speed > 0.8 && speed * speed > DirectedRatio * box.VelocityCovariance.Trace && extent.TopSpeed > 0.5;
        if (!isMoving && !extent.IsAligned)
            return;
        double askew = Math.IEEERemainder(Math.Atan2(box.Mean.Vy, box.Mean.Vx) - box.Mean.Yaw, Math.PI);
        if (isMoving && (!extent.IsAligned || (Math.Abs(askew) > Askew && (extent.Class.Walks || speed > 2))))
        {
            var (x, y) = box.Footprint.Nearest(scan.Frame.X, scan.Frame.Y);
            if (Math.Abs(askew) > Crosswise && !extent.Class.Walks)
            {
                extent.IsAligned = true;
                BoxLayout.Lay(ref extent, label, x, y, box.Mean.Yaw + askew);
                BoxLayout.Anchor(ref box, scan, new Place(x, y, Symmetric2.Round(1)), ReferencePoint.Nearest, null);
            }
            else if (askew * askew > 4 * (box.YawVariance + box.VelocityCovariance.Trace / (speed * speed)))
            {
                box.Pivot(x, y, askew);
                box.Widen(new() { X = y - box.Mean.Y, Y = box.Mean.X - x, Yaw = 1 }, BoxLayout.FirstYaw * BoxLayout.FirstYaw);
            }
        }

        double yaw = box.Mean.Yaw;
        var (sin, cos) = Angle.SinCos(yaw);
        double forward = cos * box.Mean.Vx + sin * box.Mean.Vy, dt = Math.Clamp(scan.Time.SecondsSince(extent.Updated), 1e-4, SlipSeconds);
        double slip = (extent.Class.Walks ? 5 : 1) * Slip + SwingSlip * Math.Abs(box.Mean.YawRate) * box.Mean.Length / 2;
        box.Equal(new() { Vx = -sin, Vy = cos, Yaw = -forward }, sin * box.Mean.Vx - cos * box.Mean.Vy, slip * slip * SlipSeconds / dt);
        box.TurnDoubt(yaw);
        if (isMoving && (!extent.IsAligned || extent.Class.Walks || speed > Predictor.FastestReverse))
            extent.IsReversed = forward < 0;
        extent.IsAligned = true;
    }
}
