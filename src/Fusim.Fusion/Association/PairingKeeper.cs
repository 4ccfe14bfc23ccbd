using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Association;

/// <summary>
/// Track-to-track association for sensors that give their own ids. A sensor's track stays with its fused track for as long as it
/// passes the gate, even if another is nearer. One that no other sensor shares tries again at each scan to join an older track.
/// </summary>
internal sealed class PairingKeeper(TrackBank bank)
{
    private readonly Buffer<uint> keys = new();
    private readonly Buffer<int> keeperOf = new(), keptBy = new(), joins = new();
    private readonly HashSet<uint> reported = new(64);

    /// <summary>Pairs a new track with the sensor's own track that started it.</summary>
    public static void Start(in SensorScan scan, ref TrackRecord record, in Measurement measurement) =>
        record.Pairings.Set(scan.Sensor.Index, Pairings.Key(scan.Sensor.Index, scan.DetectionOf(measurement).SensorTrack));

    /// <summary>Removes the pairs that would break a pairing.</summary>
    public void Restrict(in SensorScan scan, Associations result)
    {
        int sensor = scan.Sensor.Index;
        reported.Clear();
        keys.Resize(result.Measurements.Count);
        for (int m = 0; m < keys.Count; m++)
        {
            if ((keys[m] = Pairings.Key(sensor, scan.DetectionOf(result.Measurements[m]).SensorTrack)) != 0)
                reported.Add(keys[m]);
        }

        if (reported.Count == 0)
            return;
        FindKept(sensor, result);
        FindJoining(sensor, result);
        int count = 0;
        foreach (Pair pair in result.Pairs.Span)
        {
            int m = pair.Measurement;
            if (keeperOf[m] < 0 ? keptBy[pair.Track] < 0 : pair.Track == (joins[m] < 0 ? keeperOf[m] : joins[m]))
                result.Pairs[count++] = pair;
        }

        result.Pairs.Resize(count);
    }

    /// <summary>Notes the pairings that the assignment has made.</summary>
    public void Remember(SensorState scanning, Associations result)
    {
        if (reported.Count == 0)
            return;
        int sensor = scanning.Index;
        foreach (ref TrackRecord record in bank.Records.Span)
        {
            if (reported.Contains(record.Pairings.KeyOf(sensor)))
                record.Pairings.Set(sensor, 0);
        }

        for (int m = 0; m < keys.Count; m++)
        {
            if (result.TrackOfMeasurement[m] is not (>= 0 and var track))
                continue;
            bank.Records[track].Pairings.Set(sensor, keys[m]);
            if (joins[m] == track)
                result.Superseded.Add() = keeperOf[m];
        }
    }

    private void FindKept(int sensor, Associations result)
    {
        keeperOf.Resize(keys.Count).Fill(-1);
        keptBy.Resize(bank.Count).Fill(-1);
        foreach (ref readonly Pair pair in result.Pairs.Span)
        {
            uint key = keys[pair.Measurement];
            if (key != 0 && keptBy[pair.Track] < 0 && bank.Records[pair.Track].Pairings.KeyOf(sensor) == key)
                (keeperOf[pair.Measurement], keptBy[pair.Track]) = (pair.Track, pair.Measurement);
        }
    }

    // The oldest track in the gate that this sensor is not reporting as another object.
    private void FindJoining(int sensor, Associations result)
    {
        joins.Resize(keys.Count).Fill(-1);
        Span<TrackRecord> records = bank.Records.Span;
        ulong others = ~(1ul << sensor);
        foreach (ref readonly Pair pair in result.Pairs.Span)
        {
            int m = pair.Measurement, own = keeperOf[m];
            if (own < 0 || (records[own].Contributors & others) != 0)
                continue;
            ref readonly TrackRecord other = ref records[pair.Track];
            if (other.Confirmed && other.Serial < records[joins[m] < 0 ? own : joins[m]].Serial && (other.Contributors & others) != 0
                && !reported.Contains(other.Pairings.KeyOf(sensor)))
            {
                joins[m] = pair.Track;
            }
        }
    }
}
