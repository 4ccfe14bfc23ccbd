using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// The point of a box that is nearest to the sensor: a corner, or the foot of the perpendicular where the sensor is abreast of a face.
/// If that point is hidden or out of view, a sensor gives the nearest that it does see, which is just some point of the outline.
/// </summary>
internal static class NearestPointModel
{
    // The chance that a sensor's nearest point is not the box's, although nothing is known to hide that.
    private const double CutShare = 0.003;

    // The odds from which the point is surely a corner, or surely not.
    private const double SureOdds = 10;

    public static Displacement Apply(ref BoxEstimate box, in BoxFaces faces, in Place place, in SensorScan scan, in Measurement measurement)
    {
        BoxEstimate cut = box;
        var length = (Mean: box.Mean.Length, Variance: box.LengthVariance);
        Displacement ofCut = OutlineModel.Apply(ref cut, faces, place, isEven: false);
        var (x, y) = scan.Frame.ToLocal(place.X, place.Y);
        double sideways = Math.Sqrt(place.Noise.Variance(scan.Frame.Y - place.Y, place.X - scan.Frame.X) / (x * x + y * y + 1e-9));
        if (scan.Sensor.View.Margin(x, y) < 3 * (scan.Sensor.Model.Camera is null ? measurement.PlaceSigma : sideways + 0.05))
        {
            box = cut;
            return ofCut;
        }

        (BoxVector first, double u, bool isAbreast, double uDoubt) = NearestAlong(box, faces, 0, place, scan.Frame);
        (BoxVector second, double w, bool isInLine, double wDoubt) = NearestAlong(box, faces, 1, place, scan.Frame);
        var (cos, sin) = faces.Axis(0);
        Symmetric2 noise = place.Noise.Turned(cos, -sin) + Symmetric2.Round(BoxModel.Roughness);
        BoxModel.Both(ref box, first, u, second, w, noise + new Symmetric2(uDoubt, 0, wDoubt));
        for (int sign = -1; (isAbreast || isInLine) && sign <= 1; sign += 2)
        {
            Face end = faces.Face(box, isAbreast ? 0 : 1, sign, place);
            box.Positive(end.Row, end.Depth, isAbreast ? noise.XX : noise.YY, isOpposed: false);
        }

        double cutShare = faces.IsClear(0, faces.Near(0)) ? CutShare : 0.3;
        (cut.Likelihood, box.Likelihood) = (cutShare * cut.Likelihood, (1 - cutShare) * box.Likelihood);
        if (cut.Likelihood > box.Likelihood)
        {
            // It may as well be clutter, so it changes no size.
            cut.Impose(BoxPart.Length, length.Mean, length.Variance);
            box = cut;
            return ofCut;
        }

        noise += new Symmetric2(isAbreast ? BoxModel.Unknown : uDoubt, 0, isInLine ? BoxModel.Unknown : wDoubt);
        return new Displacement(cos * u - sin * w, sin * u + cos * w, noise.Turned(cos, sin));
    }

    // The nearest point's place along one axis is the near face's or, if the sensor is between the two faces, the sensor's own.
    // The measurement decides which fits better. The row and the residual are for the axis's own direction.
    private static (BoxVector Row, double Residual, bool IsBetween, double Doubt) NearestAlong(
        in BoxEstimate box, in BoxFaces faces, int axis, in Place place, in SensorFrame frame)
    {
        var ((x, y), sign) = (faces.Axis(axis), faces.Near(axis));
        double reach = faces.Near(1 - axis) * (BoxFaces.Size(box, 1 - axis) / 2 + faces.Clearance(box, 1 - axis));
        double corner = Math.Clamp(reach, -BoxFaces.Size(box, 1 - axis) / 2, BoxFaces.Size(box, 1 - axis) / 2);
        Face face = faces.Face(box, axis, sign, place.X, place.Y, corner);
        (BoxVector row, double noise) = (default, place.Noise.Variance(x, y) + BoxModel.Roughness * BoxModel.Roughness);
        row.Add(face.Row, sign);
        (double dx, double dy) = (place.X - frame.X, place.Y - frame.Y);
        (double offset, double swing) = (x * dx + y * dy, (axis == 0 ? 1 : -1) * (reach - corner));
        double own = box.Variance(row), faceVariance = own + noise, footVariance = swing * swing * box.YawVariance + noise;
        Face bySensor = faces.Face(box, axis, sign, frame.X, frame.Y, reach);
        double onFace = Normal.Truncated(-sign * offset / Math.Sqrt(footVariance)).Probability
            * Normal.Density(face.Depth / Math.Sqrt(faceVariance)) / Math.Sqrt(faceVariance);
        double between = Math.Abs(offset) > Math.Abs(swing) ? 0 : Normal.Density(offset / Math.Sqrt(footVariance)) / Math.Sqrt(footVariance)
            * Normal.Truncated(bySensor.Depth / Math.Sqrt(box.Variance(bySensor.Row) + 1e-4)).Probability;
        double half = BoxFaces.Size(box, axis) / 2;
        if (between > SureOdds * onFace && footVariance < half * half / 16)
            return (new BoxVector { Yaw = swing }, offset, true, 0);
        if (onFace >= SureOdds * between && (-sign * offset > 2 * Math.Sqrt(footVariance) || Math.Abs(offset) > Math.Abs(swing)))
            return (row, -sign * face.Depth, false, 0);

        // Taken as a face, a doubtful point would be on one side now and on the other next, and so measure a size of zero.
        double side = Math.Clamp(-sign * offset / Math.Sqrt(footVariance) / 2, 0, 1);
        return (row, -sign * (face.Depth - (1 - side) * half), false, (1 + (axis == 0 ? 10 * (1 - side) : 0)) * half * half);
    }
}
