using Fusim.Fusion;

namespace Fusim.Metrics.Frames;

/// <summary>The ego's yaw at rising times: interpolated between poses, or integrated from the yaw rate where there are none.</summary>
internal sealed class EgoHeading
{
    private readonly IReadOnlyList<EgoState> states;
    private (Timestamp Time, double Yaw, double YawRate) before, after;
    private int next = 1;

    public EgoHeading(IReadOnlyList<EgoState> states)
    {
        this.states = states;
        if (states is [var first, ..])
            before = after = (first.Time, first.HasPose ? first.Yaw : 0, first.YawRate);
    }

    public double At(Timestamp time)
    {
        while (after.Time < time && next < states.Count)
        {
            var state = states[next++];
            double turn = state.HasPose
                ? Wrap(state.Yaw - after.Yaw)
                : (after.YawRate + state.YawRate) / 2 * state.Time.SecondsSince(after.Time);
            (before, after) = (after, (state.Time, after.Yaw + turn, state.YawRate));
        }

        return time >= after.Time || after.Time == before.Time
            ? after.Yaw
            : double.Lerp(before.Yaw, after.Yaw, time.SecondsSince(before.Time) / after.Time.SecondsSince(before.Time));
    }

    // The remainder is slow, and seldom needed.
    private static double Wrap(double angle) => Math.Abs(angle) < Math.PI ? angle : Math.IEEERemainder(angle, Math.Tau);
}
