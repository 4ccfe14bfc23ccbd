using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Formats.NuScenes;

/// <summary>The ego's states, from the pose that comes with each capture of any sensor.</summary>
internal static class NuScenesEgo
{
    // Captures can be microseconds apart, so speed and yaw rate are taken over at least this many seconds.
    private const double Baseline = 0.1;

    /// <summary>
    /// Speed and yaw rate are backward differences, since a real vehicle cannot know its next pose. The first states, which have no pose
    /// far enough behind them, share the first difference.
    /// </summary>
    public static EgoState[] Of(Scene scene)
    {
        // Some copies of the data set hold the pose still before the first key frame and after the last.
        var (start, end) = (scene.KeyFrames.Min(frame => frame.Lidar.Time), scene.KeyFrames.Max(frame => frame.Lidar.Time));
        EgoState[] states =
        [
            .. scene.Captures.Where(capture => capture.Time >= start && capture.Time <= end)
                .OrderBy(capture => capture.Time).DistinctBy(capture => capture.Time)
                .Select(capture => new EgoState(capture.Time, capture.Ego.X, capture.Ego.Y, capture.Ego.Yaw, 0, 0)),
        ];
        int firstKnown = Array.FindIndex(states, state => state.Time.SecondsSince(states[0].Time) >= Baseline);
        for (int now = 0, before = 0; now < states.Length && firstKnown > 0; now++)
        {
            var later = states[Math.Max(now, firstKnown)];
            while (later.Time.SecondsSince(states[before + 1].Time) >= Baseline)
                before++;
            var moving = EgoRates.WithRates(states[now] with { Speed = double.NaN, YawRate = double.NaN }, states[before], later);
            states[now] = moving with { Speed = Math.Round(moving.Speed, 4), YawRate = Math.Round(moving.YawRate, 6) };
        }

        return states;
    }
}
