using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Lays a box down from a first detection, or afresh when its heading turns out to be wrong.</summary>
internal static class BoxLayout
{
    /// <summary>The sigmas of a new box's heading and yaw rate.</summary>
    public const double FirstYaw = 0.15, FirstYawRate = 0.05;

    // The sigma of its place in metres, before the first measurement.
    private const double Anywhere = 30;

    // Lays the box down afresh, and keeps what is known of its motion.
    public static void Lay(ref Extent extent, Label label, double x, double y, double yaw)
    {
        extent.Box.Reset(BoxPart.X, x, Anywhere * Anywhere);
        extent.Box.Reset(BoxPart.Y, y, Anywhere * Anywhere);
        extent.Box.Reset(BoxPart.Yaw, extent.LaidYaw = yaw, FirstYaw * FirstYaw);
        BoxHeading.NoteSpeed(ref extent, 0);
        SizePrior.Reset(ref extent, label);
    }

    // The road's direction, or that across it, whichever the velocity is nearer to.
    public static double AlongRoad(in BoxEstimate box, double road) =>
        Angle.SinCos(road) is var (sin, cos)
            && Math.Abs(box.Mean.Vy * cos - box.Mean.Vx * sin) > Math.Max(2, Math.Abs(box.Mean.Vx * cos + box.Mean.Vy * sin))
            ? road + Math.PI / 2
            : road;

    // A fitted box's sizes along and across a box, from whose heading the sensor's is turned so far.
    public static (double Along, double Across)? Seen(ObjectShape? shape, double turn) =>
        shape is not { Length: > 0 and var length, Width: > 0 and var width, Yaw: { } yaw } ? null
        : Math.Abs(Math.IEEERemainder(yaw + turn, Math.PI)) > Math.PI / 4 ? (width, length) : (length, width);

    // Puts the near faces where a first detection says. A return that may be on either face is some way behind each.
    public static void Anchor(
        ref BoxEstimate box, in SensorScan scan, in Place place, ReferencePoint point, (double Along, double Across)? part)
    {
        var faces = new BoxFaces(box, scan.Frame, 0);
        (double dx, double dy) = (place.X - scan.Frame.X, place.Y - scan.Frame.Y);
        for (int axis = 0; axis < 2; axis++)
        {
            var ((x, y), size, otherSize) = (faces.Axis(axis), BoxFaces.Size(box, axis), BoxFaces.Size(box, 1 - axis));
            (double offset, double sideways, double noise) = (Math.Abs(x * dx + y * dy), Math.Abs(y * dx - x * dy),
                place.Noise.Variance(x, y));
            double seen = 0;
            double onFace = otherSize * Math.Min(offset, 1) / (otherSize * Math.Min(offset, 1) + size * Math.Min(sideways, 1) + 1e-9);
            if (part is var (along, across))
            {
                (seen, onFace) = (axis == 0 ? along : across, 0.98);
            }
            else if (point == ReferencePoint.Nearest)
            {
                onFace = offset * offset > 9 * noise ? 0.99 : 0;
            }

            // Evenly anywhere along this axis, if it is not on the near face.
            Face face = faces.Face(box, axis, faces.Near(axis), place);
            double room = Math.Max(size - seen, 0), depth = seen / 2 + (1 - onFace) * room / 2;
            box.Equal(face.Row, depth - face.Depth, noise + room * room * (1 - onFace) * (1 / 3.0 - (1 - onFace) / 4));
            if (seen > FittedBoxModel.Thin && faces.Face(box, axis, -faces.Near(axis), place) is var far)
                box.ZeroOrPositive(far.Row, far.Depth - seen / 2, noise + 0.01, 0.5, size);
        }
    }
}
