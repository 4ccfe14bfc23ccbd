using Fusim.Fusion;

namespace Fusim.Metrics.Frames;

/// <summary>The ego's yaw at rising times: interpolated between poses, or integrated from the yaw rate where there are none.</summary>
internal sealed class EgoHeading : IDisposable
{
    private readonly IEnumerator<EgoState> states;
    private EgoState before, after;
    private bool more;

    public EgoHeading(IEnumerable<EgoState> ego)
    {
        states = ego.GetEnumerator();
        more = states.MoveNext();
        if (more)
            before = after = states.Current.HasPose ? states.Current : states.Current with { Yaw = 0 };
    }

    public double At(Timestamp time)
    {
        while (more && after.Time < time && (more = states.MoveNext()))
        {
            (before, after) = (after, states.Current);
            double turn = after.HasPose
                ? Math.IEEERemainder(after.Yaw - before.Yaw, Math.Tau)
                : (before.YawRate + after.YawRate) / 2 * after.Time.SecondsSince(before.Time);
            after = after with { Yaw = before.Yaw + turn };
        }

        return time >= after.Time || after.Time == before.Time
            ? after.Yaw
            : double.Lerp(before.Yaw, after.Yaw, time.SecondsSince(before.Time) / after.Time.SecondsSince(before.Time));
    }

    public void Dispose() => states.Dispose();
}
