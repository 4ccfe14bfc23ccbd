using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// Takes range from the height of a camera's box. The pixel where an object meets the ground would mislead: at 50 m, a slope of 1%
/// moves it by 30%. Each box is handed on as the pixel that its object would have on a flat road, so that every filter can use it.
/// </summary>
internal static class ImageBoxModel
{
    // The error of a box's place across the line of sight: in metres, and in metres for each metre of range.
    private const double AcrossSigma = 0.3, AcrossGrowth = 0.005;

    // The jitter of a box's height from scan to scan: as a share of it, and in pixels.
    private const double JitterShare = 0.02, JitterPixels = 0.7;

    /// <summary>A box by itself: its height, against the usual one of its class, gives the distance of its near face.</summary>
    public static void Place(Pinhole camera, ObjectShape shape, ref Measurement measurement)
    {
        (ObjectClass usual, ImageBox box) = (ObjectClass.Of(shape.Class), shape.Box!.Value);
        double depth = camera.Lens.Fy * (shape.Height is > 0 and < 1e4 ? shape.Height.Value : usual.Height) / Math.Max(box.Height, 1);
        var (x, y, _) = camera.Locate(box.MiddleU, box.Bottom, depth + usual.Length / 2);
        SetPixel(camera, x, y, Jitter(box), ref measurement);
    }

    /// <summary>A box of a track: it moves the track by as much as it differs from the track's own outline.</summary>
    public static void Compare(Pinhole camera, ImageBox box, in Cuboid track, bool isRangeMeasured, ref Measurement measurement)
    {
        // Against another sensor's range the object's unknown height is an error; against earlier boxes only the jitter is.
        (double x, double y, double rangeSigma) = (track.X, track.Y, isRangeMeasured ? ObjectClass.HeightSigma : Jitter(box));
        if (camera.Outline(track) is { } outline)
        {
            // The bounds keep a match inside its track's gate.
            double most = 1 + 2 * rangeSigma, ratio = Math.Clamp((outline.Height + 1) / (box.Height + 1), 1 / most, most);
            (x, y) = (x * ratio, (y - x * (box.MiddleU - outline.MiddleU) / camera.Lens.Fx) * ratio);
        }

        SetPixel(camera, x, y, rangeSigma, ref measurement);
    }

    private static double Jitter(ImageBox box) => Math.Min(JitterShare + JitterPixels / box.Height, ObjectClass.HeightSigma);

    private static void SetPixel(Pinhole camera, double x, double y, double rangeSigma, ref Measurement measurement)
    {
        var (u, v, depth) = camera.Project(x, y, 0);
        double across = camera.Lens.Fx * (AcrossSigma + AcrossGrowth * depth) / Math.Max(depth, 1);
        double down = Math.Max(1e-3, Math.Abs(v - camera.Project(x * (1 + rangeSigma), y, 0).V));
        (measurement.Values[0], measurement.Values[1], measurement.Size) = (u, v, 2);
        (measurement.Variances[0], measurement.Variances[1]) = (across * across, down * down);
    }
}
