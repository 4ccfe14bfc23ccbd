using Fusim.Simulation.Paths;

namespace Fusim.Simulation.Sensing;

/// <summary>A detection probability that is interpolated over range, and level beyond the ends.</summary>
internal sealed class DetectionCurve(IReadOnlyList<DetectionAtRange> curve)
{
    private readonly double[] ranges = [.. curve.Select(entry => entry.Range)];

    public double At(double range)
    {
        int below = Sorted.Floor(ranges, range);
        if (below < 0 || below == ranges.Length - 1)
            return curve[Math.Max(below, 0)].Probability;
        double share = (range - ranges[below]) / (ranges[below + 1] - ranges[below]);
        return double.Lerp(curve[below].Probability, curve[below + 1].Probability, share);
    }
}
