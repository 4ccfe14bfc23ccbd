using Fusim.Fusion.Motion;

namespace Fusim.Fusion.Filtering;

/// <summary>The extended Kalman filter; on linear models, the Kalman filter itself.</summary>
internal class ExtendedFilter(MotionModel motion) : Filter(motion.Size)
{
    protected MotionModel Motion { get; } = motion;

    public override void Start(ref Bundle bundle, Span<Mode> modes, int lane, in Birth birth) =>
        KalmanUpdate.Start(ref bundle.Estimate, lane, birth, Motion.FirstSigmas);

    // Whatever the model's extra values mean, it is the change of its velocity over a moment.
    public override (Lanes X, Lanes Y) Acceleration(in State state)
    {
        Motion.Advance(state, 1e-4, out State next);
        return ((next.Vx - state.Vx) * 1e4, (next.Vy - state.Vy) * 1e4);
    }

    public override void Predict(ref Bundle bundle, Span<Mode> modes, double dt)
    {
        Lanes vx = bundle.Estimate.Mean.Vx, vy = bundle.Estimate.Mean.Vy;
        Motion.Propagate(ref bundle.Estimate, dt);
        Motion.AddNoise(ref bundle.Estimate.Covariance, vx, vy, Math.Abs(dt), bundle.NoiseScale);
    }
}
