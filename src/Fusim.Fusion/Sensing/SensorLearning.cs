using Fusim.Fusion.Association;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Sensing;

/// <summary>
/// Learns each sensor's noise, detection probability and clutter while tracking. The rig's values are only the first guess.
/// </summary>
internal sealed class SensorLearning(SensorState[] sensors) : TrackerPart
{
    // A scan's tracks beyond this many add little, so crowds are sampled.
    private const int TracksPerScan = 32;
    private const double SettledSeconds = 0.4;

    // How many samples the rig's word is worth, and the most that are remembered.
    private const double NoisePrior = 20, NoiseMemory = 1500, DetectionPrior = 20, DetectionMemory = 150, ClutterPrior = 10,
        ClutterMemory = 60;

    // The learnt variance stays within these multiples of the stated one.
    private const double LeastScale = 0.2, MostScale = 25;

    private readonly Tally[] tallies = [.. sensors.Select(sensor => new Tally(sensor.Stated))];

    public override void Observe(ScanWork work)
    {
        Tally tally = tallies[work.Sensor.Index];
        for (int n = Math.Min(work.OldTracks, TracksPerScan); n > 0; n--)
        {
            int track = tally.Cursor = (tally.Cursor + 1) % work.OldTracks;
            ref readonly TrackRecord record = ref work.Bank.Records[track];
            if (!record.Confirmed || record.Hidden || record.Reflection > 0 || work.Time.SecondsSince(record.Born) < SettledSeconds)
                continue;
            int pair = work.PairOfTrack[track];
            if (pair >= 0)
                LearnNoise(work.Sensor, tally, work.Pairs[pair], work.Measurements[work.Pairs[pair].Measurement]);
            if (work.Visibility[track] == 1 && (pair >= 0 || !IsExcused(work, record, track)))
                LearnDetection(work.Sensor, tally, pair >= 0);
        }

        // The first scans start the tracks of all that was there already, so they say nothing about clutter.
        if (work.Time.SecondsSince(work.Bank.Started ?? work.Time) < SettledSeconds)
            return;
        tally.Scans = Math.Min(tally.Scans + 1, ClutterMemory);
        work.Sensor.ClutterPerScan += (work.Bank.Count - work.OldTracks - work.Sensor.ClutterPerScan) / tally.Scans;
    }

    private static bool IsExcused(ScanWork work, in TrackRecord record, int track) =>
        work.IsBlindTo(track) || (record.Misses[work.Sensor.Index] > 1 && work.Shadows.Hide(work, track));

    private static void LearnDetection(SensorState sensor, Tally tally, bool hit)
    {
        tally.Chances = Math.Min(tally.Chances + 1, DetectionMemory);
        sensor.DetectionProbability += ((hit ? 1 : 0) - sensor.DetectionProbability) / tally.Chances;
    }

    // Recursive maximum likelihood for log R: with w = R / S, the score is w (ν²/S - 1) and the information w².
    private static void LearnNoise(SensorState sensor, Tally tally, in Pair pair, in Measurement measurement)
    {
        // A sensor that tracks by itself has errors that last, which residuals do not show.
        double least = sensor.Stated.Type == SensorType.Objects ? 1 : LeastScale;
        for (int k = 0; k < measurement.Size; k++)
        {
            double inverse = 1 / pair.Variances[k], share = sensor.Variances[k] * inverse;
            double surprise = Math.Min(pair.Residuals[k] * pair.Residuals[k] * inverse, 16) - 1;
            tally.Information[k] = Math.Min(tally.Information[k] + share * share, NoiseMemory);
            double learnt = sensor.Variances[k] * (1 + share * surprise / (NoisePrior + tally.Information[k]));
            sensor.Variances[k] = Math.Clamp(learnt, least * sensor.StatedVariances[k], MostScale * sensor.StatedVariances[k]);
        }
    }

    private sealed class Tally(Sensor stated)
    {
        public PerValue<double> Information;
        public double Chances = stated.DetectionProbability is null ? 3 : DetectionPrior;
        public double Scans = stated.ClutterPerScan is null ? 1 : ClutterPrior;
        public int Cursor;
    }
}
