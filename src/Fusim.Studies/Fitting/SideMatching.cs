using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Sensing;

namespace Fusim.Studies.Fitting;

/// <summary>A detection's error on a side. Where along the side it came from is unknown, so only the error across the side shows.</summary>
/// <param name="Across">Metres from the side.</param>
/// <param name="Reach">The metres from the side within which detections were taken.</param>
/// <param name="Jacobian">The metres across the side that a unit error of each of the two values of position makes.</param>
/// <param name="Third">The error of the range rate, or of vx; NaN without one.</param>
/// <param name="Fourth">The error of vy.</param>
/// <param name="BearingCoupling">The error of the range rate that a radian of error in the bearing makes.</param>
internal readonly record struct SideError(double Across, double Reach, Vec Jacobian, double Third, double Fourth, double BearingCoupling);

/// <summary>Scans matched with the sides of the true boxes that face the sensor. An object may have any number of detections.</summary>
internal sealed class SideMatching : Matching
{
    private const double Gate = 4;

    /// <summary>Metres: the uncertainty of a true side's position, and the width below which a fitted box is a single side.</summary>
    private const double Slack = 0.03, ThinBox = 0.15;

    private readonly IdealSensor sensor;
    private readonly double[] sigma;
    private double further, strength;

    public SideMatching(IdealSensor sensor, double[] sigma, IEnumerable<ComparedScan> scans)
    {
        (this.sensor, this.sigma) = (sensor, sigma);
        foreach (var scan in scans)
            Add(scan);
    }

    /// <summary>The errors of the detections that are clear of the corners, where it is certain which side they came from.</summary>
    public List<SideError> Errors { get; } = [];

    /// <summary>The returns after an object's first, for each metre of a near side.</summary>
    public double ReturnsPerMetre => strength > 0 ? further / strength : 0;

    private void Add(ComparedScan scan)
    {
        var (counts, matched) = (new int[scan.Expected.Length], new bool[scan.Detections.Length]);
        for (int j = 0; j < matched.Length; j++)
        {
            if (PlaceOnSide(scan.Detections[j]) is not { } place)
                continue;
            (double Cost, int Object, SideError Error, bool IsClear) best = (Gate * Gate, -1, default, false);
            for (int i = 0; i < counts.Length; i++)
            {
                if (Compare(scan.Detections[j], place, scan.Expected[i]) is var (cost, error, isClear) && cost < best.Cost)
                    best = (cost, i, error, isClear);
            }

            if (!(matched[j] = best.Object >= 0))
                continue;
            counts[best.Object]++;
            if (best.IsClear)
                Errors.Add(best.Error);
        }

        foreach (var (count, expected) in counts.Zip(scan.Expected).Where(pair => pair is ( > 0, { Visibility: Visibility.Seen })))
            (further, strength) = (further + count - 1, strength + expected.Strength);
        Record(scan, i => counts[i] > 0, j => matched[j]);
    }

    /// <summary>A fitted box stands for the middle of its longer side that faces the sensor.</summary>
    private Vec? PlaceOnSide(in Detection detection)
    {
        var centre = sensor.PlaceOf(detection);
        if (sensor.Point != ReportedPoint.VisibleBox || centre is null
            || detection.Shape is not { Width: > ThinBox and { } width, Yaw: { } yaw })
            return centre;
        var across = Vec.FromAngle(yaw).Left;
        return centre - (across * Math.CopySign(width / 2, across.Dot(centre.Value)));
    }

    private (double Cost, SideError Error, bool IsClear) Compare(in Detection detection, Vec place, in IdealDetection expected)
    {
        (double Cost, SideError Error, bool IsClear) best = (double.MaxValue, default, false);
        var (first, second) = sensor.Type == SensorType.Radar ? (place.Unit, place.Left) : (Vec.UnitX, Vec.UnitX.Left);
        double Variance(Vec direction) =>
            Square(direction.Dot(first) * sigma[0]) + Square(direction.Dot(second) * sigma[1]) + Square(Slack);

        double reach = expected.Box.Size.Length + expected.Box.Size.Width + (Gate * Math.Sqrt(Variance(first) + Variance(second.Unit)));
        if ((place - expected.Box.Centre).LengthSquared > reach * reach)
            return best;

        var reported = sensor.PlaceOf(detection)!.Value;
        var ideal = sensor.Measure(reported, expected.VelocityAt(reported));
        double third = detection[2] - ideal[2], fourth = detection[3] - ideal[3];
        double coupling = sensor.Type == SensorType.Radar ? place.Unit.Cross(expected.VelocityAt(default)) : 0;
        double motion = double.IsNaN(third) ? 0 : Square(third) / (Square(sigma[2]) + Square(coupling * sigma[1]) + Square(Slack));
        foreach (var side in expected.Box.FacingSides(stackalloc Stretch[2]))
        {
            var along = (side.Left - side.Right).Unit;
            var (past, across) = (place - side.Middle).Unrotate(along);
            double beyond = (Math.Abs(past) - (side.Length / 2)) / Math.Sqrt(Variance(along));
            double cost = (Square(across) / Variance(along.Left)) + Square(Math.Max(beyond, 0)) + motion;
            if (cost < best.Cost)
            {
                var jacobian = new Vec(along.Cross(first), along.Cross(second));
                best = (cost, new(across, Gate * Math.Sqrt(Variance(along.Left)), jacobian, third, fourth, coupling), beyond < -2);
            }
        }

        return best;
    }

    private static double Square(double value) => value * value;
}
