using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>How many metres a place is inside one face of a box, and the derivatives of that by the box's state.</summary>
internal readonly record struct Face(BoxVector Row, double Depth);

/// <summary>
/// A box's faces as one sensor sees them. Axis 0 runs along the box and axis 1 across it, and a sign picks one of an axis's two faces.
/// All values of one measurement are linearised about the box as it was before the first.
/// </summary>
internal readonly struct BoxFaces
{
    private readonly double cos, sin, yaw;
    private readonly (double U, double W) sensor;
    private readonly (double X, double Y) centre;
    private readonly int clearCorners;

    /// <param name="box">As it is now.</param>
    /// <param name="frame">The sensor.</param>
    /// <param name="clear">A bit for each corner that nothing else hides.</param>
    public BoxFaces(in BoxEstimate box, in SensorFrame frame, int clear)
    {
        Footprint footprint = box.Footprint;
        (cos, sin, yaw, sensor, clearCorners) = (footprint.Cos, footprint.Sin, box.Mean.Yaw, footprint.ToLocal(frame.X, frame.Y), clear);
        centre = (footprint.X, footprint.Y);
    }

    public static double Size(in BoxEstimate box, int axis) => Math.Max(axis == 0 ? box.Mean.Length : box.Mean.Width, 0);

    public (double X, double Y) Axis(int axis) => axis == 0 ? (cos, sin) : (-sin, cos);

    /// <summary>The sign of the face that is nearer to the sensor.</summary>
    public int Near(int axis) => (axis == 0 ? sensor.U : sensor.W) < 0 ? -1 : 1;

    /// <summary>Metres by which the sensor is outside that face's plane; negative if it cannot see the face.</summary>
    public double Clearance(in BoxEstimate box, int axis) => Math.Abs(axis == 0 ? sensor.U : sensor.W) - Size(box, axis) / 2;

    /// <summary>Whether nothing hides the corner where a face meets the near face of the other axis.</summary>
    public bool IsClear(int axis, int sign) =>
        (clearCorners >> (((axis == 0 ? sign : Near(0)) > 0 ? 1 : 0) + ((axis == 1 ? sign : Near(1)) > 0 ? 2 : 0)) & 1) != 0;

    /// <summary>
    /// A face at a measured place. Its noise must not become a lever that turns the box, so the lever is taken within the face, and
    /// shorter the less the place says of where on the face it is.
    /// </summary>
    public Face Face(in BoxEstimate box, int axis, int sign, in Place place)
    {
        var ((x, y), half) = (Axis(1 - axis), Size(box, 1 - axis) / 2);
        double along = Math.Clamp(x * (place.X - centre.X) + y * (place.Y - centre.Y), -half, half);
        double trust = half * half / (half * half + 3 * place.Noise.Variance(x, y) + 1e-9);
        return Face(box, axis, sign, place.X, place.Y, along * trust * trust);
    }

    /// <summary>A face at a place, which is taken to be so many metres from the face's middle along the other axis.</summary>
    public Face Face(in BoxEstimate box, int axis, int sign, double x, double y, double along)
    {
        // depth = n · (centre - place) + size / 2, with n the outward normal.
        var (nx, ny) = Axis(axis) is var (ax, ay) ? (sign * ax, sign * ay) : default;
        double swing = (axis == 0 ? -sign : sign) * along;
        double depth = nx * (box.Mean.X - x) + ny * (box.Mean.Y - y) + box.Mean[BoxPart.Length + axis] / 2 + swing * (box.Mean.Yaw - yaw);
        return new Face(new BoxVector { X = nx, Y = ny, Yaw = swing, Length = 0.5 * (1 - axis), Width = 0.5 * axis }, depth);
    }
}
