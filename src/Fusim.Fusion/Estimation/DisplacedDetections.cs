using Fusim.Fusion.Association;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// Finds the detection of a box that a wrong clock, or a wrong origin, has moved out of the gate. It lies on the line along which the box
/// moves relative to the sensor, or else along the ego's heading. It moves as the box does, and no other sensor sees anything there.
/// </summary>
internal static class DisplacedDetections
{
    // The longest lag in seconds and shift in metres.
    private const double LongestLag = 0.4, LongestShift = 5;

    // The metres and m/s by which a detection may be off the box's line and off its velocity.
    private const double Sideways = 0.4, SpeedGap = 2;

    // The sigma in metres of the part of the box that the detection marks, and the misses in a row that start the search.
    private const double PartSigma = 0.7;
    private const int LeastMisses = 2;

    /// <summary>The measurement and how far it lies from the box, or null.</summary>
    public static (int Measurement, Displacement Displacement)? Find(
        in SensorScan scan, TrackBank bank, Associations associations, int track, in Footprint box)
    {
        ref readonly TrackRecord record = ref bank.Records[track];
        if (!record.Confirmed || record.Misses[scan.Sensor.Index] < LeastMisses)
            return null;
        (Kinematics mean, SensorFrame frame) = (bank.MeanOf(track), scan.Frame);
        double x = mean.Vx - frame.Vx + scan.Ego.YawRate * (box.Y - frame.Y);
        double y = mean.Vy - frame.Vy - scan.Ego.YawRate * (box.X - frame.X);
        double speed = Math.Sqrt(x * x + y * y);
        (x, y) = speed < SpeedGap ? (Math.Cos(scan.Ego.Yaw), Math.Sin(scan.Ego.Yaw)) : (x / speed, y / speed);

        // Places are measured along that line, away from the sensor. A sensor that is abreast of the box sees neither of its ends.
        double centre = x * (box.X - frame.X) + y * (box.Y - frame.Y);
        (x, y, centre) = centre < 0 ? (-x, -y, -centre) : (x, y, centre);
        if (centre < box.Reach(x, y))
            return null;
        (int found, double nearest) = (-1, double.MaxValue);
        for (int m = 0; m < associations.Measurements.Count; m++)
        {
            ref readonly Measurement measurement = ref associations.Measurements[m];
            (double dx, double dy) = (measurement.X - box.X, measurement.Y - box.Y);
            if (!(Math.Abs(x * dy - y * dx) < box.Reach(-y, x) + Sideways + measurement.PlaceSigma) || scan.IsImageBox(measurement))
                continue;
            double gap = x * dx + y * dy + Depth(scan, measurement, box, x, y);
            if (Math.Abs(gap) < Math.Max(LongestShift, LongestLag * speed) && gap < nearest && IsTwin(scan, bank, associations, m, track))
                (found, nearest) = (m, gap);
        }

        return found < 0 ? null : (found, BoxModel.Along((x, y), nearest, PartSigma * PartSigma));
    }

    // How far the box's centre lies behind the point that is measured.
    private static double Depth(in SensorScan scan, in Measurement measurement, in Footprint box, double x, double y)
    {
        ReferencePoint? point = scan.PointOf(measurement);
        if (point == ReferencePoint.VisibleBox
            && scan.DetectionOf(measurement).Shape is { Length: { } length, Width: { } width, Yaw: { } yaw })
        {
            var (sin, cos) = Angle.SinCos(yaw + scan.Frame.Yaw);
            return box.Reach(x, y) - new Footprint(0, 0, cos, sin, length / 2, width / 2).Reach(x, y);
        }
        return point == ReferencePoint.Centre ? 0 : box.Reach(x, y);
    }

    private static bool IsTwin(in SensorScan scan, TrackBank bank, Associations associations, int m, int track)
    {
        ref readonly Measurement measurement = ref associations.Measurements[m];
        (int owner, Kinematics mean) = (associations.TrackOfMeasurement[m], bank.MeanOf(track));
        if (owner >= 0 && (bank.Records[owner].Contributors & bank.Records[track].Contributors & ~scan.Sensor.Bit) != 0)
            return false;
        if (measurement.Size > 2 && scan.Sensor.Model.Velocity(measurement, 2) is var (x, y, speed, _))
        {
            return Math.Abs(speed - x * mean.Vx - y * mean.Vy) < SpeedGap
                && !(scan.Sensor.Estimate.SeesScenery && scan.Sensor.Model.IsStanding(measurement));
        }
        return owner >= 0 && bank.Records[owner].Confirmed
            && bank.MeanOf(owner) is var other && double.Hypot(other.Vx - mean.Vx, other.Vy - mean.Vy) < SpeedGap;
    }
}
