using Fusim.Fusion;
using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Sensing;

/// <summary>Takes a point before a camera to the plane at depth 1, as a lens with distortion does.</summary>
internal sealed class LensProjection
{
    private readonly Distortion lens;

    public LensProjection(Distortion lens)
    {
        const double Step = 0.01;
        this.lens = lens;
        double limit = lens.Fisheye ? Math.PI : 20;
        while (Widest < limit && (Widest + Step) * RadialFactor(Widest + Step) > Widest * RadialFactor(Widest))
            Widest += Step;
    }

    /// <summary>The radius, or a fisheye's angle, beyond which the polynomial would fold things from outside back into the image.</summary>
    public double Widest { get; }

    /// <summary>NaN for a point that the lens does not take in.</summary>
    /// <param name="across">To the right of the axis, and below it.</param>
    /// <param name="depth">Along the axis.</param>
    public Vec Project(Vec across, double depth)
    {
        double radius = lens.Fisheye ? Math.Atan2(across.Length, depth) : across.Length / depth;
        if (!(radius >= 0 && radius <= Widest && (lens.Fisheye || depth > 0)))
            return new(double.NaN, double.NaN);
        var plain = across.Unit * radius;
        var (x, y) = plain;

        // x' = x (1 + k1 r² + k2 r⁴ + ...) + 2 p1 x y + p2 (r² + 2 x²), and y' likewise with p1 and p2 exchanged
        return (plain * RadialFactor(radius)) + new Vec(
            (2 * lens.P1 * x * y) + (lens.P2 * ((radius * radius) + (2 * x * x))),
            (2 * lens.P2 * x * y) + (lens.P1 * ((radius * radius) + (2 * y * y))));
    }

    private double RadialFactor(double radius)
    {
        double square = radius * radius;
        return 1 + (square * (lens.K1 + (square * (lens.K2 + (square * (lens.K3 + (square * lens.K4)))))));
    }
}
