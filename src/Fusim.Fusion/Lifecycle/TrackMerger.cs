using System.Numerics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Lifecycle;

/// <summary>Offers each two confirmed tracks that lie near each other for merging: when a track is confirmed, and now and then.</summary>
/// <param name="period">Nanoseconds between searches.</param>
internal abstract class TrackMerger(long period) : TrackerPart
{
    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new();

    public sealed override void Updated(ScanWork work)
    {
        TrackBank bank = work.Bank;
        if (!work.AnyConfirmed && bank.TicksBetween(work.Time.AddSeconds(-work.Elapsed), work.Time, period) == 0)
            return;
        index.Clear(bank.Count);
        for (int track = 0; track < bank.Count; track++)
        {
            Kinematics mean = bank.MeanOf(track);
            index.Set(track, mean.X - work.Frame.X, mean.Y - work.Frame.Y, bank.Records[track].Confirmed ? Reach(bank, track) : 0);
        }

        index.Build();
        for (int track = 0; track < bank.Count; track++)
        {
            ref readonly TrackRecord older = ref bank.Records[track];
            if (!IsLive(older))
                continue;
            Kinematics mean = bank.MeanOf(track);
            index.Query(mean.X - work.Frame.X, mean.Y - work.Frame.Y, Reach(bank, track), near);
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
        for (ulong left = a.Fed & b.Fed; left != 0; left &= left - 1)
        {
            int sensor = BitOperations.TrailingZeroCount(left);
            seeing |= a.Misses[sensor] == 0 && b.Misses[sensor] == 0 ? 1ul << sensor : 0;
        }

        return seeing;
    }

    /// <summary>Metres. Two tracks further apart than the sum of their reaches are not offered.</summary>
    protected abstract double Reach(TrackBank bank, int track);

    protected abstract void TryMerge(TrackBank bank, int older, int younger);

    private static bool IsLive(in TrackRecord record) => record is { Confirmed: true, Dead: false };
}
