namespace Fusim.Fusion.Motion;

/// <summary>
/// Constant turn rate and velocity (CTRV); A is the yaw rate. The velocity is held as (vx, vy), not as speed and heading: the
/// paths are the same, but a new or standing object has no heading to guess, and no angle in the state can wrap.
/// </summary>
internal sealed class ConstantTurn(ProcessNoise noise) : MotionModel(5, noise.Acceleration, noise.LateralAcceleration)
{
    /// <summary>Nothing reveals a standing object's yaw rate, so its variance stops growing here, in (rad/s)².</summary>
    public const double MaxYawRateVariance = 1;

    private readonly double yawVariance = noise.YawAcceleration * noise.YawAcceleration;

    public override (double A, double B) FirstSigmas => (0.2, 0);

    public override void Advance(in State state, double dt, out State next)
    {
        // p' = p + dt sinc(h) R(h) v,  v' = R(2h) v,  h = ω dt / 2
        var turn = new HalfTurn(state.A * (dt / 2));
        var (midX, midY) = turn.Rotate(state.Vx, state.Vy);
        Lanes chord = turn.Sinc * dt;
        (next.X, next.Y, next.A, next.B) = (Fma(chord, midX, state.X), Fma(chord, midY, state.Y), state.A, Lanes.Zero);
        (next.Vx, next.Vy) = turn.Rotate(midX, midY);
    }

    public override void Linearise(in State state, double dt, ref StateMatrix jacobian)
    {
        var turn = new HalfTurn(state.A * (dt / 2));
        var (midX, midY) = turn.Rotate(state.Vx, state.Vy);
        var (endX, endY) = turn.Rotate(midX, midY);
        var (cos, sin) = turn.Rotate(turn.Cos, turn.Sin);
        Lanes chord = turn.Sinc * dt, shrink = turn.SincSlope * (dt * dt / 2), swing = chord * (dt / 2);
        PositionColumns(ref jacobian);
        jacobian[2] = new State { X = chord * turn.Cos, Y = chord * turn.Sin, Vx = cos, Vy = sin };
        jacobian[3] = new State { X = -chord * turn.Sin, Y = chord * turn.Cos, Vx = -sin, Vy = cos };
        jacobian[4] = new State
        {
            X = shrink * midX - swing * midY,
            Y = shrink * midY + swing * midX,
            Vx = -endY * dt,
            Vy = endX * dt,
            A = Lanes.One,
        };
    }

    public override void AddNoise(ref Covariance p, Lanes vx, Lanes vy, double dt, Lanes scale)
    {
        base.AddNoise(ref p, vx, vy, dt, scale);
        AddYawNoise(ref p, vx, vy, dt, scale * yawVariance);
    }

    /// <summary>Yaw acceleration changes the yaw rate, and turns the velocity by half a step of that change.</summary>
    public static void AddYawNoise(ref Covariance p, Lanes vx, Lanes vy, double dt, Lanes variance)
    {
        Lanes q = (variance * dt) & Less(p.AA, All(MaxYawRateVariance)), x = vy * (-dt / 2), y = vx * (dt / 2);
        (p.VxVx, p.VyVx, p.VyVy) = (Fma(q * x, x, p.VxVx), Fma(q * x, y, p.VyVx), Fma(q * y, y, p.VyVy));
        (p.AVx, p.AVy, p.AA) = (Fma(q, x, p.AVx), Fma(q, y, p.AVy), p.AA + q);
    }
}
