using System.Runtime.CompilerServices;
using Fusim.Fusion.Association;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Lifecycle;

/// <summary>Decides when tracks are confirmed, hidden and dropped. The counts and deadlines that all rules share are kept here.</summary>
internal abstract class TrackLifecycle(LifecycleOptions options)
{
    private const long FeedingPeriod = 250_000_000;

    // However short the settings, a track outlives this many periods of the sensor that fed it, unless they are zero.
    private const double PeriodsOfGrace = 2.2;

    private readonly double tentativeSeconds = options.TentativeSeconds, coastSeconds = options.CoastSeconds;
    private readonly double memorySeconds = options.MemorySeconds;
    private Timestamp tentativeUntil, reportUntil, keepUntil;

    /// <summary>Marks the tracks that are past their time as dead, and ages the record of which sensors fed the others.</summary>
    public static void Expire(TrackBank bank, Timestamp time)
    {
        long periods = bank.TicksBetween(bank.Time, time, FeedingPeriod);
        foreach (ref TrackRecord record in bank.Records.Span)
        {
            record.Dead |= record.KeepUntil < time;
            if (periods > 0)
                (record.FedBefore, record.FedNow) = (periods == 1 ? record.FedNow : 0, 0);
        }
    }

    /// <summary>Scores each old track's hit or miss.</summary>
    public void Judge(ScanWork work)
    {
        double grace = coastSeconds == 0 ? 0 : PeriodsOfGrace / work.Sensor.Stated.RateHz, coast = Math.Max(coastSeconds, grace);
        double least = 1.1 / work.Sensor.Stated.RateHz;
        tentativeUntil = work.Time.AddSeconds(Math.Max(tentativeSeconds, Math.Max(grace, least)));
        reportUntil = work.Time.AddSeconds(Math.Max(coast, least));
        keepUntil = reportUntil.AddSeconds(memorySeconds);
        Span<TrackRecord> records = work.Bank.Records.Span;
        int sensor = work.Sensor.Index;
        for (int track = 0; track < records.Length; track++)
        {
            ref TrackRecord record = ref records[track];
            if (work.PairOfTrack[track] is >= 0 and var pair)
            {
                Hit(work, ref record, work.Pairs[pair]);
                Feed(work, ref record);
                continue;
            }

            Miss(work, ref record, track);
            if (work.Visibility[track] > 0.5 && record.Misses[sensor] < byte.MaxValue)
                record.Misses[sensor]++;
        }
    }

    /// <summary>Fills in a track that a measurement has just started.</summary>
    public void Start(ScanWork work, ref TrackRecord record, in Measurement measurement)
    {
        record.Born = record.ReportUntil = record.KeepUntil = work.Time;
        Begin(work, ref record, measurement);
        Feed(work, ref record);
    }

    protected static void Confirm(ScanWork work, ref TrackRecord record)
    {
        work.AnyConfirmed |= !record.Confirmed;
        record.Confirmed = true;
    }

    /// <summary>The first detection. The hit is counted afterwards.</summary>
    protected abstract void Begin(ScanWork work, ref TrackRecord record, in Measurement measurement);

    /// <summary>A later detection. The hit is counted afterwards.</summary>
    protected abstract void Hit(ScanWork work, ref TrackRecord record, in Pair pair);

    /// <summary>A scan without a detection of the track, whether or not it was in view. The miss is counted afterwards.</summary>
    protected abstract void Miss(ScanWork work, ref TrackRecord record, int track);

    [MethodImpl(LaneMath.Inline)]
    private void Feed(ScanWork work, ref TrackRecord record)
    {
        record.Hits += record.Hits < int.MaxValue ? 1 : 0;
        (record.LastHit, record.Misses[work.Sensor.Index]) = (work.Time, 0);
        record.FedNow |= 1ul << work.Sensor.Index;
        record.ReportUntil = new(Math.Max(record.ReportUntil.Nanoseconds, reportUntil.Nanoseconds));
        record.KeepUntil = new(Math.Max(record.KeepUntil.Nanoseconds, (record.Confirmed ? keepUntil : tentativeUntil).Nanoseconds));
    }
}
