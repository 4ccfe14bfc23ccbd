using System.Globalization;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>Gives the tracks at the truth's times, whatever their own clock, and says what it had to do.</summary>
internal sealed class TrackClock
{
    // Files round their times; two that are this near are the same moment.
    private const long SameNanoseconds = 50_000;

    // Fewer frames than this cannot tell a slower clock from empty frames that were left out.
    private const int FramesToShowARate = 5;

    private readonly IReadOnlyList<TruthFrame> truth;
    private readonly IReadOnlyList<TrackFrame> frames;
    private readonly List<Track> moved = [];
    private readonly Dictionary<long, Track> partners = [];

    // The tracks' own period in nanoseconds; zero when they are on the truth's clock.
    private readonly long period;
    private readonly int outside, unscored;
    private int next, interpolated;
    private bool anyUsed;

    public TrackClock(IReadOnlyList<TruthFrame> truth, IReadOnlyList<TrackFrame> frames)
    {
        (this.truth, this.frames) = (truth, frames);
        long truthStep = LeastGap("truth", truth.Count, i => truth[i].Time);
        long trackStep = LeastGap("tracks", frames.Count, i => frames[i].Time);
        int near = 0, between = 0;
        for (int i = 0; i < frames.Count && truth.Count > 0; i++)
        {
            long time = frames[i].Time.Nanoseconds;
            while (near + 1 < truth.Count && Distance(truth[near + 1].Time, time) <= Distance(truth[near].Time, time))
                near++;
            long distance = Distance(truth[near].Time, time);
            if (distance <= SameNanoseconds)
                continue;
            bool inSpan = time > truth[0].Time.Nanoseconds && time < truth[^1].Time.Nanoseconds;
            if (distance < truthStep - SameNanoseconds)
                between++;
            else if (frames[i].Tracks.Count > 0)
                (inSpan ? ref unscored : ref outside)++;
        }

        bool slower = frames.Count >= FramesToShowARate && trackStep > 1.5 * truthStep;
        if (between > 0 || slower)
            period = frames.Count > 1 ? MedianGap(frames) : truthStep;
    }

    /// <summary>Times must rise. The list is valid until the next call.</summary>
    public IReadOnlyList<Track> TracksAt(Timestamp time)
    {
        while (next < frames.Count && frames[next].Time.Nanoseconds < time.Nanoseconds - SameNanoseconds)
            next++;
        long toAfter = next < frames.Count ? Distance(frames[next].Time, time.Nanoseconds) : long.MaxValue;
        if (toAfter <= SameNanoseconds)
        {
            anyUsed = true;
            return frames[next].Tracks;
        }

        long toBefore = next > 0 ? Distance(frames[next - 1].Time, time.Nanoseconds) : long.MaxValue;
        bool bracketed = (double)toBefore + toAfter <= 1.5 * period;
        if (!bracketed && Math.Min(toBefore, toAfter) > period / 2 + SameNanoseconds)
            return [];

        var (nearer, farther) = toBefore <= toAfter ? (next - 1, next) : (next, next - 1);
        anyUsed = true;
        interpolated++;
        return Move(frames[nearer], bracketed ? frames[farther] : new TrackFrame(time, []), time);
    }

    /// <summary>The warnings. Refuses tracks that never met the truth, whose score would be a silent zero.</summary>
    public IReadOnlyList<string> Finish()
    {
        if (truth.Count == 0)
            return ["The truth has no frames, so nothing was scored."];
        bool noObject = truth.All(frame => frame.Objects.Count == 0);
        const string NoObject = "The truth holds no object, so the scores say nothing of tracking; check that a target comes into view.";
        if (frames.Count == 0)
            return [noObject ? NoObject : "There are no tracks, so every object counts as missed."];
        if (!anyUsed)
        {
            throw new SettingException("time", $"the tracks run from {frames[0].Time} to {frames[^1].Time} s and the truth from "
                + $"{truth[0].Time} to {truth[^1].Time} s, with no time in common; put both on one clock, in seconds.");
        }

        var warnings = new List<string>();
        if (noObject)
            warnings.Add("The truth holds no object, so every track counts as false.");
        if (interpolated > 0)
        {
            warnings.Add(string.Create(CultureInfo.InvariantCulture, $"Truth and tracks are on different clocks: the tracks, at "
                + $"{1e9 / period:0.###} Hz, were interpolated to {interpolated} of the truth's {truth.Count} times."));
        }

        // A frame or two at the ends is usual: tracks start and stop on whole multiples of their period.
        if (outside > Math.Max(2, frames.Count / 20))
        {
            warnings.Add($"{outside} frames of tracks lie outside the truth's {truth[0].Time} to {truth[^1].Time} s and were not scored; "
                + "check that both are on one clock.");
        }

        if (unscored > 0)
        {
            warnings.Add($"{unscored} frames of tracks fall in gaps of the truth and were not scored; "
                + "a truth row with no id marks an empty frame.");
        }

        return warnings;
    }

    // The nearer frame says which tracks exist. One that the farther frame lacks is moved along its velocity.
    private List<Track> Move(TrackFrame nearer, TrackFrame farther, Timestamp time)
    {
        partners.Clear();
        foreach (var track in farther.Tracks)
            partners[track.Id] = track;
        double seconds = time.SecondsSince(nearer.Time), share = seconds / farther.Time.SecondsSince(nearer.Time);
        moved.Clear();
        foreach (var a in nearer.Tracks)
        {
            if (!partners.TryGetValue(a.Id, out var b))
            {
                moved.Add(double.IsNaN(a.Vx + a.Vy) ? a : a with { X = a.X + a.Vx * seconds, Y = a.Y + a.Vy * seconds });
                continue;
            }

            moved.Add(a with
            {
                X = double.Lerp(a.X, b.X, share),
                Y = double.Lerp(a.Y, b.Y, share),
                Vx = double.Lerp(a.Vx, b.Vx, share),
                Vy = double.Lerp(a.Vy, b.Vy, share),
                VarX = double.Lerp(a.VarX, b.VarX, share),
                CovXY = double.Lerp(a.CovXY, b.CovXY, share),
                VarY = double.Lerp(a.VarY, b.VarY, share),
            });
        }

        return moved;
    }

    private static long Distance(Timestamp time, long nanoseconds) =>
        (long)Int128.Min(Int128.Abs((Int128)time.Nanoseconds - nanoseconds), long.MaxValue);

    private static long LeastGap(string name, int count, Func<int, Timestamp> timeOf)
    {
        long least = long.MaxValue;
        for (int i = 1; i < count; i++)
        {
            var (before, after) = (timeOf(i - 1), timeOf(i));
            if (after <= before)
                throw new SettingException(name, $"time {after} follows {before}; give one frame for each time, in order of time.");
            least = Math.Min(least, Distance(after, before.Nanoseconds));
        }

        return count > 1 ? least : 0;
    }

    private static long MedianGap(IReadOnlyList<TrackFrame> frames)
    {
        long[] gaps =
            [.. Enumerable.Range(1, frames.Count - 1).Select(i => Distance(frames[i].Time, frames[i - 1].Time.Nanoseconds)).Order()];
        return gaps[(gaps.Length - 1) / 2];
    }
}
