using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>Finds an object's centre from its nearest, leftmost and rightmost points, so that sensors agree on it from any side.</summary>
internal static class ThreePoints
{
    // The nearest point is a corner if it stands out from the line through the other two by this share of its length.
    private const double CornerShare = 0.1;

    // A guessed depth may be wrong by half, and the centre by half of that.
    private const double GuessShare = 0.25;

    // In m/s: above this, the direction of travel tells a side from an end.
    private const double Moving = 2;

    /// <summary>Moves a Cartesian measurement from the nearest point to the centre.</summary>
    public static void Centre(in OuterPoints outline, in SensorFrame frame, ref Measurement measurement)
    {
        (double alongX, double alongY) = (outline.LeftX - outline.RightX, outline.LeftY - outline.RightY);
        double span = double.Hypot(alongX, alongY);
        (double x, double y) = ((outline.LeftX + outline.RightX) / 2, (outline.LeftY + outline.RightY) / 2);
        if (!(span > 0 && span + Math.Abs(x - measurement.Values[0]) + Math.Abs(y - measurement.Values[1]) < 1000))
            return;
        double side = Math.CopySign(1 / span, alongY * x - alongX * y), awayX = alongY * side, awayY = -alongX * side;
        double standsOut = (x - measurement.Values[0]) * awayX + (y - measurement.Values[1]) * awayY;

        // With a corner in view the outer points end a diagonal. Else they end the one face in view, and the depth is a guess.
        double depth = standsOut > CornerShare * span ? 0 : Depth(span, IsSide(span, awayX, awayY, frame, measurement));
        (measurement.Values[0], measurement.Values[1]) = (x + awayX * depth / 2, y + awayY * depth / 2);
        double doubt = GuessShare * depth * GuessShare * depth;
        measurement.Variances[0] += doubt * awayX * awayX;
        measurement.Variances[1] += doubt * awayY * awayY;
    }

    private static bool IsSide(double span, double awayX, double awayY, in SensorFrame frame, in Measurement measurement)
    {
        double vx = measurement.Values[2] + frame.Cos * frame.Vx + frame.Sin * frame.Vy;
        double vy = measurement.Values[3] + frame.Cos * frame.Vy - frame.Sin * frame.Vx;
        return span > 3
            || (measurement.Size == 4 && Math.Abs(vx * awayY - vy * awayX) > Math.Max(Moving, Math.Abs(vx * awayX + vy * awayY)));
    }

    // Usual sizes in metres: people and two-wheelers, cars and vans, trucks and buses.
    private static double Depth(double span, bool isSide) =>
        isSide ? span < 3 ? 0.6 : span < 7 ? 1.8 : 2.5 : span < 1.2 ? span : span < 2.3 ? 2.5 * span : 11;
}
