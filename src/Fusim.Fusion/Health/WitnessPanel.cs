using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Health;

/// <summary>A bounded, rotating sample of the tracks, so that the checks cost the same however many objects there are.</summary>
internal sealed class WitnessPanel(int sensors, Action<Witness> ended)
{
    private const int Size = 24, HitsToJoin = 3, CandidatesWhileFree = 8;

    // Seconds: unseen before a witness leaves; on the panel before it makes room; and the same while a sensor is missing it.
    private const double Absence = 0.8, Tenure = 4, DisputedTenure = 15;

    private readonly int[] tracks = [.. Enumerable.Repeat(-1, Size)];
    private int free = Size, cursor, victim;

    public Witness[] Members { get; } = [.. Enumerable.Range(0, Size).Select(_ => new Witness(sensors))];

    /// <summary>Finds the members in the bank, which moves tracks about, lets go of those that are gone, and takes on others.</summary>
    public void Refresh(ScanWork work, double now)
    {
        ReadOnlySpan<TrackRecord> records = work.Bank.Records.Span[..work.OldTracks];
        Timestamp stale = work.Time.AddSeconds(-Absence);
        for (int place = 0; place < tracks.Length; place++)
        {
            int track = tracks[place];
            if (track < 0)
                continue;
            Witness witness = Members[place];
            if (track >= records.Length || records[track].Serial != witness.Serial)
                witness.Track = tracks[place] = track = Find(records, witness.Serial);
            if (track >= 0 && !records[track].Dead && records[track].LastHit >= stale)
                continue;
            ended(witness);
            witness.Track = tracks[place] = -1;
            free++;
        }

        for (int n = Math.Min(records.Length, free > 0 ? CandidatesWhileFree : 1); n > 0; n--)
        {
            cursor = cursor + 1 < records.Length ? cursor + 1 : 0;
            ref readonly TrackRecord record = ref records[cursor];
            if (record is { Hits: >= HitsToJoin, Dead: false, Doubted: false, Fed: not 0 } && !tracks.AsSpan().Contains(cursor))
                Admit(cursor, record, work.Visibility[cursor] == 1 && (record.Fed & ~(1ul << work.Sensor.Index)) != 0, now);
        }
    }

    private static int Find(ReadOnlySpan<TrackRecord> records, long serial)
    {
        int track = records.Length - 1;
        while (track >= 0 && records[track].Serial != serial)
            track--;
        return track;
    }

    // Tracks where two sensors' views meet say the most, so they displace those that only one sensor can see.
    private void Admit(int track, in TrackRecord record, bool isContested, double now)
    {
        int place;
        if (free > 0)
        {
            place = tracks.AsSpan().IndexOf(-1);
            free--;
        }
        else
        {
            place = victim = (victim + 1) % Size;
            Witness sitting = Members[place];
            bool isIdle = now - sitting.Contested > Absence;
            bool hasServed = now - sitting.Joined > (sitting.Denied == 0 ? Tenure : DisputedTenure);
            if (!(isContested ? isIdle || hasServed : isIdle && hasServed))
                return;
        }

        tracks[place] = track;
        Members[place].Start(track, record, now);
    }
}
