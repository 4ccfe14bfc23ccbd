using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// Scores the tracks that only radars detect as multipath ghosts, such as a car's image in a guard rail. One moves like a car, so its
/// existence is high; but it shows in few of the radar's scans and in none of any other sensor's.
/// </summary>
internal sealed class RadarArtefacts(SensorState[] sensors, TrackBank bank, Visibility visibility)
{
    // A real object is allowed a lower detection probability than the sensor's, since that falls with range.
    private const double RealHits = 0.65, GhostShare = 0.35;

    // Another sensor's miss counts little, so that a track which a radar detects steadily outlasts that sensor going blind.
    private const double Denial = 0.3;
    private const double Prior = -2, Limit = 8;

    private readonly ulong radars = SensorState.RadarsAmong(sensors);

    public void Weigh(SensorState sensor, Associations associations)
    {
        double real = Math.Clamp(sensor.Estimate.DetectionProbability, 0.01, RealHits);
        (double hit, double miss) = (Math.Log(GhostShare), Math.Log((1 - GhostShare * real) / (1 - real)));
        for (int track = 0; track < bank.Count; track++)
        {
            ref TrackRecord record = ref bank.Records[track];
            double score = record.ArtefactScore;
            if ((record.Contributors & ~radars) != 0)
                score = -Limit;
            else if (track >= associations.Tracks)
                score = Prior;
            else if (associations.IsHit(track))
                score += hit;
            else if (record.Contributors != 0 && visibility.InView(track) > 0.5 && !IsExcused(record, track))
                score += (record.Contributors & sensor.Bit) != 0 ? miss : Denial * real;
            record.ArtefactScore = (float)Math.Clamp(score, -Limit, Limit);
        }
    }

    // Only a track that is being reported gets the benefit of occlusion: ghosts mostly lie behind the cars that cause them.
    private bool IsExcused(in TrackRecord record, int track) =>
        visibility.IsBlindTo(track) || (record.Confirmed && record.ArtefactScore < Prior && visibility.IsOccluded(track));
}
