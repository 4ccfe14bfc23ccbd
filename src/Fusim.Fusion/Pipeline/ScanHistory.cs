using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Pipeline;

/// <summary>
/// The recent scans in order of time, with a copy of the tracks before every few, so that a late (out-of-sequence) scan
/// can take its true place.
/// </summary>
internal sealed class ScanHistory
{
    // Within the history. Copying is dear for many tracks, so the larger number is kept only once a scan has come late.
    private const int Checkpoints = 6, IdleCheckpoints = 2;

    private readonly Buffer<Entry> entries = new(96);
    private readonly DetectionRing detections = new();
    private readonly Stack<TrackBank> spare = new();
    private readonly long span;
    private readonly bool rewinds;
    private long spacing;

    // The first position in the ring that an entry still needs.
    private long oldest = long.MaxValue;

    public ScanHistory(double seconds, TrackBank bank, bool rewinds)
    {
        (span, this.rewinds) = (Timestamp.FromSeconds(seconds).Nanoseconds, rewinds);
        spacing = span / IdleCheckpoints + 1;
        for (int i = 0; rewinds && i < Checkpoints + 2; i++)
            spare.Push(bank.Blank(isReserved: i >= Checkpoints - IdleCheckpoints));
    }

    public int Count => entries.Count;

    /// <summary>Whether the sensor's scan of this time is already here.</summary>
    public bool Holds(SensorState sensor, Timestamp time, long shift)
    {
        for (int i = Count - 1; i >= 0 && entries[i].Time >= time; i--)
        {
            if (entries[i].Time == time && entries[i].Sensor == sensor && entries[i].Shift == shift)
                return true;
        }

        return false;
    }

    /// <summary>Records a scan that is no older than the newest, before it is fused into <paramref name="bank"/>.</summary>
    public void Append(SensorState sensor, in Scan scan, TrackBank bank)
    {
        Trim(new Timestamp(scan.Time.Nanoseconds - span));
        bool due = Count == 0 || bank.TicksBetween(entries[Count - 1].Time, scan.Time, spacing) > 0;
        Entry entry = Store(sensor, scan) with { IsMark = due };
        if (due && rewinds)
            (entry.Before = spare.TryPop(out TrackBank? free) ? free : bank.Blank()).CopyFrom(bank);
        entries.Add() = entry;
        if (due)
            ReserveSpares(bank);
    }

    /// <summary>Puts a late scan in its place and rewinds <paramref name="bank"/> to a checkpoint before it.</summary>
    /// <returns>The index from which to fuse again, and the late scan's; null, with nothing changed, if it is too old.</returns>
    public (int From, int Late)? Rewind(SensorState sensor, in Scan scan, TrackBank bank)
    {
        if (!rewinds || bank.Time.Nanoseconds - scan.Time.Nanoseconds > span)
            return null;
        spacing = span / Checkpoints + 1;
        int late = Count;
        while (late > 0 && entries[late - 1].Time > scan.Time)
            late--;
        int from = Math.Min(late, Count - 1);
        while (entries[from].Before is null)
            from--;
        bank.CopyFrom(entries[from].Before!);

        Entry entry = Store(sensor, scan);
        if (from == late)
            (entry.Before, entry.IsMark, entries[late].Before, entries[late].IsMark) = (entries[late].Before, true, null, false);
        Span<Entry> all = entries.Resize(Count + 1);
        all[late..^1].CopyTo(all[(late + 1)..]);
        all[late] = entry;
        return (from, late);
    }

    /// <summary>A stored scan to fuse again. If it has a checkpoint, that is brought up to date with <paramref name="bank"/>.</summary>
    public (SensorState Sensor, Scan Scan) Revisit(int index, TrackBank bank)
    {
        ref readonly Entry entry = ref entries[index];
        entry.Before?.CopyFrom(bank);
        var scan = new Scan(entry.Sensor.Stated.Id, entry.Time, entry.Arrival, detections.Read(entry.Position, entry.Count));
        return (entry.Sensor, scan with { Shift = entry.Shift });
    }

    private Entry Store(SensorState sensor, in Scan scan)
    {
        double filled = Count == 0 ? 0 : (entries[Count - 1].Time.Nanoseconds - entries[0].Time.Nanoseconds) / (double)(span + spacing);
        long position = rewinds ? detections.Add(scan.Detections.Span, oldest, filled) : 0;
        oldest = Math.Min(oldest, position);
        return new Entry(sensor, scan.Time, scan.Shift, scan.Arrival, position, scan.Detections.Length);
    }

    // The checkpoints that will be needed grow with the bank, and not when their turn comes in a tracker that is warm by then.
    private void ReserveSpares(TrackBank bank)
    {
        int unused = spacing > span / IdleCheckpoints ? Checkpoints - IdleCheckpoints : 0, needed = spare.Count - unused;
        foreach (TrackBank free in spare)
        {
            if (needed-- > 0)
                free.ReserveLike(bank);
        }
    }

    // Keeps all from the last mark at or before the horizon, so the first entry always has a checkpoint.
    private void Trim(Timestamp horizon)
    {
        int keep = 0;
        for (int i = 1; i < Count && entries[i].Time <= horizon; i++)
            keep = entries[i].IsMark ? i : keep;
        if (keep == 0)
            return;
        foreach (ref readonly Entry entry in entries.Span[..keep])
        {
            if (entry.Before is not null)
                spare.Push(entry.Before);
        }

        entries.Span[keep..].CopyTo(entries.Span);
        oldest = long.MaxValue;
        foreach (ref readonly Entry entry in entries.Resize(Count - keep))
            oldest = Math.Min(oldest, entry.Position);
    }

    private record struct Entry(SensorState Sensor, Timestamp Time, long Shift, Timestamp Arrival, long Position, int Count)
    {
        public bool IsMark;
        public TrackBank? Before;
    }
}
