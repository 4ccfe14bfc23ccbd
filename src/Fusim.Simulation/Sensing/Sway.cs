using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>The ego's rocking on its springs, with variance 1. It is the same for all its sensors.</summary>
internal readonly struct Sway(long seed)
{
    /// <summary>From the road's long waves to the body's own frequency, in hertz.</summary>
    private static readonly double[] Frequencies = [0.23, 0.61, 1.13, 1.47];

    private readonly RandomStream phases = new(seed, "", "sway");

    public double At(double time)
    {
        var draws = phases.At(0);
        double sum = 0;
        foreach (double frequency in Frequencies)
            sum += double.SinPi(2 * ((frequency * time) + draws.Unit()));
        return sum * Math.Sqrt(2.0 / Frequencies.Length);
    }
}
