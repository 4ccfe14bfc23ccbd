using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// Scores the tracks that radars detect as something other than a road user. A multipath ghost, such as a car's image in a guard rail,
/// moves like a car, but shows in few of the radar's scans and in none of any other sensor's. Scenery, such as a post or a bridge,
/// shows in many, but has never moved and is not detected by the sensors that report road users only.
/// </summary>
internal sealed class RadarArtefacts(SensorState[] sensors, TrackBank bank, Visibility visibility)
{
    // A real object is allowed a lower detection probability than the sensor's, since that falls with range.
    private const double RealHits = 0.65, GhostShare = 0.35;

    // Another sensor's miss counts little against what moves, so that a radar's track outlasts that sensor going blind.
    private const double Denial = 0.3;

    // Log-odds: a new track's of being a ghost, the most of any, and what another sensor's hit and miss say of scenery.
    private const double Prior = -2, Limit = 8;
    private const double SceneryPrior = 3, SceneryHit = -1.5, SceneryMiss = 0.7;

    // Metres to each side of the ego's path within which what stands is in its way, and the m/s from which a track surely moves, with
    // a range rate and without.
    private const double HalfLane = 1.5, Moving = 0.7, Driving = 3;

    private readonly ulong radars = SensorState.RadarsAmong(sensors);

    private double sceneryPrior;

    public void Weigh(in SensorScan scan, Associations associations)
    {
        SensorState sensor = scan.Sensor;
        sceneryPrior = -1;
        foreach (SensorState other in sensors)
            sceneryPrior = other.Estimate.SeesScenery ? SceneryPrior : sceneryPrior;
        double real = Math.Clamp(sensor.Estimate.DetectionProbability, 0.01, RealHits);
        (double hit, double miss) = (Math.Log(GhostShare), Math.Log((1 - GhostShare * real) / (1 - real)));
        for (int track = 0; track < bank.Count; track++)
        {
            ref TrackRecord record = ref bank.Records[track];
            bool isNew = track >= associations.Tracks, isHit = isNew || associations.IsHit(track);
            if (record.BoxScore > 0)
            {
                // A detector has called it a road user, and its score says how surely.
                (record.GhostScore, record.SceneryScore, record.ArtefactScore) = ((float)-Limit, (float)-Limit, (float)-Limit);
                continue;
            }

            double ghost = record.GhostScore;
            if ((record.Contributors & ~radars) != 0)
                ghost = -Limit;
            else if (isHit)
                ghost = isNew ? Prior : ghost + hit;
            else if (record.Contributors != 0 && visibility.InView(track) > 0.5 && !IsExcused(record, track))
                ghost += (record.Contributors & sensor.Bit) != 0 ? miss : Denial * real;
            record.GhostScore = record.ArtefactScore = (float)Math.Clamp(ghost, -Limit, Limit);
            if (!record.HasMoved && record.SceneryScore > -Limit)
                WeighScenery(scan, associations, ref record, track, isNew, isHit);
        }
    }

    private void WeighScenery(in SensorScan scan, Associations associations, ref TrackRecord record, int track, bool isNew, bool isHit)
    {
        bool isRadar = scan.Sensor.Model.HasEchoes;
        Kinematics mean = bank.MeanOf(track);
        double speed = Math.Sqrt(mean.Vx * mean.Vx + mean.Vy * mean.Vy), score = record.SceneryScore;
        if (isRadar && isHit && !isNew)
            record.MovingHits = Math.Max(record.MovingHits + (ShowsMotion(scan, associations.MeasurementOf(track), track, speed) ? 1 : -2),
                0);
        record.HasMoved = record.MovingHits >= 4;
        if (isNew)
            score = isRadar ? 0 : 2 * SceneryHit;
        else if (!isRadar && isHit)
            score += SceneryHit;
        else if (!isRadar && visibility.InView(track) > 0.9 && !visibility.IsBlindTo(track)
            && visibility.OcclusionOf(track) == Occlusion.None)
            score += SceneryMiss * scan.Sensor.Estimate.DetectionProbability;
        record.SceneryScore = (float)Math.Clamp(score, -Limit, Limit - SceneryPrior);
        bool isExcepted = score <= 0 && record.Confirmed && IsInPath(scan.Ego, mean)
            && !visibility.IsInOthersView(scan, mean.X, mean.Y, cameras: true);
        record.HasEchoed |= isRadar && isHit;
        if (record.HasEchoed && !record.HasMoved && !isExcepted && !(record.MovingHits >= 1 && record.MovingHits >= record.Hits - 1))
            record.ArtefactScore = (float)Math.Max(record.ArtefactScore, Math.Min(score + sceneryPrior, Limit));
    }

    // Among scenery, a return with no range rate says nothing by itself, and the track's own speed must be beyond doubt.
    private bool ShowsMotion(in SensorScan scan, in Measurement measurement, int track, double speed) =>
        measurement.Size > 2 || !scan.Sensor.Estimate.SeesScenery ? speed > Moving && !scan.Sensor.Model.IsStanding(measurement)
        : speed > Driving + 3 * Math.Sqrt(bank.VelocityCovarianceOf(track).Trace);

    // On the arc that the ego now drives, ahead of it.
    private static bool IsInPath(in EgoState ego, in Kinematics track)
    {
        var (x, y) = SensorFrame.On(ego, 0, 0, 0).ToLocal(track.X, track.Y);
        double curvature = Math.Abs(ego.Speed) > 1 ? ego.YawRate / ego.Speed : 0;
        return (ego.Speed < 0 ? x < 0 : x > 0) && Math.Abs(y - curvature * (x * x + y * y) / 2) < HalfLane;
    }

    // Only a track that is being reported gets the benefit of occlusion: ghosts mostly lie behind the cars that cause them.
    private bool IsExcused(in TrackRecord record, int track) =>
        visibility.IsBlindTo(track) || (record.Confirmed && record.ArtefactScore < Prior && visibility.IsOccluded(track));
}
