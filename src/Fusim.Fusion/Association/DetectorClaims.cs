using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Association;

/// <summary>What the scores and classes of learnt 3D detectors add to the likelihood of a pair.</summary>
internal static class DetectorClaims
{
    // How much an object's score changes from scan to scan, and the weight of a track that has had none yet.
    private const double ScoreChange = 0.3, Unscored = 0.4;

    /// <summary>The factor on the likelihood, which is zero for a pair that cannot be.</summary>
    public static double Weight(in SensorScan scan, in TrackRecord record, TrackShapes shapes, in Detection detection)
    {
        SensorEstimate sensor = scan.Sensor.Estimate;
        if (!sensor.GivesScoredBoxes)
        {
            // A person echoes less than the scenery around them, and a box that is likely false has no returns of its own.
            return !sensor.SeesScenery || record.BoxScore == 0 ? 1 : shapes.ClassOf(record.Shape).Walks ? 0 : record.BoxScore;
        }

        // A detector gives a box for each class that it considers, so each class has its own tracks.
        string? name = detection.Shape?.Class;
        if (name is not null && shapes.NameOf(record.Shape) is { } known && name != known)
            return 0;
        if (record is { BoxScore: 0, HasEchoed: true } && ObjectClass.Of(name).Walks)
            return 0;

        // A vague detector bridges one miss of the sharp one. Beyond that, it would keep tracks alive on other objects' boxes.
        if (sensor.HasSharperRival)
            return record.DetectorMisses > 1 ? 0 : 1;
        return record.BoxScore > 0 && detection.Confidence is { } score
            ? 2 * Math.Exp(-Math.Abs(score - record.BoxScore) / ScoreChange) : Unscored;
    }
}
