namespace Fusim.Fusion.Sensing;

/// <summary>
/// A first-order low-pass on the ego's states. The pose is first carried on by speed and yaw rate, so that only its noise is
/// smoothed: a plain low-pass of 0.1 s would trail a racing car by 7 m.
/// </summary>
/// <param name="seconds">The time constant.</param>
internal sealed class EgoLowPass(double seconds)
{
    private EgoState? lastGiven;
    private EgoState smooth;

    public EgoState Smooth(in EgoState state)
    {
        smooth = lastGiven is { } last && last.HasPose == state.HasPose ? Follow(last, state) : state;
        lastGiven = state;
        return smooth;
    }

    private EgoState Follow(in EgoState last, in EgoState state)
    {
        double dt = state.Time.SecondsSince(last.Time), kept = Math.Exp(-dt / seconds);
        double travel = dt * (last.Speed + state.Speed) / 2, turn = dt * (last.YawRate + state.YawRate) / 2;
        var (sin, cos) = Math.SinCos(smooth.Yaw + turn / 2);
        return new EgoState(
            state.Time,
            state.X + kept * (smooth.X + travel * cos - state.X),
            state.Y + kept * (smooth.Y + travel * sin - state.Y),
            state.Yaw + kept * Wrap(smooth.Yaw + turn - state.Yaw),
            state.Speed + kept * (smooth.Speed - state.Speed),
            state.YawRate + kept * (smooth.YawRate - state.YawRate));
    }
}
