using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Fusim.Fusion.Numerics;

/// <summary>Trigonometry for the inner loops, where a call into the C library costs more than the sum itself.</summary>
internal static class Angle
{
    // π/2 in two parts, the first with trailing zeros, so that a multiple of it is exact (Cody and Waite).
    private const double QuarterHigh = 1.5707963267341256, QuarterLow = 6.077100506506192e-11;

    // Radians up to which that holds.
    private const double Largest = 1e5;

    /// <summary>Good to 2e-15.</summary>
    [MethodImpl(Inline)]
    public static (double Sin, double Cos) SinCos(double angle)
    {
        if (!(Math.Abs(angle) < Largest))
            return Math.SinCos(angle);
        double quarters = Math.Round(angle * (2 / Math.PI)), x = angle - quarters * QuarterHigh - quarters * QuarterLow;

        // Taylor's series of sin x / x and of cos x for |x| <= π/4, side by side.
        var z = Vector128.Create(x * x);
        var sum = Vector128.Create(-1 / 1307674368000.0, -1 / 87178291200.0);
        sum = Vector128.MultiplyAddEstimate(sum, z, Vector128.Create(1 / 6227020800.0, 1 / 479001600.0));
        sum = Vector128.MultiplyAddEstimate(sum, z, Vector128.Create(-1 / 39916800.0, -1 / 3628800.0));
        sum = Vector128.MultiplyAddEstimate(sum, z, Vector128.Create(1 / 362880.0, 1 / 40320.0));
        sum = Vector128.MultiplyAddEstimate(sum, z, Vector128.Create(-1 / 5040.0, -1 / 720.0));
        sum = Vector128.MultiplyAddEstimate(sum, z, Vector128.Create(1 / 120.0, 1 / 24.0));
        sum = Vector128.MultiplyAddEstimate(sum, z, Vector128.Create(-1 / 6.0, -1 / 2.0));
        sum = Vector128.MultiplyAddEstimate(sum, z, Vector128<double>.One);
        int quadrant = double.ConvertToIntegerNative<int>(quarters);
        (double sin, double cos) = (quadrant & 1) == 0 ? (x * sum[0], sum[1]) : (sum[1], -x * sum[0]);
        return (quadrant & 2) == 0 ? (sin, cos) : (-sin, -cos);
    }
}
