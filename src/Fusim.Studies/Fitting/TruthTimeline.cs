using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>The truth at any time between its first frame and its last.</summary>
internal sealed class TruthTimeline
{
    private readonly TruthFrame[] frames;
    private readonly Timestamp[] times;
    private readonly double period;

    public TruthTimeline(IEnumerable<TruthFrame> truth)
    {
        frames = [.. truth];
        times = Array.ConvertAll(frames, frame => frame.Time);
        double[] gaps = [.. times.Skip(1).Zip(times, (after, before) => after.SecondsSince(before)).Order()];
        period = gaps.Length > 0 ? gaps[gaps.Length / 2] : 0;
        HasOcclusion = frames.Any(frame => frame.Objects.Any(item => item.Occluded));
    }

    public bool HasOcclusion { get; }

    public Timestamp Start => times[0];

    public Timestamp End => times[^1];

    public bool Covers(Timestamp time) => frames.Length > 0 && time >= Start && time <= End;

    /// <summary>An object that is in only one of the frames around the time is moved from there along its velocity.</summary>
    public IEnumerable<TruthObject> At(Timestamp time)
    {
        int index = Array.BinarySearch(times, time);
        if (index >= 0)
            return frames[index].Objects;

        // A file has no rows for a frame with no objects, so a long gap is not bridged.
        var (before, after) = (Near(~index - 1, time), Near(~index, time));
        var later = after.Objects.ToDictionary(item => item.Id);
        var objects = new List<TruthObject>();
        foreach (var item in before.Objects)
        {
            bool stays = later.Remove(item.Id, out var next);
            objects.Add(stays ? Between(before.Time, item, after.Time, next, time) : Moved(item, before.Time, time));
        }

        objects.AddRange(later.Values.Select(item => Moved(item, after.Time, time)));
        return objects;
    }

    private TruthFrame Near(int index, Timestamp time) =>
        (uint)index < frames.Length && Math.Abs(time.SecondsSince(times[index])) <= 1.5 * period ? frames[index] : new TruthFrame(time, []);

    private static TruthObject Moved(TruthObject item, Timestamp from, Timestamp to) => double.IsNaN(item.Vx + item.Vy)
        ? item
        : item with { X = item.X + item.Vx * to.SecondsSince(from), Y = item.Y + item.Vy * to.SecondsSince(from) };

    private static TruthObject Between(Timestamp start, TruthObject a, Timestamp end, TruthObject b, Timestamp time)
    {
        double span = end.SecondsSince(start), s = time.SecondsSince(start) / span;
        (double Place, double Speed) Along(double from, double to, double speedFrom, double speedTo) => double.IsNaN(speedFrom + speedTo)
            ? (double.Lerp(from, to, s), (to - from) / span)

            // The chord, bent by the mean acceleration.
            : (double.Lerp(from, to, s) - s * (1 - s) * span * (speedTo - speedFrom) / 2, double.Lerp(speedFrom, speedTo, s));

        var (x, y) = (Along(a.X, b.X, a.Vx, b.Vx), Along(a.Y, b.Y, a.Vy, b.Vy));
        return a with { X = x.Place, Y = y.Place, Vx = x.Speed, Vy = y.Speed, Occluded = a.Occluded || b.Occluded };
    }
}
