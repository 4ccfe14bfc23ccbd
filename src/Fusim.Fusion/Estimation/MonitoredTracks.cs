using System.Numerics;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>A bounded, rotating sample of the tracks, so that the checks cost the same however many objects there are.</summary>
internal sealed class MonitoredTracks(int sensors, TrackBank bank, Visibility visibility, Action<MonitoredTrack> ended)
{
    private const int Size = 24, HitsToJoin = 3, CandidatesWhileFree = 8;
    private const uint Full = (1u << Size) - 1;

    // Seconds: unseen before a monitored track leaves; on the panel before it makes room; and the same while a sensor is missing it.
    private const double Absence = 0.8, Tenure = 4, DisputedTenure = 15;

    private readonly int[] tracks = [.. Enumerable.Repeat(-1, Size)];
    private int cursor, victim;

    /// <summary>A bit for each member that follows a track.</summary>
    public uint Occupied { get; private set; }

    public MonitoredTrack[] Members { get; } = [.. Enumerable.Range(0, Size).Select(_ => new MonitoredTrack(sensors))];

    /// <summary>Finds the members in the bank, which moves tracks about, lets go of those that are gone, and takes on others.</summary>
    public void Refresh(in SensorScan scan, int oldTracks, double now)
    {
        ReadOnlySpan<TrackRecord> records = bank.Records.Span[..oldTracks];
        Timestamp stale = scan.Time.AddSeconds(-Absence);
        for (uint left = Occupied; left != 0; left &= left - 1)
        {
            int place = BitOperations.TrailingZeroCount(left), track = tracks[place];
            MonitoredTrack monitored = Members[place];
            if (track >= records.Length || records[track].Serial != monitored.Serial)
                monitored.Track = tracks[place] = track = bank.Find(monitored.Serial);
            if (track >= 0 && track < oldTracks && !records[track].Dead && records[track].LastHit >= stale && !IsScenery(records[track]))
                continue;
            if (track < 0 || track >= oldTracks || !IsScenery(records[track]))
                ended(monitored);
            monitored.Track = tracks[place] = -1;
            Occupied &= ~(1u << place);
        }

        for (int n = Math.Min(records.Length, Occupied != Full ? CandidatesWhileFree : 1); n > 0; n--)
        {
            cursor = cursor + 1 < records.Length ? cursor + 1 : 0;
            ref readonly TrackRecord record = ref records[cursor];
            if (record is { Hits: >= HitsToJoin, Dead: false, Doubted: false, Contributors: not 0 } && !IsScenery(record)
                && !tracks.AsSpan().Contains(cursor))
                Admit(cursor, record, visibility.InView(cursor) == 1 && (record.Contributors & ~scan.Sensor.Bit) != 0, now);
        }
    }

    /// <summary>Lets go of all members, with no evidence from their end.</summary>
    public void Clear()
    {
        for (int place = 0; place < Size; place++)
            Members[place].Track = tracks[place] = -1;
        Occupied = 0;
    }

    // No sensor is at fault for seeing scenery, or for not seeing it.
    private static bool IsScenery(
        in TrackRecord record) => record is { HasEchoed: true, HasMoved: false, SceneryScore: >= 0, ArtefactScore: > 0 };

    // Tracks where two sensors' views meet say the most, so they displace those that only one sensor can see.
    private void Admit(int track, in TrackRecord record, bool isContested, double now)
    {
        int place;
        if (Occupied != Full)
        {
            place = BitOperations.TrailingZeroCount(~Occupied);
            Occupied |= 1u << place;
        }
        else
        {
            place = victim = (victim + 1) % Size;
            MonitoredTrack sitting = Members[place];
            bool isIdle = now - sitting.Contested > Absence;
            bool hasServed = now - sitting.Joined > (sitting.Denied == 0 ? Tenure : DisputedTenure);
            if (!(isContested ? isIdle || hasServed : isIdle && hasServed))
                return;
        }

        tracks[place] = track;
        Members[place].Start(track, record, now);
    }
}
