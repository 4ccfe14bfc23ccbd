using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Motion;

/// <summary>
/// The Jacobian F of a <see cref="Manoeuvre"/>, which is mostly zero. On each axis p' = p + Travel v + Push a and v' = Keep v + Gain a.
/// Only
/// the two rows of the acceleration (A, B) mix the axes.
/// </summary>
internal readonly struct ManoeuvreJacobian(
    Lanes travel, Lanes push, Lanes keep, Lanes gain, ManoeuvreJacobian.Row a, ManoeuvreJacobian.Row b)
{
    public readonly Lanes Travel = travel, Push = push, Keep = keep, Gain = gain;
    public readonly Row RowA = a, RowB = b;

    /// <summary>P = F P Fᵀ, at a third of the cost of the general product. A name such as yVx is an element of F P.</summary>
    [MethodImpl(Inline)]
    public void Transform(ref Covariance p)
    {
        Lanes xX = Position(p.XX, p.VxX, p.AX), xVx = Position(p.VxX, p.VxVx, p.AVx), xVy = Position(p.VyX, p.VyVx, p.AVy);
        Lanes xA = Position(p.AX, p.AVx, p.AA), xB = Position(p.BX, p.BVx, p.BA);
        (p.XX, p.VxX, p.VyX, Lanes yX) = (Position(xX, xVx, xA), Velocity(xVx, xA), Velocity(xVy, xB), Position(p.YX, p.VyX, p.BX));
        (p.AX, p.BX) = (RowA.Dot(xVx, xVy, xA, xB), RowB.Dot(xVx, xVy, xA, xB));

        Lanes yY = Position(p.YY, p.VyY, p.BY), yVx = Position(p.VxY, p.VyVx, p.BVx), yVy = Position(p.VyY, p.VyVy, p.BVy);
        Lanes yA = Position(p.AY, p.AVy, p.BA), yB = Position(p.BY, p.BVy, p.BB);
        (p.YX, p.YY, p.VxY, p.VyY) = (Position(yX, yVx, yA), Position(yY, yVy, yB), Velocity(yVx, yA), Velocity(yVy, yB));
        (p.AY, p.BY) = (RowA.Dot(yVx, yVy, yA, yB), RowB.Dot(yVx, yVy, yA, yB));

        Lanes vxVx = Velocity(p.VxVx, p.AVx), vxVy = Velocity(p.VyVx, p.AVy), vxA = Velocity(p.AVx, p.AA), vxB = Velocity(p.BVx, p.BA);
        Lanes vyVx = Velocity(p.VyVx, p.BVx), vyVy = Velocity(p.VyVy, p.BVy), vyA = Velocity(p.AVy, p.BA), vyB = Velocity(p.BVy, p.BB);
        Lanes aVx = RowA.Dot(p.VxVx, p.VyVx, p.AVx, p.BVx), aVy = RowA.Dot(p.VyVx, p.VyVy, p.AVy, p.BVy);
        Lanes aA = RowA.Dot(p.AVx, p.AVy, p.AA, p.BA), aB = RowA.Dot(p.BVx, p.BVy, p.BA, p.BB);
        p.BB = RowB.Dot(
            RowB.Dot(p.VxVx, p.VyVx, p.AVx, p.BVx), RowB.Dot(p.VyVx, p.VyVy, p.AVy, p.BVy),
            RowB.Dot(p.AVx, p.AVy, p.AA, p.BA), RowB.Dot(p.BVx, p.BVy, p.BA, p.BB));
        (p.AA, p.BA) = (RowA.Dot(aVx, aVy, aA, aB), RowB.Dot(aVx, aVy, aA, aB));
        (p.VxVx, p.VyVx, p.VyVy) = (Velocity(vxVx, vxA), Velocity(vxVy, vxB), Velocity(vyVy, vyB));
        (p.AVx, p.BVx) = (RowA.Dot(vxVx, vxVy, vxA, vxB), RowB.Dot(vxVx, vxVy, vxA, vxB));
        (p.AVy, p.BVy) = (RowA.Dot(vyVx, vyVy, vyA, vyB), RowB.Dot(vyVx, vyVy, vyA, vyB));
    }

    [MethodImpl(Inline)]
    private Lanes Position(Lanes position, Lanes velocity, Lanes acceleration) => Fma(Travel, velocity, Fma(Push, acceleration, position));

    [MethodImpl(Inline)]
    private Lanes Velocity(Lanes velocity, Lanes acceleration) => Fma(Keep, velocity, Gain * acceleration);

    /// <summary>One acceleration's derivatives by the velocity and the acceleration.</summary>
    public readonly struct Row(Lanes vx, Lanes vy, Lanes a, Lanes b)
    {
        public readonly Lanes Vx = vx, Vy = vy, A = a, B = b;

        [MethodImpl(Inline)]
        public Lanes Dot(Lanes vx, Lanes vy, Lanes a, Lanes b) => Fma(Vx, vx, Vy * vy) + Fma(A, a, B * b);
    }
}
