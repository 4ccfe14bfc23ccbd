namespace Fusim.Fusion.Motion;

/// <summary>
/// Constant turn rate and acceleration (CTRA); A is the yaw rate and B the acceleration along the path. As complex numbers,
/// v(t) = v (1 + B t / |v|) exp(i A t). A standing object has no path, so there the acceleration's effect fades out.
/// </summary>
internal sealed class ConstantTurnAcceleration(ProcessNoise noise) : MotionModel(6, noise.Acceleration, noise.LateralAcceleration)
{
    /// <summary>|v|² is taken as this much greater, in (m/s)².</summary>
    public const double Softening = 0.25;

    // Nothing reveals a standing object's acceleration, so its variance stops growing here, in (m/s²)².
    private const double MaxAccelerationVariance = 25;

    private readonly double yawVariance = noise.YawAcceleration * noise.YawAcceleration, jerkVariance = noise.Jerk * noise.Jerk;

    public override (double A, double B) FirstSigmas => (0.2, 1.5);

    public override void Advance(in State state, double dt, out State next)
    {
        // With h = ω dt / 2, g = a dt / 2|v| and m = v exp(ih):  p' = p + m dt ((1 + g) sinc h - i g sinc' h),  v' = m exp(ih) (1 + 2g)
        var turn = new HalfTurn(state.A * (dt / 2));
        Lanes g = state.B * InverseSpeed(state.Vx, state.Vy) * (dt / 2), growth = Fma(g, All(2), Lanes.One);
        var mid = turn.Rotate(state.Vx, state.Vy);
        var (x, y) = Times(mid, (Lanes.One + g) * turn.Sinc * dt, g * turn.SincSlope * -dt);
        var (vx, vy) = turn.Rotate(mid.X, mid.Y);
        next = state with { X = state.X + x, Y = state.Y + y, Vx = vx * growth, Vy = vy * growth };
    }

    public override void Linearise(in State state, double dt, ref StateMatrix jacobian)
    {
        var turn = new HalfTurn(state.A * (dt / 2));
        Lanes inverse = InverseSpeed(state.Vx, state.Vy), g = state.B * inverse * (dt / 2), growth = Fma(g, All(2), Lanes.One);
        Lanes slope = turn.SincSlope, forward = (Lanes.One + g) * turn.Sinc * dt, sideways = g * slope * -dt;
        var mid = turn.Rotate(state.Vx, state.Vy);
        var end = turn.Rotate(mid.X, mid.Y);

        // The velocity acts through m, and through g.
        var (px, py) = Times((turn.Cos, turn.Sin), forward, sideways);
        var (cos, sin) = turn.Rotate(turn.Cos * growth, turn.Sin * growth);
        var (gx, gy) = Times(mid, turn.Sinc * dt, slope * -dt);
        var byG = new State { X = gx, Y = gy, Vx = end.X * 2, Vy = end.Y * 2 };
        PositionColumns(ref jacobian);
        jacobian[2] = new State { X = px, Y = py, Vx = cos, Vy = sin };
        jacobian[3] = new State { X = -py, Y = px, Vx = -sin, Vy = cos };
        jacobian[2].Add(byG, -g * inverse * inverse * state.Vx);
        jacobian[3].Add(byG, -g * inverse * inverse * state.Vy);

        var (hx, hy) = Times(mid, (Lanes.One + g) * slope * dt - sideways, forward - g * SincCurvature(turn, slope) * dt);
        jacobian[4] =
            new State { X = hx * (dt / 2), Y = hy * (dt / 2), Vx = end.Y * growth * -dt, Vy = end.X * growth * dt, A = Lanes.One };
        jacobian[5] = new State { B = Lanes.One };
        jacobian[5].Add(byG, inverse * (dt / 2));
    }

    public override void AddNoise(ref Covariance p, Lanes vx, Lanes vy, double dt, Lanes scale)
    {
        base.AddNoise(ref p, vx, vy, dt, scale);
        ConstantTurn.AddYawNoise(ref p, vx, vy, dt, scale * yawVariance);

        // Jerk changes the acceleration, and the speed by half a step of that change.
        Lanes q = (scale * (jerkVariance * dt)) & Less(p.BB, All(MaxAccelerationVariance));
        Lanes half = InverseSpeed(vx, vy) * (dt / 2), x = vx * half, y = vy * half;
        (p.VxVx, p.VyVx, p.VyVy) = (Fma(q * x, x, p.VxVx), Fma(q * x, y, p.VyVx), Fma(q * y, y, p.VyVy));
        (p.BVx, p.BVy, p.BB) = (Fma(q, x, p.BVx), Fma(q, y, p.BVy), p.BB + q);
    }

    private static Lanes InverseSpeed(Lanes vx, Lanes vy) => Lanes.One / Sqrt(Fma(vx, vx, Fma(vy, vy, All(Softening))));

    private static (Lanes X, Lanes Y) Times((Lanes X, Lanes Y) z, Lanes real, Lanes imaginary) =>
        (Fma(z.X, real, -z.Y * imaginary), Fma(z.X, imaginary, z.Y * real));

    // sinc'' = -sinc - 2 sinc' / h, which is -1/3 at zero.
    private static Lanes SincCurvature(in HalfTurn turn, Lanes slope) =>
        Select(Less(turn.Angle * turn.Angle, All(1e-20)), All(-1 / 3.0), -turn.Sinc - slope * 2 / turn.Angle);
}
