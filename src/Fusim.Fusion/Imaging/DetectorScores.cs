using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Imaging;

/// <summary>
/// Weighs the confidence of detections that have a shape. A learnt detector repeats its mistakes: it takes the same bush for a car in
/// scan after scan, which persistence alone would confirm. So a track is reported only once the scores themselves add up, and at once
/// if they do.
/// </summary>
internal sealed class DetectorScores(ShapeKeeper shapes, LifecycleOptions options) : TrackerPart
{
    // All in log-odds: to be reported, the most and the least that is remembered, and the most that one detection can add.
    private const double ReportAbove = 1, Most = 5, Least = -1, MostOfOne = 5;

    // A low score is weak evidence: detectors give it to far and half-hidden objects too.
    private const double LowScoreWeight = 0.2;

    // What a miss takes away, and what a camera's detection adds to its score: appearance tells classes apart better than shape does.
    private const double Miss = 0.5, CameraBonus = 1.5;

    private readonly double even = Math.Log(options.EvenConfidence / (1 - options.EvenConfidence));
    private readonly double keepSeconds = options.CoastSeconds + options.MemorySeconds, confirmAbove = options.ConfirmAbove;
    private ulong scoring;

    public override void Updated(ScanWork work)
    {
        if (!shapes.InUse)
            return;
        bool isCamera = shapes.Cameras[work.Sensor.Index] is not null;
        for (int m = 0; m < work.Measurements.Count; m++)
        {
            if (work.TrackOfMeasurement[m] is not (>= 0 and var track))
                continue;
            ref TrackRecord record = ref work.Bank.Records[track];
            if (work.Detections.Span[work.Measurements[m].Detection] is { Shape: not null, Confidence: { } confidence })
            {
                scoring |= 1ul << work.Sensor.Index;
                double score = Math.Clamp(Math.Log(confidence / (1 - confidence)) - even, -MostOfOne, MostOfOne) + (isCamera ? CameraBonus : 0);
                Add(ref record, score > 0 ? score : LowScoreWeight * score);
                if (!record.Doubted)
                    Confirm(work, ref record);
                else if (record is { Believed: false, Id: 0 })
                    record.Confirmed = false;
            }
            else if (record.Doubted)
            {
                // A sensor that gives no scores has found it too.
                Add(ref record, Miss);
                record.Believed |= !record.Doubted;
            }
        }

        for (int track = 0; track < work.OldTracks && (scoring >> work.Sensor.Index & 1) != 0; track++)
        {
            ref TrackRecord record = ref work.Bank.Records[track];
            if (work.PairOfTrack[track] < 0 && record.Credence != 0)
                Add(ref record, -work.Visibility[track] * Miss);
        }
    }

    public override bool Describe(TrackBank bank, int index, in EgoState ego, ref Track track) => !bank.Records[index].Doubted;

    private static void Add(ref TrackRecord record, double logOdds)
    {
        double sum = Math.Clamp(record.Credence + logOdds, Least, Most);
        (record.Credence, record.Doubted) = (sum == 0 ? float.Epsilon : (float)sum, sum <= ReportAbove);
    }

    private void Confirm(ScanWork work, ref TrackRecord record)
    {
        work.AnyConfirmed |= !record.Confirmed;
        record.Believed = true;
        (record.Confirmed, record.Hidden, record.Existence) = (true, false, Math.Max(record.Existence, confirmAbove));
        record.KeepUntil = new(Math.Max(record.KeepUntil.Nanoseconds, work.Time.AddSeconds(keepSeconds).Nanoseconds));
    }
}
