using System.Runtime.CompilerServices;
using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>Decides when tracks are confirmed, hidden and dropped. The counts and deadlines that all rules share are kept here.</summary>
internal abstract class TrackLifecycle(LifecycleOptions options, Visibility visibility)
{
    private const long ContributorPeriod = 250_000_000;

    // However short the settings, a track outlives this many periods of the sensor that detected it, unless they are zero.
    private const double PeriodsOfGrace = 2.2;

    private readonly double tentativeSeconds = options.TentativeSeconds, coastSeconds = options.CoastSeconds;
    private readonly double memorySeconds = options.MemorySeconds;
    private Timestamp tentativeUntil, reportUntil, keepUntil;

    /// <summary>Whether a track was confirmed in this scan.</summary>
    public bool AnyConfirmed { get; private set; }

    protected Visibility Visibility { get; } = visibility;

    /// <summary>Marks the tracks that are past their time as dead, and ages the record of which sensors detected the others.</summary>
    public static void Expire(TrackBank bank, Timestamp time)
    {
        long periods = bank.TicksBetween(bank.Time, time, ContributorPeriod);
        foreach (ref TrackRecord record in bank.Records.Span)
        {
            record.Dead |= record.KeepUntil < time;
            if (periods > 0)
                (record.ContributorsBefore, record.ContributorsNow) = (periods == 1 ? record.ContributorsNow : 0, 0);
        }
    }

    /// <summary>Scores each old track's hit or miss.</summary>
    public void Judge(in SensorScan scan, Span<TrackRecord> records, Associations associations)
    {
        AnyConfirmed = false;
        double grace = coastSeconds == 0 ? 0 : PeriodsOfGrace / scan.Sensor.Stated.RateHz, coast = Math.Max(coastSeconds, grace);
        double least = 1.1 / scan.Sensor.Stated.RateHz;
        tentativeUntil = scan.Time.AddSeconds(Math.Max(tentativeSeconds, Math.Max(grace, least)));
        reportUntil = scan.Time.AddSeconds(Math.Max(coast, least));
        keepUntil = reportUntil.AddSeconds(memorySeconds);
        int sensor = scan.Sensor.Index;
        for (int track = 0; track < records.Length; track++)
        {
            ref TrackRecord record = ref records[track];
            if (associations.IsHit(track))
            {
                Hit(scan, ref record, associations.PairOf(track), associations.MeasurementOf(track));
                CountHit(scan, ref record);
                continue;
            }

            Miss(scan, ref record, track);
            if (Visibility.InView(track) > 0.5 && record.Misses[sensor] < byte.MaxValue)
                record.Misses[sensor]++;
        }
    }

    /// <summary>Fills in a track that a measurement has just started.</summary>
    public void Start(in SensorScan scan, ref TrackRecord record, in Measurement measurement)
    {
        record.Born = record.ReportUntil = record.KeepUntil = scan.Time;
        Begin(scan, ref record, measurement);
        CountHit(scan, ref record);
    }

    public void Confirm(ref TrackRecord record)
    {
        AnyConfirmed |= !record.Confirmed;
        record.Confirmed = true;
    }

    /// <summary>Confirms a track on its detector's word, and keeps it for as long as any confirmed track.</summary>
    public void Vouch(ref TrackRecord record, double leastExistence)
    {
        Confirm(ref record);
        (record.Existence, record.Dormant) = (Math.Max(record.Existence, leastExistence), false);
        record.KeepUntil = new(Math.Max(record.KeepUntil.Nanoseconds, keepUntil.Nanoseconds));
    }

    /// <summary>The first detection. The hit is counted afterwards.</summary>
    protected abstract void Begin(in SensorScan scan, ref TrackRecord record, in Measurement measurement);

    /// <summary>A later detection. The hit is counted afterwards.</summary>
    protected abstract void Hit(in SensorScan scan, ref TrackRecord record, in Pair pair, in Measurement measurement);

    /// <summary>A scan without a detection of the track, whether or not it was in view. The miss is counted afterwards.</summary>
    protected abstract void Miss(in SensorScan scan, ref TrackRecord record, int track);

    [MethodImpl(Inline)]
    private void CountHit(in SensorScan scan, ref TrackRecord record)
    {
        record.Hits += record.Hits < int.MaxValue ? 1 : 0;
        (record.LastHit, record.Misses[scan.Sensor.Index]) = (scan.Time, 0);
        record.ContributorsNow |= scan.Sensor.Bit;
        record.ReportUntil = new(Math.Max(record.ReportUntil.Nanoseconds, reportUntil.Nanoseconds));
        record.KeepUntil = new(Math.Max(record.KeepUntil.Nanoseconds, (record.Confirmed ? keepUntil : tentativeUntil).Nanoseconds));
    }
}
