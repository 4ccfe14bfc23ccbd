using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Estimation;

/// <summary>How the errors behave when two sensors' detections of one object are compared, scan after scan.</summary>
/// <param name="Worth">What one pair counts for. It is small where the errors of one pair come again in the next.</param>
/// <param name="ClockWorth">The same for the clocks alone, which a lasting error misleads only while the object keeps its velocity.</param>
/// <param name="Bias">Metres by which the two may disagree on one object for a long time. No number of scans averages that out.</param>
/// <param name="Lag">Seconds by which sound detections may be older than their stamps.</param>
/// <param name="Reach">Metres beyond which a gap is measured as less than it is.</param>
internal sealed record PairErrors(double Worth, double ClockWorth, double Bias, double Lag = 0, double Reach = double.PositiveInfinity)
{
    // Each detection is in two pairs.
    public static readonly PairErrors Points = new(0.5, 0.5, 0.05);

    // The errors of a sensor that tracks by itself last for many scans.
    private static readonly PairErrors SensorTracks = new(0.05, 0.05, 0.05);

    // A detection far from a face is taken for another face, or for none. The sigma of a face is mostly an allowance for a wrong size,
    // which differs from box to box, so the worths are high. That of the clocks makes their sigma match their scatter in healthy drives.
    private static readonly PairErrors Faces = new(1, 4, 0.05, Reach: 0.1);

    // An edge in an image is also moved by a wrong width or heading.
    private static readonly PairErrors Silhouettes = Faces with { Worth = 0.1, Bias = 0.1 };

    // A detector's errors last for seconds, and every sensor is measured against its boxes. It works on a sweep, which takes time and is
    // mostly stamped at its end.
    private static readonly PairErrors DetectorBoxes = Faces with { Worth = 0.05, ClockWorth = 0.4, Lag = 0.05 };

    public static PairErrors Of(SensorState first, SensorState second, bool areBoxes, bool hasDetector)
    {
        bool isSmoothed = first.Model.IsSmoothed || second.Model.IsSmoothed;
        if (!areBoxes)
            return isSmoothed ? SensorTracks : Points;
        if (isSmoothed || hasDetector)
            return DetectorBoxes;
        return first.Model.Camera is not null || second.Model.Camera is not null ? Silhouettes : Faces;
    }
}
