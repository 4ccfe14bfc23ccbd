using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// Ranks the tracks of learnt 3D detectors. Their false boxes recur, so existence soon says nothing, and only the scores tell real from
/// false. A track is therefore reported early, and its confidence follows its score. Scores of two detectors are not on one scale, so
/// the sharper one sets them, and the other only corroborates.
/// </summary>
internal sealed class BoxScores(TrackLifecycle lifecycle)
{
    // The scores from which a first box is reported, and a later one. A vaguer detector's scores count this much.
    private const double ReportFirst = 0.3, ReportLater = 0.15, VagueWeight = 0.1;

    // A detector misses a real object in runs, so its track keeps this existence after a hit.
    private const double LeastExistence = 0.5;

    // The share of its score that a track keeps while a vaguer detector does not find it.
    private const double UncorroboratedShare = 0.75;

    public static double Confidence(in TrackRecord record) => record.BoxScore * (record.IsUncorroborated ? UncorroboratedShare : 1);

    public static void Miss(SensorState sensor, ref TrackRecord record, double inView)
    {
        if (inView <= 0.5 || record.BoxScore == 0 || !sensor.Estimate.GivesScoredBoxes)
            return;
        if (sensor.Estimate.IsSharpestDetector)
            (record.Doubted, record.DetectorMisses) = (true, (byte)Math.Min(record.DetectorMisses + 1, byte.MaxValue));
        else
            record.IsUncorroborated = true;
    }

    public void Hit(in SensorScan scan, ref TrackRecord record, in Detection detection, bool isNew)
    {
        float score = (float)Math.Max(detection.Confidence!.Value, 1e-3);
        record.Doubted = false;
        if (scan.Sensor.Estimate.HasSharperRival)
        {
            record.IsUncorroborated = false;
            record.BoxScore = record.BoxScore > 0 ? record.BoxScore : (float)(VagueWeight * score);
            if (record.BoxScore >= ReportLater)
                lifecycle.Vouch(ref record, LeastExistence);
            return;
        }

        (record.BoxScore, record.DetectorMisses) = (score, 0);
        if (score >= (isNew ? ReportFirst : ReportLater))
            lifecycle.Vouch(ref record, LeastExistence);
    }
}
