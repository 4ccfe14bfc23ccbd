using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Association;

/// <summary>
/// Track-to-track association for sensors that give their own ids. A sensor's track stays with its fused track for as long as it
/// passes the gate, even if another is nearer. One that no other sensor shares tries again at each scan to join an older track.
/// </summary>
internal sealed class PairingKeeper : TrackerPart
{
    private readonly Buffer<uint> keys = new();
    private readonly Buffer<int> keeperOf = new(), keptBy = new(), joins = new();
    private readonly HashSet<uint> reported = new(256);

    public override void Paired(ScanWork work)
    {
        reported.Clear();
        keys.Resize(work.Measurements.Count);
        for (int m = 0; m < keys.Count; m++)
        {
            if ((keys[m] = Pairings.Key(work.Sensor.Index, work.Detections.Span[work.Measurements[m].Detection].SensorTrack)) != 0)
                reported.Add(keys[m]);
        }

        if (reported.Count == 0)
            return;
        FindKept(work);
        FindJoining(work);
        int count = 0;
        foreach (Pair pair in work.Pairs.Span)
        {
            int m = pair.Measurement;
            if (keeperOf[m] < 0 ? keptBy[pair.Track] < 0 : pair.Track == (joins[m] < 0 ? keeperOf[m] : joins[m]))
                work.Pairs[count++] = pair;
        }

        work.Pairs.Resize(count);
    }

    public override void Updated(ScanWork work)
    {
        if (reported.Count == 0)
            return;
        int sensor = work.Sensor.Index;
        foreach (ref TrackRecord record in work.Bank.Records.Span)
        {
            if (reported.Contains(record.Pairings.KeyOf(sensor)))
                record.Pairings.Set(sensor, 0);
        }

        for (int m = 0; m < keys.Count; m++)
        {
            if (work.TrackOfMeasurement[m] is not (>= 0 and var track))
                continue;
            work.Bank.Records[track].Pairings.Set(sensor, keys[m]);
            if (joins[m] == track)
                work.Bank.Records[keeperOf[m]].Dead = true;
        }
    }

    private void FindKept(ScanWork work)
    {
        keeperOf.Resize(keys.Count).Fill(-1);
        keptBy.Resize(work.Bank.Count).Fill(-1);
        foreach (ref readonly Pair pair in work.Pairs.Span)
        {
            uint key = keys[pair.Measurement];
            if (key != 0 && keptBy[pair.Track] < 0 && work.Bank.Records[pair.Track].Pairings.KeyOf(work.Sensor.Index) == key)
                (keeperOf[pair.Measurement], keptBy[pair.Track]) = (pair.Track, pair.Measurement);
        }
    }

    // The oldest track in the gate that this sensor is not reporting as another object.
    private void FindJoining(ScanWork work)
    {
        joins.Resize(keys.Count).Fill(-1);
        Span<TrackRecord> records = work.Bank.Records.Span;
        ulong others = ~(1ul << work.Sensor.Index);
        foreach (ref readonly Pair pair in work.Pairs.Span)
        {
            int m = pair.Measurement, own = keeperOf[m];
            if (own < 0 || (records[own].Fed & others) != 0)
                continue;
            ref readonly TrackRecord other = ref records[pair.Track];
            if (other.Confirmed && other.Serial < records[joins[m] < 0 ? own : joins[m]].Serial && (other.Fed & others) != 0
                && !reported.Contains(other.Pairings.KeyOf(work.Sensor.Index)))
            {
                joins[m] = pair.Track;
            }
        }
    }
}
