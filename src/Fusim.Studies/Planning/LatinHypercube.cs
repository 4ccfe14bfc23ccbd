using System.Numerics;
using Fusim.Simulation.Randomness;

namespace Fusim.Studies;

/// <summary>
/// One axis of a Latin hypercube: each run falls in its own one of n equal strata of (0, 1). Any run's value is computed
/// by itself, so there is no table to hold, and every shard of a study agrees on it.
/// </summary>
internal readonly struct LatinHypercube
{
    private const int Rounds = 8;
    private readonly ulong key;
    private readonly int runs;
    private readonly int halfBits;

    /// <param name="seed">The study's seed.</param>
    /// <param name="axis">The axis's name; adding another axis leaves this one as it was.</param>
    /// <param name="runs">The number of strata.</param>
    public LatinHypercube(long seed, string axis, int runs)
    {
        key = axis.Aggregate(Mix((ulong)seed), (hash, letter) => Mix(hash ^ letter));
        this.runs = runs;
        halfBits = Math.Max(3, (BitOperations.Log2((uint)runs) / 2) + 1);
    }

    public double this[int run]
    {
        get
        {
            // Walking the cycle of a permutation of a larger range until it returns below n gives a permutation of 0..n-1.
            uint stratum = (uint)run;
            do
                stratum = Permute(stratum);
            while (stratum >= runs);

            double within = ((Mix(~key + (ulong)run) >> 40) + 0.5) / (1 << 24);
            return (stratum + within) / runs;
        }
    }

    // A Feistel network is a permutation whatever its round function.
    private uint Permute(uint value)
    {
        uint mask = (1u << halfBits) - 1, left = value >> halfBits, right = value & mask;
        for (ulong round = 0; round < Rounds; round++)
            (left, right) = (right, left ^ ((uint)Mix(key + (round << 32) + right) & mask));
        return (left << halfBits) | right;
    }

    // One step of SplitMix64.
    private static ulong Mix(ulong value) => Draws.Mix(value + Draws.Gamma);
}
