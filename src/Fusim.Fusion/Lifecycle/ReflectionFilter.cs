using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Lifecycle;

/// <summary>
/// Holds back radar reflections, such as a car's image in a guard rail. One moves like a car, so its existence is high; but it shows
/// in few of the radar's scans and in none of any other sensor's. Each track that only radars feed keeps the log-odds of that.
/// </summary>
internal sealed class ReflectionFilter(SensorState[] sensors) : TrackerPart
{
    // A real object is allowed a lower detection probability than the sensor's, since that falls with range.
    private const double RealHits = 0.65, ReflectionShare = 0.35;

    // Another sensor's miss counts little, so that a track which a radar feeds steadily outlasts that sensor going blind.
    private const double Denial = 0.3;
    private const double Prior = -2, Limit = 8;

    private readonly ulong radars = SensorState.RadarsAmong(sensors);

    public override void Updated(ScanWork work)
    {
        double real = Math.Clamp(work.Sensor.DetectionProbability, 0.01, RealHits), reflected = ReflectionShare * real;
        ulong sensor = 1ul << work.Sensor.Index;
        (double hit, double miss) = (Math.Log(ReflectionShare), Math.Log((1 - reflected) / (1 - real)));
        for (int track = 0; track < work.Bank.Count; track++)
        {
            ref TrackRecord record = ref work.Bank.Records[track];
            if ((record.Fed & ~radars) != 0)
                record.Reflection = -Limit;
            else if (track >= work.OldTracks)
                record.Reflection = Prior;
            else if (work.PairOfTrack[track] >= 0)
                record.Reflection = Math.Max(record.Reflection + hit, -Limit);
            else if (record.Fed != 0 && work.Visibility[track] > 0.5 && !IsExcused(work, record, track))
                record.Reflection = Math.Min(record.Reflection + ((record.Fed & sensor) != 0 ? miss : Denial * real), Limit);
        }
    }

    public override bool Describe(TrackBank bank, int index, in EgoState ego, ref Track track) => bank.Records[index].Reflection <= 0;

    // Only a track that is being reported gets the benefit of a shadow: reflections mostly lie behind the cars that cause them.
    private static bool IsExcused(ScanWork work, in TrackRecord record, int track) =>
        work.IsBlindTo(track) || (record is { Confirmed: true, Reflection: < Prior } && work.Shadows.Hide(work, track));
}

internal partial struct TrackRecord
{
    /// <summary>The log-odds that it is a radar's reflection and not an object.</summary>
    public double Reflection;
}
