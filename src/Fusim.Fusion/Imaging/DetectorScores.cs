using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Imaging;

/// <summary>
/// Weighs the confidence of detections that have a shape. A learnt detector repeats its mistakes: it takes the same bush for a car in
/// scan after scan, which persistence alone would confirm. So its tracks are reported only once the scores themselves add up, and at
/// once if they do. A sensor that tracks by itself has weighed its own scores already.
/// </summary>
internal sealed class DetectorScores(ShapeKeeper shapes, LifecycleOptions options) : TrackerPart
{
    // All in log-odds: what is needed to be reported, and the most and the least that is remembered.
    private const double ReportAbove = 1, Most = 5, Least = -1;

    // What a miss takes away, what a detection with no score adds, and what a camera's adds to its score.
    private const double Miss = 0.5, Unscored = 1, CameraBonus = 1.5;

    // A low score is weak evidence: detectors give it to far and half-hidden objects too.
    private const double LowScoreWeight = 0.2;

    private readonly double even = LogOdds(options.EvenConfidence);
    private readonly double keepSeconds = options.CoastSeconds + options.MemorySeconds, confirmAbove = options.ConfirmAbove;
    private ulong scoring;

    public override void Updated(ScanWork work)
    {
        if (!shapes.InUse)
            return;
        SensorType type = work.Sensor.Stated.Type;
        for (int m = 0; m < work.Measurements.Count; m++)
        {
            if (work.TrackOfMeasurement[m] is not (>= 0 and var track))
                continue;
            ref TrackRecord record = ref work.Bank.Records[track];
            ref readonly Detection detection = ref work.Detections.Span[work.Measurements[m].Detection];
            if (type != SensorType.Objects && detection is { Shape: not null, Confidence: { } confidence })
            {
                scoring |= 1ul << work.Sensor.Index;
                double score = Math.Clamp(LogOdds(confidence) - even, -Most, Most);
                Weigh(work, ref record, score + (type == SensorType.Camera ? CameraBonus : 0));
            }
            else
            {
                record.Doubted &= !Add(ref record, Unscored);
                record.Believed |= !record.Doubted && record.Confirmed;
            }
        }

        // A miss lowers what the next detection must build on. Whether a missed track is still reported is left to its existence.
        for (int track = 0; track < work.OldTracks && (scoring >> work.Sensor.Index & 1) != 0; track++)
        {
            if (work.PairOfTrack[track] < 0 && (work.Bank.Records[track].Fed & ~scoring) == 0)
                Add(ref work.Bank.Records[track], -work.Visibility[track] * Miss);
        }
    }

    public override bool Describe(TrackBank bank, int index, in EgoState ego, ref Track track) => !bank.Records[index].Doubted;

    private static double LogOdds(double probability) => Math.Log(probability / (1 - probability));

    private static bool Add(ref TrackRecord record, double logOdds) =>
        (record.Credence = (float)Math.Clamp(record.Credence + logOdds, Least, Most)) > ReportAbove;

    private void Weigh(ScanWork work, ref TrackRecord record, double score)
    {
        record.Doubted = !Add(ref record, score > 0 ? score : LowScoreWeight * score);
        if (record.Doubted)
        {
            // Left unconfirmed, it takes no id and teaches nothing about the sensors.
            record.Confirmed &= record.Believed || record.Id != 0;
            return;
        }

        work.AnyConfirmed |= !record.Confirmed;
        (record.Confirmed, record.Believed, record.Hidden) = (true, true, false);
        record.Existence = Math.Max(record.Existence, confirmAbove);
        record.KeepUntil = new(Math.Max(record.KeepUntil.Nanoseconds, work.Time.AddSeconds(keepSeconds).Nanoseconds));
    }
}
