using Fusim.Fusion.Filtering;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// A box that a sensor has fitted to the part of an object in its sight. Each of its edges is either a face of the object or the place
/// where the sight was cut, so it may grow, shrink and split without moving the track. Its heading counts only up to a quarter turn.
/// </summary>
internal static class FittedBoxModel
{
    /// <summary>A box that is thinner than this many metres is one face, seen alone.</summary>
    public const double Thin = 0.35;

    // The chance that an edge is a face: one that is turned to the sensor, a far one at a corner in sight, and any at a hidden corner.
    private const double NearWhole = 0.95, FarWhole = 0.6, HiddenWhole = 0.1;

    // Sigmas: of a size as a share of it, and of the heading in radians and in metres at the box's end.
    private const double SizeSigma = 0.02, YawSigma = 0.03, EndSigma = 0.05;

    // Metres over which the sizes of clutter are taken to be spread.
    private const double ClutterSize = 3;

    public static Displacement Apply(ref BoxEstimate box, in BoxFaces faces, in Place place, double length, double width, double yaw)
    {
        double turn = Math.IEEERemainder(yaw - box.Mean.Yaw, Math.PI / 2), longer = Math.Max(length, width);
        bool isTurned = Math.Abs(Math.IEEERemainder(yaw - box.Mean.Yaw, Math.PI)) > Math.PI / 4;
        (double along, double across) = isTurned ? (width, length) : (length, width);
        if (longer > 1 && box.Mean.Length > 1)
        {
            (double likelihood, double nis) = (box.Likelihood, box.Nis);
            box.Equal(new() { Yaw = 1 }, turn, YawSigma * YawSigma + Math.Pow(2 * EndSigma / longer, 2));
            (box.Likelihood, box.Nis) = (likelihood, Math.Min(box.Nis, nis + 6));
        }

        (double u, double uVariance) = Edges(ref box, faces, 0, place, along, across);
        (double w, double wVariance) = Edges(ref box, faces, 1, place, across, along);
        var (cos, sin) = faces.Axis(0);
        return new Displacement(cos * u - sin * w, sin * u + cos * w,
            Symmetric2.Along(cos, sin, Math.Sqrt(uVariance), Math.Sqrt(wVariance)));
    }

    // The two edges across one axis. Returns the displacement along it that the near one gives, and the variance of that.
    private static (double Metres, double Variance) Edges(
        ref BoxEstimate box, in BoxFaces faces, int axis, in Place place, double size, double otherSize)
    {
        var ((x, y), near) = (faces.Axis(axis), faces.Near(axis));
        double half = size < Thin ? 0 : size / 2, noise = place.Noise.Variance(x, y) + EndSigma * EndSigma + Math.Pow(SizeSigma * half, 2);
        double span = Math.Max(BoxFaces.Size(box, axis), 0.5);
        Face face = faces.Face(box, axis, near, place);
        bool isFacing = otherSize >= Thin && faces.Clearance(box, axis) > 0;
        double whole = isFacing || faces.IsClear(axis, near) ? NearWhole : HiddenWhole;
        box.ZeroOrPositive(face.Row, face.Depth - half, noise, whole, span);
        (double, double) displacement = whole == NearWhole && Math.Abs(face.Depth - half) < 2
            ? (near * (half - face.Depth), noise) : (0, 100);

        Face far = faces.Face(box, axis, -near, place);
        if (half == 0)
        {
            box.Positive(far.Row, far.Depth, noise, isOpposed: false);
            return displacement;
        }

        // No outlier reaches beyond its object, so an edge far beyond the box means that the box was cut short before.
        double excess = half - far.Depth;
        if (excess > 0 && excess * excess > 4 * (box.Variance(far.Row) + noise) && whole == NearWhole && Math.Abs(displacement.Item1) < 0.7)
        {
            box.Widen(new() { X = -near * x / 2, Y = -near * y / 2, Length = 1 - axis, Width = axis }, excess * excess);
            box.Likelihood *= 0.1;
        }

        // A box that begins well behind a near face in sight, and ends beyond the far one, is the next object.
        if (excess > 0.5 && faces.IsClear(axis, near) && face.Depth - half > 1.5)
            box.Nis += 100;
        box.ZeroOrPositive(far.Row, -excess, noise, faces.IsClear(axis, -near) ? FarWhole : HiddenWhole, span);
        box.Likelihood *= ClutterSize;
        return displacement;
    }
}
