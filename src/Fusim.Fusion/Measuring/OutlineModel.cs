using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>Points on the faces of a box that are turned to the sensor.</summary>
internal static class OutlineModel
{
    // Metres by which the middle of what a sensor sees differs from a rectangle's.
    private const double MiddleRoughness = 0.15;

    // On the likelier of the two near faces, and between that face's ends. If points are spread evenly, each has the density 1 / size,
    // which pulls the ends that are in sight inward just as the outermost points push them out.
    public static Displacement Apply(ref BoxEstimate box, in BoxFaces faces, in Place place, bool isEven, double least = 0)
    {
        (double onEnd, double endSeen) = FaceDensity(box, faces, 0, place);
        (double onSide, double sideSeen) = FaceDensity(box, faces, 1, place);
        int axis = onEnd >= onSide ? 0 : 1, other = 1 - axis;
        double share = Math.Max(onEnd, onSide) / (onEnd + onSide + 1e-300) + 1e-9;
        double likelihood = box.Likelihood * (onEnd + onSide);
        if (likelihood < least * (endSeen * box.Mean.Width + sideSeen * box.Mean.Length) / 2)
        {
            box.Nis = double.PositiveInfinity;
            return default;
        }
        (double normal, double tangential) = (Noise(faces, axis, place), Noise(faces, other, place));

        Face face = faces.Face(box, axis, faces.Near(axis), place);
        box.Equal(face.Row, -face.Depth, normal / (share * share));
        for (int sign = -1; sign <= 1; sign += 2)
        {
            Face end = faces.Face(box, other, sign, place);
            bool isOpposed = isEven && faces.IsClear(other, sign) && (axis == 0 ? endSeen : sideSeen) > 0.5;
            if (isOpposed)
            {
                double span = BoxFaces.Size(box, other) + Math.Sqrt(box.Variance(end.Row));
                box.Weigh(end.Row, -share / span);
                end = faces.Face(box, other, sign, place);
            }

            box.Positive(end.Row, end.Depth, tangential, isOpposed);
        }

        box.Likelihood = likelihood / (endSeen * box.Mean.Width + sideSeen * box.Mean.Length + 0.1);
        return BoxModel.Along(faces.Axis(axis), -faces.Near(axis) * face.Depth, normal / (share * share));
    }

    // A point's density on one near face for each metre of it, and the chance that the sensor sees that face.
    private static (double Density, double Seen) FaceDensity(in BoxEstimate box, in BoxFaces faces, int axis, in Place place)
    {
        Face face = faces.Face(box, axis, faces.Near(axis), place);
        double variance = box.Variance(face.Row), sigma = Math.Sqrt(variance + Noise(faces, axis, place)), z = face.Depth / sigma;
        double seen = Math.Max(Normal.Truncated((faces.Clearance(box, axis) - 0.1) / Math.Sqrt(variance + 0.04)).Probability, 0.01);
        double density = seen * (Normal.Density(z) + 0.003 * Normal.Density(z / 3)) / sigma, along = Noise(faces, 1 - axis, place);
        for (int sign = -1; sign <= 1 && density > 1e-12; sign += 2)
        {
            Face end = faces.Face(box, 1 - axis, sign, place);
            density *= Normal.Truncated(end.Depth / Math.Sqrt(box.Variance(end.Row) + along)).Probability;
        }

        return (density, seen);
    }

    private static double Noise(in BoxFaces faces, int axis, in Place place) =>
        faces.Axis(axis) is var (x, y) ? place.Noise.Variance(x, y) + BoxModel.Roughness * BoxModel.Roughness : 0;

    // Where the line of sight to the middle of the silhouette meets the outline. With an end out of sight it is just some point of that.
    public static Displacement Middle(ref BoxEstimate box, in BoxFaces faces, in Place place, in SensorFrame frame, int clear)
    {
        Footprint footprint = box.Footprint;
        var (right, left) = footprint.Silhouette(frame.X, frame.Y);
        if ((clear >> right & clear >> left & 1) == 0 || footprint.Contains(frame.X, frame.Y, 0))
            return Apply(ref box, faces, place, isEven: false);
        var ((ax, ay), (bx, by)) = (footprint.Corner(right), footprint.Corner(left));
        (double mx, double my) = ((ax + bx) / 2, (ay + by) / 2);
        double range = double.Hypot(mx - frame.X, my - frame.Y), nx = (frame.Y - my) / range, ny = (mx - frame.X) / range;
        double share = Math.Clamp(double.Hypot(place.X - frame.X, place.Y - frame.Y) / range, 0.2, 1);

        // The line enters by the face whose plane it reaches last.
        var ((u, w), (su, sw)) = (footprint.ToLocal(mx, my), footprint.ToLocal(frame.X, frame.Y));
        int axis = faces.Clearance(box, 0) * Math.Abs(sw - w) > faces.Clearance(box, 1) * Math.Abs(su - u) ? 0 : 1;
        BoxVector row = BoxModel.CornerRow(footprint, right, share * nx / 2, share * ny / 2);
        row.Add(BoxModel.CornerRow(footprint, left, share * nx / 2, share * ny / 2), 1);
        double across = nx * (place.X - mx) + ny * (place.Y - my);
        box.Equal(row, across, place.Noise.Variance(nx, ny) + MiddleRoughness * MiddleRoughness);
        Face face = faces.Face(box, axis, faces.Near(axis), place);
        box.Equal(face.Row, -face.Depth, Noise(faces, axis, place) + MiddleRoughness * MiddleRoughness);
        return BoxModel.Along((nx, ny), across, place.Noise.Variance(nx, ny) + 1);
    }
}
