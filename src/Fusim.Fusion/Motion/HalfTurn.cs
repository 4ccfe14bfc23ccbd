using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Motion;

/// <summary>Functions of h, half the angle turned in a step. They are series near zero, so a straight line needs no special case.</summary>
internal readonly struct HalfTurn
{
    private const double SeriesLimit = 0.1;

    public readonly Lanes Angle, Sin, Cos;

    /// <summary>sin h / h: the chord of the arc over its length.</summary>
    public readonly Lanes Sinc;

    [MethodImpl(Inline)]
    public HalfTurn(Lanes angle)
    {
        Lanes z = angle * angle;
        Sinc = Fma(Fma(Fma(Fma(All(1 / 362880.0), z, All(-1 / 5040.0)), z, All(1 / 120.0)), z, All(-1 / 6.0)), z, Lanes.One);
        Cos = Fma(Fma(Fma(Fma(All(1 / 40320.0), z, All(-1 / 720.0)), z, All(1 / 24.0)), z, All(-0.5)), z, Lanes.One);
        Lanes large = Less(All(SeriesLimit * SeriesLimit), z);
        if (Any(large))
            (Sinc, Cos) = Exact(angle, large, Sinc, Cos);
        (Angle, Sin) = (angle, Sinc * angle);
    }

    /// <summary>d sinc / dh</summary>
    public Lanes SincSlope
    {
        get
        {
            Lanes z = Angle * Angle;
            Lanes series = Angle * Fma(Fma(Fma(All(1 / 45360.0), z, All(-1 / 840.0)), z, All(1 / 30.0)), z, All(-1 / 3.0));
            return Select(Less(All(SeriesLimit * SeriesLimit), z), (Cos - Sinc) / Angle, series);
        }
    }

    /// <summary>A vector turned by h.</summary>
    [MethodImpl(Inline)]
    public (Lanes X, Lanes Y) Rotate(Lanes x, Lanes y) => (Fma(Cos, x, -Sin * y), Fma(Sin, x, Cos * y));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Lanes Sinc, Lanes Cos) Exact(Lanes angle, Lanes where, Lanes sinc, Lanes cos)
    {
        var exact = Vector.SinCos(angle);
        return (Select(where, exact.Sin / angle, sinc), Select(where, exact.Cos, cos));
    }
}
