namespace Fusim.Fusion.Motion;

/// <summary>A straight line at constant speed.</summary>
internal sealed class ConstantVelocity(ProcessNoise noise) : MotionModel(4, noise.Acceleration, noise.LateralAcceleration)
{
    public override void Advance(in State state, double dt, out State next)
    {
        next = state;
        (next.X, next.Y) = (Fma(next.Vx, All(dt), next.X), Fma(next.Vy, All(dt), next.Y));
    }

    public override void Linearise(in State state, double dt, ref StateMatrix jacobian)
    {
        PositionColumns(ref jacobian);
        jacobian[2] = new State { X = All(dt), Vx = Lanes.One };
        jacobian[3] = new State { Y = All(dt), Vy = Lanes.One };
    }

    public override void Propagate(ref Gaussian estimate, double dt)
    {
        // F P Fᵀ for F = [I, dt I; 0, I], which is too sparse to multiply out.
        ref Covariance p = ref estimate.Covariance;
        Lanes t = All(dt);
        Lanes vxX = Fma(p.VxVx, t, p.VxX), vxY = Fma(p.VyVx, t, p.VxY), vyX = Fma(p.VyVx, t, p.VyX), vyY = Fma(p.VyVy, t, p.VyY);
        (p.XX, p.YX, p.YY) = (Fma(p.VxX + vxX, t, p.XX), Fma(p.VxY + vyX, t, p.YX), Fma(p.VyY + vyY, t, p.YY));
        (p.VxX, p.VxY, p.VyX, p.VyY) = (vxX, vxY, vyX, vyY);
        ref State mean = ref estimate.Mean;
        (mean.X, mean.Y) = (Fma(mean.Vx, t, mean.X), Fma(mean.Vy, t, mean.Y));
    }
}
