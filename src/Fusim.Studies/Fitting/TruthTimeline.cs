using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>The truth at any time between its first frame and its last.</summary>
internal sealed class TruthTimeline
{
    private readonly TruthFrame[] frames;
    private readonly Timestamp[] times;
    private readonly double period;
    private (int Frame, Dictionary<string, double> Before, Dictionary<string, double> After) yaws = (-1, [], []);

    public TruthTimeline(IEnumerable<TruthFrame> truth)
    {
        frames = [.. truth];
        times = Array.ConvertAll(frames, frame => frame.Time);
        double[] gaps = [.. times.Skip(1).Zip(times, (after, before) => after.SecondsSince(before)).Order()];
        period = gaps.Length > 0 ? gaps[gaps.Length / 2] : 0;
        HasOcclusion = frames.Any(frame => frame.Objects.Any(item => item.Occluded));
        HasIgnored = frames.Any(frame => frame.Objects.Any(item => item.Ignore));
        HasSizes = frames.Any(frame => frame.Objects.Any(item => item.Shape?.Length is not null));
    }

    public bool HasOcclusion { get; }

    public bool HasIgnored { get; }

    public bool HasSizes { get; }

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

    /// <summary>Radians a second between the frames around a time; 0 if they do not both give the object a yaw.</summary>
    public double YawRateOf(string id, Timestamp time)
    {
        int index = Array.BinarySearch(times, time), after = index >= 0 ? index + 1 : ~index;
        if (yaws.Frame != after)
            yaws = (after, YawsIn(Near(after - 1, time)), YawsIn(Near(after, time)));
        return yaws.Before.TryGetValue(id, out double from) && yaws.After.TryGetValue(id, out double to)
            ? Turn(from, to) / times[after].SecondsSince(times[after - 1])
            : 0;
    }

    private static Dictionary<string, double> YawsIn(TruthFrame frame) =>
        frame.Objects.Where(item => item.Yaw is not null).ToDictionary(item => item.Id, item => item.Yaw!.Value);

    /// <summary>A label may face backwards from one frame to the next, which is no turn.</summary>
    private static double Turn(double from, double to) => Math.IEEERemainder(to - from, Math.PI);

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
        return a with
        {
            X = x.Place,
            Y = y.Place,
            Vx = x.Speed,
            Vy = y.Speed,
            Yaw = a.Yaw is { } from && b.Yaw is { } to ? from + s * Turn(from, to) : a.Yaw,
            Occluded = a.Occluded || b.Occluded,
            Ignore = a.Ignore || b.Ignore,
        };
    }
}
