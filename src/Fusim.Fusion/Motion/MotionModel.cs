using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Motion;

/// <summary>How objects move between scans, over lanes.</summary>
/// <param name="size">How many of the state's values it uses.</param>
/// <param name="along">White acceleration along the path: the speed wanders by this many m/s in one second.</param>
/// <param name="across">The same across the path.</param>
internal abstract class MotionModel(int size, double along, double across)
{
    /// <summary>Below about this speed in m/s an object has no direction of travel.</summary>
    protected const double Creep = 1;

    public int Size { get; } = size;

    /// <summary>The standard deviations of the two extra state values of a new track.</summary>
    public virtual (double A, double B) FirstSigmas => (0, 0);

    public static MotionModel Of(TrackerOptions options) => (options.MotionModel, options.Motion) switch
    {
        ({ } custom, _) => new CustomMotion(custom, options.ProcessNoise.Scaled()),
        (_, MotionKind.Ctrv) => new ConstantTurn(options.ProcessNoise.Scaled()),
        (_, MotionKind.Ctra) => new ConstantTurnAcceleration(options.ProcessNoise.Scaled()),
        _ => new ConstantVelocity(options.ProcessNoise.Scaled()),
    };

    /// <summary>next = f(state). The two may be the same variable.</summary>
    public abstract void Advance(in State state, double dt, out State next);

    /// <summary>Writes the first <see cref="Size"/> columns of ∂f/∂state.</summary>
    public abstract void Linearise(in State state, double dt, ref StateMatrix jacobian);

    /// <summary>P = F P Fᵀ, x = f(x)</summary>
    public virtual void Propagate(ref Gaussian estimate, double dt)
    {
        Unsafe.SkipInit(out StateMatrix jacobian);
        Linearise(estimate.Mean, dt, ref jacobian);
        estimate.Covariance.Transform(jacobian, Size);
        Advance(estimate.Mean, dt, out estimate.Mean);
    }

    /// <summary>P += scale · Q. The noise is white in time, so its effect does not depend on how often scans come.</summary>
    public virtual void AddNoise(ref Covariance p, Lanes vx, Lanes vy, double dt, Lanes scale)
    {
        // Q = g q gᵀ with g = (dt/2, 1), on each axis.
        var (xx, xy, yy) = PathNoise(vx, vy, along, All(across), scale * dt);
        Lanes half = All(dt / 2), quarter = half * half;
        (p.XX, p.YX, p.YY) = (Fma(xx, quarter, p.XX), Fma(xy, quarter, p.YX), Fma(yy, quarter, p.YY));
        (p.VxX, p.VxY) = (Fma(xx, half, p.VxX), Fma(xy, half, p.VxY));
        (p.VyX, p.VyY) = (Fma(xy, half, p.VyX), Fma(yy, half, p.VyY));
        (p.VxVx, p.VyVx, p.VyVy) = (p.VxVx + xx, p.VyVx + xy, p.VyVy + yy);
    }

    /// <summary>A covariance in world axes from sigmas along and across the velocity. At rest it is the first in all directions.</summary>
    [MethodImpl(Inline)]
    protected static (Lanes XX, Lanes XY, Lanes YY) PathNoise(Lanes vx, Lanes vy, double along, Lanes across, Lanes scale)
    {
        // along² I + (across² - along²) n nᵀ, with n the normal to the path, which shrinks to zero at rest.
        Lanes round = scale * (along * along);
        Lanes normal = scale * (across * across - All(along * along)) / Fma(vx, vx, Fma(vy, vy, All(Creep * Creep)));
        return (Fma(normal * vy, vy, round), -normal * vx * vy, Fma(normal * vx, vx, round));
    }

    /// <summary>Starts a Jacobian with the columns for position, on which the built-in models do not depend.</summary>
    protected static void PositionColumns(ref StateMatrix jacobian)
    {
        jacobian[0] = new State { X = Lanes.One };
        jacobian[1] = new State { Y = Lanes.One };
    }
}
