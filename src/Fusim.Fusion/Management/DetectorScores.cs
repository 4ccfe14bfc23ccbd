using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// Weighs the confidence of detections that have a shape. A learnt detector repeats its mistakes: it takes the same bush for a car in
/// scan after scan, which persistence alone would confirm. So its tracks are reported only once the scores themselves add up, and at
/// once if they do. A sensor that tracks by itself has weighed its own scores already.
/// </summary>
internal sealed class DetectorScores(LifecycleOptions options, TrackLifecycle lifecycle)
{
    // All in log-odds: what is needed to be reported, and the most and the least that is remembered.
    private const double ReportAbove = 1, Most = 5, Least = -1;

    // What a miss takes away, what a detection with no score adds, and what a camera's adds to its score.
    private const double MissCost = 0.5, Unscored = 1, CameraBonus = 1.5;

    // A low score is weak evidence: detectors give it to far and half-hidden objects too.
    private const double LowScoreWeight = 0.2;

    // The share of the variance of a detector's error that lasts for seconds.
    private const double LastingShare = 0.4;

    private readonly double even = LogOdds(options.EvenConfidence);
    private readonly double confirmAbove = options.ConfirmAbove;
    private ulong scoring;

    /// <summary>A detector sees the same object from much the same side in each scan, and so repeats its error.</summary>
    public static void NoteLastingError(in SensorScan scan, ref TrackRecord record, in Measurement measurement)
    {
        if (scan.Sensor is { Model: CartesianModel, Estimate.HasSharperRival: false }
            && scan.DetectionOf(measurement) is { Shape.Length: not null, Confidence: not null })
        {
            // The noise that is learnt from scan to scan leaves this part out, so the stated noise is its floor.
            PerValue<double> stated = scan.Sensor.StatedVariances;
            double variance = Math.Max(measurement.Variances[0] + measurement.Variances[1], stated[0] + stated[1]) / 2;
            record.LastingVariance = (float)(LastingShare * variance);
        }
    }

    public void Hit(in SensorScan scan, ref TrackRecord record, in Detection detection)
    {
        if (!scan.Sensor.Model.IsSmoothed && detection is { Shape: not null, Confidence: { } confidence })
        {
            scoring |= scan.Sensor.Bit;
            double score = Math.Clamp(LogOdds(confidence) - even, -Most, Most);

            // A camera's score understates how sure a vehicle is, but not a person, whom posts and cyclists resemble.
            bool hasBonus = scan.Sensor.Model.Camera is not null && !ObjectClass.Of(detection.Shape.Class).Walks;
            Weigh(ref record, score + (hasBonus ? CameraBonus : 0));
            return;
        }

        record.Doubted &= !Add(ref record, Unscored);
        record.Believed |= !record.Doubted && record.Confirmed;
    }

    /// <summary>A miss lowers what the next detection must build on. Whether it is still reported is left to its existence.</summary>
    public void Miss(SensorState sensor, ref TrackRecord record, double inView)
    {
        if ((scoring & sensor.Bit) != 0 && (record.Contributors & ~scoring) == 0)
            Add(ref record, -inView * MissCost);
    }

    private static double LogOdds(double probability) => Math.Log(probability / (1 - probability));

    private static bool Add(ref TrackRecord record, double logOdds) =>
        (record.DetectorScore = (float)Math.Clamp(record.DetectorScore + logOdds, Least, Most)) > ReportAbove;

    private void Weigh(ref TrackRecord record, double score)
    {
        record.Doubted = !Add(ref record, score > 0 ? score : LowScoreWeight * score);
        if (record.Doubted)
        {
            // Left unconfirmed, it takes no id and teaches nothing about the sensors.
            record.Confirmed &= record.Believed || record.Announced;
            return;
        }

        lifecycle.Vouch(ref record, confirmAbove);
        record.Believed = true;
    }
}
