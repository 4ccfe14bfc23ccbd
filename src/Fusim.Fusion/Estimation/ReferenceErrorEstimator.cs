using Fusim.Fusion.Association;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// How far a sensor's reported point lies from the tracked one, which no stated sigma covers: that error is in metres, and a
/// camera's sigma in pixels. It acts only once many of a sensor's matches fit badly, so it changes nothing on a rig that is right.
/// </summary>
/// <param name="sigma">The error that a widened gate allows for, in metres.</param>
internal sealed class ReferenceErrorEstimator(double sigma)
{
    private const int PairsPerScan = 8;

    // Under 1% of honest matches lie beyond this NIS. Learning starts when this share of about the last 25 does.
    private const double PoorFit = 13, PoorShare = 0.15, PoorMemory = 25;
    private const double FirstSamples = 8, MostSamples = 300;

    private readonly double mostVariance = 2 * sigma * sigma;
    private (double First, double Second) variances, weights;
    private double poor;
    private int cursor;

    public (double First, double Second) Variances => variances;

    public void Learn(TrackBank bank, Associations associations)
    {
        // Boxes model the reported point, so there is none to learn.
        variances = bank.HasExtents ? default : variances;
        for (int n = sigma > 0 && !bank.HasExtents ? Math.Min(associations.Tracks, PairsPerScan) : 0; n > 0; n--)
        {
            cursor = cursor + 1 < associations.Tracks ? cursor + 1 : 0;
            if (!associations.IsHit(cursor) || !bank.Records[cursor].Confirmed || associations.PairOf(cursor).Overlap > 0)
                continue;
            ref readonly Pair pair = ref associations.PairOf(cursor);
            poor += ((pair.IsWidened || pair.Nis > PoorFit ? 1 : 0) - poor) * (1 / PoorMemory);
            if (poor < PoorShare && variances is (0, 0))
                continue;
            var gain = associations.MeasurementOf(cursor).PerReferenceError;
            Step(ref variances.First, ref weights.First, pair, 0, gain.First);
            Step(ref variances.Second, ref weights.Second, pair, 1, gain.Second);
        }
    }

    // A running mean of ν² - S in m², in which a residual counts less the vaguer it is.
    private void Step(ref double variance, ref double total, in Pair pair, int value, double gain)
    {
        if (gain == 0)
            return;
        double expected = pair.Variances[value] / gain - (pair.IsWidened ? sigma * sigma : 0);
        double seen = pair.Innovation.Residuals[value] * pair.Innovation.Residuals[value] / gain;
        double weight = 1 / (1 + Math.Pow(expected / mostVariance, 2));
        total = Math.Min(total + weight, MostSamples);
        variance = Math.Clamp(variance + weight * (seen - expected) / (FirstSamples + total), 0, mostVariance);
    }
}
