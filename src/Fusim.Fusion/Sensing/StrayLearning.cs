using Fusim.Fusion.Association;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Sensing;

/// <summary>
/// Learns how far a sensor's reported point strays over its object, which no stated sigma covers: a stray is in metres, and a
/// camera's sigma in pixels. It acts only once many of a sensor's matches fit badly, so it changes nothing on a rig that is right.
/// </summary>
internal sealed class StrayLearning(int sensors, double straySigma) : TrackerPart
{
    private const int PairsPerScan = 8;

    // Under 1% of honest matches lie beyond this squared distance. Learning starts when this share of about the last 25 does.
    private const double PoorFit = 13, PoorShare = 0.15, PoorMemory = 25;
    private const double FirstSamples = 8, MostSamples = 300;

    private readonly double mostVariance = 2 * straySigma * straySigma;
    private readonly Tally[] tallies = new Tally[sensors];

    public override void Observe(ScanWork work)
    {
        ref Tally tally = ref tallies[work.Sensor.Index];
        ref var stray = ref work.Sensor.Stray;
        for (int n = Math.Min(work.OldTracks, PairsPerScan); n > 0; n--)
        {
            int track = tally.Cursor = tally.Cursor + 1 < work.OldTracks ? tally.Cursor + 1 : 0;
            if (work.PairOfTrack[track] < 0 || !work.Bank.Records[track].Confirmed)
                continue;
            ref readonly Pair pair = ref work.Pairs[work.PairOfTrack[track]];
            tally.Poor += ((pair.Strays || pair.Distance > PoorFit ? 1 : 0) - tally.Poor) * (1 / PoorMemory);
            if (tally.Poor < PoorShare && stray is (0, 0))
                continue;
            ref readonly Measurement measurement = ref work.Measurements[pair.Measurement];
            Step(ref stray.First, ref tally.FirstWeight, pair, 0, measurement.PerStray.First);
            Step(ref stray.Second, ref tally.SecondWeight, pair, 1, measurement.PerStray.Second);
        }
    }

    // A running mean of ν² - S in m², in which a residual counts less the vaguer it is.
    private void Step(ref double variance, ref double weights, in Pair pair, int value, double perStray)
    {
        if (perStray == 0)
            return;
        double expected = pair.Variances[value] / perStray - (pair.Strays ? straySigma * straySigma : 0);
        double seen = pair.Residuals[value] * pair.Residuals[value] / perStray;
        double weight = 1 / (1 + Math.Pow(expected / mostVariance, 2));
        weights = Math.Min(weights + weight, MostSamples);
        variance = Math.Clamp(variance + weight * (seen - expected) / (FirstSamples + weights), 0, mostVariance);
    }

    private struct Tally
    {
        public double Poor, FirstWeight, SecondWeight;
        public int Cursor;
    }
}
