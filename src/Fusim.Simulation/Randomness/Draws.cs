namespace Fusim.Simulation.Randomness;

/// <summary>SplitMix64 (Steele, Lea and Flood, 2014). Unlike <see cref="Random"/>, its numbers cannot change with the runtime.</summary>
internal struct Draws(ulong state)
{
    public const ulong Gamma = 0x9E3779B97F4A7C15;

    private double spareGaussian = double.NaN;

    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public ulong Bits() => Mix(state += Gamma);

    /// <summary>Even over [0, 1).</summary>
    public double Unit() => (long)(Bits() >> 11) * (1.0 / (1L << 53));

    public double Between(double least, double most) => least + ((most - least) * Unit());

    public int Below(int count) => (int)(Unit() * count);

    public bool Chance(double probability) => Unit() < probability;

    public double Exponential(double mean) => -mean * Math.Log(1 - Unit());

    /// <summary>A standard normal, by Marsaglia's polar method.</summary>
    public double Gaussian()
    {
        if (!double.IsNaN(spareGaussian))
        {
            (double spare, spareGaussian) = (spareGaussian, double.NaN);
            return spare;
        }

        double x, y, square;
        do
        {
            (x, y) = (Between(-1, 1), Between(-1, 1));
            square = (x * x) + (y * y);
        }
        while (square is >= 1 or 0);

        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        spareGaussian = y * scale;
        return x * scale;
    }

    /// <summary>Noise with mean 0 and variance 1.</summary>
    public double Standard(NoiseKind kind) => kind == NoiseKind.Uniform ? Math.Sqrt(3) * Between(-1, 1) : Gaussian();

    /// <summary>The number of arrivals, at unit rate, before <paramref name="mean"/>.</summary>
    public int Poisson(double mean)
    {
        int count = 0;
        for (double time = Exponential(1); time < mean; time += Exponential(1))
            count++;
        return count;
    }
}
