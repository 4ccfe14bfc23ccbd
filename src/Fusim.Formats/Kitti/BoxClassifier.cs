using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Kitti;

namespace Fusim.Formats.Kitti;

/// <summary>Chooses a class for an image box that has none, among the classes that a sequence has.</summary>
internal static class BoxClassifier
{
    // The spread of ln(height / width) within a class, which comes mostly from the angle of view.
    private const double AspectSigma = 0.35;

    // The log-odds that a full overlap with a sure box of a class adds to that class.
    private const double OverlapWeight = 8;

    // Pixels from the image's side within which a box may have been cut.
    private const double Margin = 25;

    /// <summary>
    /// Gives each camera box the class that best fits its proportions and what it overlaps: the 3D boxes of its frame, and the camera's
    /// boxes of the frame before. No later frame is used.
    /// </summary>
    /// <param name="boxes">The camera's.</param>
    /// <param name="solids">The 3D boxes, whose scores are confidences.</param>
    /// <param name="types">The classes to choose from.</param>
    /// <param name="imageWidth">Pixels.</param>
    public static List<KittiObject> Classify(List<KittiObject> boxes, List<KittiObject> solids, string[] types, double imageWidth)
    {
        var solidsOf = solids.ToLookup(solid => solid.Frame);
        List<KittiObject> all = [], previous = [];
        foreach (var frame in boxes.GroupBy(box => box.Frame).OrderBy(frame => frame.Key))
        {
            KittiObject[] neighbours = [.. solidsOf[frame.Key], .. previous.Where(box => box.Frame == frame.Key - 1)];
            double Evidence(string type, ImageBox box) =>
                AspectFit(type, box, mayBeCut: box.Left < Margin || box.Right > imageWidth - Margin)
                + OverlapWeight * neighbours.Where(other => other.Is(type)).Select(other => other.Score * other.Box.Overlap(box))
                    .DefaultIfEmpty().Max();
            previous = [.. frame.Select(row => row with { Type = types.MaxBy(type => Evidence(type, row.Box))! })];
            all.AddRange(previous);
        }

        return all;
    }

    /// <summary>The class whose usual proportions are nearest to a box's.</summary>
    public static string ByProportions(IEnumerable<string> types, ImageBox box) => types.MaxBy(type => AspectFit(type, box, false))!;

    /// <summary>A log-likelihood. A box that the image's side has cut may be much narrower than its object.</summary>
    private static double AspectFit(string type, ImageBox box, bool mayBeCut)
    {
        var usual = Cuboid.Of(new ObjectShape { Class = type }, 0, 0, 0);
        double excess = Math.Log(Math.Max(box.Height, 1) / Math.Max(box.Width, 1) * (usual.Length + usual.Width) / 2 / usual.Height);
        double sigmas = excess / AspectSigma / (mayBeCut && excess > 0 ? 2 : 1);
        return -sigmas * sigmas / 2;
    }
}
