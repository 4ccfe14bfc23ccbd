using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// A camera's box round an object that is a box itself. Its left and right edges are the outermost corners, unless the image's edge or
/// another object cuts them, and its lower edge is the nearest corner on the road. That row moves whenever the car or the road
/// pitches, so it is a weak measure of range.
/// </summary>
internal static class SilhouetteModel
{
    // The sigma of the pitch in radians, and how many scans share one such error.
    private const double PitchSigma = 0.007, Repeats = 10;

    // The sigma of an edge in metres, since no object is a cuboid.
    private const double Roughness = 0.1;

    // Pixels from the image's edge within which a box is cut, and metres before the lens from which a corner is projected.
    private const double Border = 10, LeastDepth = 0.5;

    public static Displacement Apply(ref BoxEstimate box, in SensorScan scan, ImageBox seen, double height, int clear, bool isUpdate)
    {
        Pinhole camera = scan.Sensor.Model.Camera!;
        ref readonly PerValue<double> noise = ref scan.Sensor.Estimate.Variances;
        var (right, left) = box.Footprint.Silhouette(scan.Frame.X, scan.Frame.Y);
        double? first = Edge(ref box, scan, left, 1, seen, seen.Left < camera.Bounds.Left + Border, clear);
        double? second = Edge(ref box, scan, right, -1, seen, seen.Right > camera.Bounds.Right - Border, clear);

        Footprint footprint = box.Footprint;
        (int nearest, double ahead) = (0, double.MaxValue);
        for (int corner = 0; corner < 4; corner++)
        {
            var (x, y) = footprint.Corner(corner);
            (nearest, ahead) = scan.Frame.ToLocal(x, y).X is var depth && depth < ahead ? (corner, depth) : (nearest, ahead);
        }

        if (ahead > LeastDepth && seen.Bottom < camera.Bounds.Bottom - Border)
        {
            // The lower edge of a part is that of its own nearest point, which may be as far back as the whole box is deep.
            double v = camera.Project(ahead, 0, 0).V, slope = camera.Project(ahead + 1e-3, 0, 0).V - v, pitch = PitchSigma * camera.Lens.Fy;
            double lost = (clear >> nearest & 1) != 0 ? 0 : (v - camera.Project(ahead + footprint.HalfLength, 0, 0).V);
            BoxVector row = BoxModel.CornerRow(footprint, nearest, 1e3 * slope * scan.Frame.Cos, 1e3 * slope * scan.Frame.Sin);
            box.Equal(row, seen.Bottom - v + lost / 2, (isUpdate ? Repeats : 1) * (pitch * pitch + lost * lost) + noise[1]);
            box.Likelihood *= camera.Lens.Height / 2;
        }

        // Its height tells neighbours in depth apart, but is too unsure to move a track.
        if (!isUpdate && ahead > LeastDepth && seen.Top > camera.Bounds.Top + Border && seen.Bottom < camera.Bounds.Bottom - Border)
        {
            double z = Math.Log(seen.Height * ahead / (camera.Lens.Fy * height)) / (2 * ObjectClass.HeightSigma);
            (box.Likelihood, box.Nis) = (box.Likelihood * 5 * Normal.Density(z), box.Nis + z * z);
        }

        (double dx, double dy) = (footprint.X - scan.Frame.X, footprint.Y - scan.Frame.Y);
        double range = Math.Sqrt(dx * dx + dy * dy) + 1e-6;
        double variance = noise[0] * Math.Pow(range / camera.Lens.Fx, 2) + 4 * Roughness * Roughness;

        // The edge at the nearer corner shows where the box is. The other one mostly shows how long it is.
        var ((leftX, leftY), (rightX, rightY)) = (footprint.Corner(left), footprint.Corner(right));
        bool isLeftNearer = (leftX - rightX) * dx + (leftY - rightY) * dy < 0;
        return first is { } a && second is { } b
            ? BoxModel.Along((-dy / range, dx / range), (isLeftNearer ? a : b) * range, variance)
            : BoxModel.Along((1, 0), 0, 100);
    }

    // One upright edge, as the angle by which the box's corner lies beyond it. Returns the edge's angle less the corner's, if it is whole.
    private static double? Edge(ref BoxEstimate box, in SensorScan scan, int corner, int sign, ImageBox seen, bool isCut, int clear)
    {
        (Pinhole camera, Footprint footprint, BoxVector row) = (scan.Sensor.Model.Camera!, box.Footprint, default);
        var (x, y, _) = camera.Locate(sign > 0 ? seen.Left : seen.Right, seen.Bottom, 1);
        var (dx, dy) = (scan.Frame.Cos * x - scan.Frame.Sin * y, scan.Frame.Sin * x + scan.Frame.Cos * y);
        double beyond = BoxModel.Bearing(footprint, corner, scan.Frame, dx, dy, sign, ref row), squared = x * x + y * y;
        double noise = scan.Sensor.Estimate.Variances[0] / Math.Pow(camera.Lens.Fx * squared, 2)
            + Roughness * Roughness * (row.X * row.X + row.Y * row.Y);
        double span = 2 * footprint.Reach(row.X, row.Y), view = scan.Sensor.View.Width;
        if (isCut)
        {
            box.Positive(row, beyond, noise, isOpposed: false);
            box.Likelihood *= 10;
            return null;
        }

        bool isClear = (clear >> corner & 1) != 0;
        box.ZeroOrPositive(row, beyond, noise, isClear ? 0.9 : 0.2, span);
        box.Likelihood *= view;
        return isClear && Math.Abs(beyond) < 0.1 ? -sign * beyond : null;
    }
}
