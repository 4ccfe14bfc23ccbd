using System.Numerics;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>Offers each two confirmed tracks that lie near each other for merging: when a track is confirmed, and now and then.</summary>
/// <param name="period">Nanoseconds between searches.</param>
internal abstract class TrackMerger(long period)
{
    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new();

    public void Merge(in SensorScan scan, TrackBank bank, bool anyConfirmed)
    {
        if (!anyConfirmed && bank.TicksBetween(scan.Time.AddSeconds(-scan.Elapsed), scan.Time, period) == 0)
            return;
        index.Clear(bank.Count);
        for (int track = 0; track < bank.Count; track++)
        {
            Kinematics mean = bank.MeanOf(track);
            index.Set(track, mean.X - scan.Frame.X, mean.Y - scan.Frame.Y, bank.Records[track].Confirmed ? Reach(bank, track) : 0);
        }

        index.Build();
        for (int track = 0; track < bank.Count; track++)
        {
            ref readonly TrackRecord older = ref bank.Records[track];
            if (!IsLive(older))
                continue;
            Kinematics mean = bank.MeanOf(track);
            index.Query(mean.X - scan.Frame.X, mean.Y - scan.Frame.Y, Reach(bank, track), near);
            foreach (int other in near.Span)
            {
                if (older.Serial < bank.Records[other].Serial && IsLive(older) && IsLive(bank.Records[other]))
                    TryMerge(bank, track, other);
            }
        }
    }

    /// <summary>The sensors whose latest scan found both tracks.</summary>
    protected static ulong SeeingBoth(in TrackRecord a, in TrackRecord b)
    {
        ulong seeing = 0;
        for (ulong left = a.Contributors & b.Contributors; left != 0; left &= left - 1)
        {
            int sensor = BitOperations.TrailingZeroCount(left);
            seeing |= a.Misses[sensor] == 0 && b.Misses[sensor] == 0 ? 1ul << sensor : 0;
        }

        return seeing;
    }

    /// <summary>The id that users know, the older track's first.</summary>
    protected static (long Id, bool Announced) IdOf(in TrackRecord older, in TrackRecord younger) =>
        older.Announced || !younger.Announced ? (older.Id, older.Announced) : (younger.Id, true);

    /// <summary>Ends one of two tracks. The other goes on with the older one's id and age.</summary>
    protected static void Keep(TrackBank bank, int older, int younger, bool keepsYounger)
    {
        var id = IdOf(bank.Records[older], bank.Records[younger]);
        bank.Records[keepsYounger ? older : younger].Dead = true;
        ref TrackRecord kept = ref bank.Records[keepsYounger ? younger : older];
        ((kept.Id, kept.Announced), kept.Born, kept.Serial) = (id, bank.Records[older].Born, bank.Records[older].Serial);
    }

    /// <summary>Metres. Two tracks further apart than the sum of their reaches are not offered.</summary>
    protected abstract double Reach(TrackBank bank, int track);

    protected abstract void TryMerge(TrackBank bank, int older, int younger);

    private static bool IsLive(in TrackRecord record) => record is { Confirmed: true, Dead: false };
}
