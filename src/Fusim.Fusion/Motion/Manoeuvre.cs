using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Motion;

/// <summary>
/// One mode of the IMM. A and B are the acceleration in world axes; it turns with the velocity, so a steady bend needs no
/// noise, and it fades at the mode's own rate. A standing mode lets the velocity fade too.
/// </summary>
internal sealed class Manoeuvre(MotionMode mode) : MotionModel(6, mode.Acceleration, mode.LateralAcceleration)
{
    public const double RacingSpeed = 50;

    private const double StoppingSeconds = 0.1;

    private readonly double jerk = mode.Jerk, lateralJerk = mode.LateralJerk, onset = mode.Onset, lateralOnset = mode.LateralOnset;
    private readonly double accelerationFade = 1 / mode.AccelerationSeconds, velocityFade = mode.Standing ? 1 / StoppingSeconds : 0;

    public override (double A, double B) FirstSigmas => (onset, lateralOnset);

    [MethodImpl(Inline)]
    public override void Advance(in State state, double dt, out State next)
    {
        Lanes t = All(dt), half = All(dt / 2), keepV = Kept(velocityFade, dt), keepA = Kept(accelerationFade, dt);
        Lanes ax = state.A, ay = state.B, turn = t * (state.Vx * ay - state.Vy * ax) / SpeedSquared(state);
        Lanes vx = keepV * Fma(ax, t, state.Vx), vy = keepV * Fma(ay, t, state.Vy);
        (next.X, next.Y) = (Fma(state.Vx + vx, half, state.X), Fma(state.Vy + vy, half, state.Y));
        (next.Vx, next.Vy, next.A, next.B) = (vx, vy, keepA * Fma(-turn, ay, ax), keepA * Fma(turn, ax, ay));
    }

    public override void Linearise(in State state, double dt, ref StateMatrix jacobian)
    {
        ManoeuvreJacobian f = Jacobian(state, dt);
        PositionColumns(ref jacobian);
        jacobian[2] = new State { X = f.Travel, Vx = f.Keep, A = f.RowA.Vx, B = f.RowB.Vx };
        jacobian[3] = new State { Y = f.Travel, Vy = f.Keep, A = f.RowA.Vy, B = f.RowB.Vy };
        jacobian[4] = new State { X = f.Push, Vx = f.Gain, A = f.RowA.A, B = f.RowB.A };
        jacobian[5] = new State { Y = f.Push, Vy = f.Gain, A = f.RowA.B, B = f.RowB.B };
    }

    public override void Propagate(ref Gaussian estimate, double dt)
    {
        Jacobian(estimate.Mean, dt).Transform(ref estimate.Covariance);
        Advance(estimate.Mean, dt, out estimate.Mean);
    }

    public override void AddNoise(ref Covariance p, Lanes vx, Lanes vy, double dt, Lanes scale)
    {
        base.AddNoise(ref p, vx, vy, dt, scale);
        var (xx, xy, yy) = PathNoise(vx, vy, jerk, lateralJerk * Bends(vx, vy), scale * dt);
        Lanes half = All(dt / 2), quarter = half * half;
        (p.VxVx, p.VyVx, p.VyVy) = (Fma(xx, quarter, p.VxVx), Fma(xy, quarter, p.VyVx), Fma(yy, quarter, p.VyVy));
        (p.AVx, p.AVy) = (Fma(xx, half, p.AVx), Fma(xy, half, p.AVy));
        (p.BVx, p.BVy) = (Fma(xy, half, p.BVx), Fma(yy, half, p.BVy));
        (p.AA, p.BA, p.BB) = (p.AA + xx, p.BA + xy, p.BB + yy);
    }

    /// <summary>Adds the step in acceleration with which this mode begins, for the share of it that has just begun.</summary>
    [MethodImpl(Inline)]
    public void AddOnset(ref Gaussian estimate, Lanes share)
    {
        ref Covariance p = ref estimate.Covariance;
        (Lanes vx, Lanes vy) = (estimate.Mean.Vx, estimate.Mean.Vy);
        var (xx, xy, yy) = PathNoise(vx, vy, onset, lateralOnset * Bends(vx, vy), share);
        (p.AA, p.BA, p.BB) = (p.AA + xx, p.BA + xy, p.BB + yy);
    }

    [MethodImpl(Inline)]
    private ManoeuvreJacobian Jacobian(in State state, double dt)
    {
        // a' = k (a + θ J a), where θ = dt (v × a) / |v|² is the angle turned and J a quarter turn.
        Lanes keepV = Kept(velocityFade, dt), keepA = Kept(accelerationFade, dt), inverse = Lanes.One / SpeedSquared(state);
        Lanes turn = (state.Vx * state.B - state.Vy * state.A) * inverse * dt;
        Lanes byVx = (state.B * dt - 2 * turn * state.Vx) * inverse, byVy = (-state.A * dt - 2 * turn * state.Vy) * inverse;
        Lanes byAx = -state.Vy * inverse * dt, byAy = state.Vx * inverse * dt;
        Lanes jx = -keepA * state.B, jy = keepA * state.A, gain = keepV * dt;
        return new(
            (Lanes.One + keepV) * (dt / 2), gain * (dt / 2), keepV, gain,
            new(jx * byVx, jx * byVy, Fma(jx, byAx, keepA), Fma(jx, byAy, -keepA * turn)),
            new(jy * byVx, jy * byVy, Fma(jy, byAx, keepA * turn), Fma(jy, byAy, keepA)));
    }

    // A change of curvature changes the lateral acceleration by v² times as much, which outweighs the rest only at racing speeds.
    private static Lanes Bends(Lanes vx, Lanes vy)
    {
        Lanes squared = Fma(vx, vx, vy * vy) * (1 / (RacingSpeed * RacingSpeed));
        return Min(Fma(squared, squared, Lanes.One), All(5));
    }

    private static Lanes Kept(double rate, double dt) => All(1 / (1 + rate * Math.Abs(dt)));

    private static Lanes SpeedSquared(in State state) => Fma(state.Vx, state.Vx, Fma(state.Vy, state.Vy, All(9 * Creep * Creep)));
}
