using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Numerics;

/// <summary>Maths over lanes, one track to a lane. A mask is a lane value with all bits set or none.</summary>
internal static class LaneMath
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Lanes All(double value) => new(value);

    /// <summary>a b + c</summary>
    [MethodImpl(Inline)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Inline)]
    public static Lanes Less(Lanes a, Lanes b) => Vector.LessThan<double>(a, b);

    [MethodImpl(Inline)]
    public static Lanes Select(Lanes mask, Lanes whereSet, Lanes elsewhere) => Vector.ConditionalSelect(mask, whereSet, elsewhere);

    [MethodImpl(Inline)]
    public static bool Any(Lanes mask) => Vector.AsVectorInt64(mask) != Vector<long>.Zero;

    [MethodImpl(Inline)]
    public static Lanes Min(Lanes a, Lanes b) => Vector.MinNative(a, b);

    [MethodImpl(Inline)]
    public static Lanes Max(Lanes a, Lanes b) => Vector.MaxNative(a, b);

    [MethodImpl(Inline)]
    public static Lanes Sqrt(Lanes value) => Vector.SquareRoot(value);

    /// <summary>One lane of a stored value, to read or write.</summary>
    [MethodImpl(Inline)]
    public static ref double At(in Lanes lanes, int lane) => ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref Unsafe.AsRef(in lanes)), lane);

    /// <summary>The same angle within ±π.</summary>
    [MethodImpl(Inline)]
    public static Lanes Wrap(Lanes angle) => angle - Math.Tau * Vector.Round(angle * (1 / Math.Tau));

    /// <summary>The same angle within ±π.</summary>
    [MethodImpl(Inline)]
    public static double Wrap(double angle) => angle - Math.Tau * Math.Round(angle * (1 / Math.Tau));

    public static Lanes Atan2(Lanes y, Lanes x)
    {
        // Fold into the first octant, then about π/4 so that |t| <= tan(π/8).
        Lanes absX = Vector.Abs(x), absY = Vector.Abs(y);
        Lanes low = Min(absX, absY), high = Max(Max(absX, absY), All(1e-300));
        Lanes folded = Less(high * 0.41421356237309503, low);
        Lanes t = Select(folded, low - high, low) / Select(folded, low + high, high);

        // atan t = t + t³ p(t²), with p a Chebyshev fit good to 1e-15.
        Lanes z = t * t;
        Lanes p = Fma(All(0.022748939747779046), z, All(-0.04483218628995374));
        p = Fma(Fma(p, z, All(0.057362969593526145)), z, All(-0.06649607953399717));
        p = Fma(Fma(p, z, All(0.07691054614825647)), z, All(-0.09090852527088297));
        p = Fma(Fma(p, z, All(0.11111109635603796)), z, All(-0.1428571426608229));
        p = Fma(Fma(p, z, All(0.19999999999898324)), z, All(-0.3333333333333325));
        Lanes angle = Fma(t * z, p, t) + (folded & All(Math.PI / 4));

        angle = Select(Less(absX, absY), All(Math.PI / 2) - angle, angle);
        angle = Select(Less(x, Lanes.Zero), All(Math.PI) - angle, angle);
        return Vector.CopySign(angle, y);
    }
}
