namespace Fusim.Simulation.Randomness;

/// <summary>
/// The random numbers of one (seed, owner, effect). They are found by hashing rather than drawn in turn, so what one scan draws
/// for one object depends on no other sensor, effect, scan or object.
/// </summary>
internal readonly struct RandomStream(long seed, string owner, string effect)
{
    private readonly ulong key = Draws.Mix(Draws.Mix(Draws.Mix((ulong)seed) ^ Hash(owner)) + Hash(effect));

    /// <summary>The numbers of one step, such as a scan, and of one subject in it.</summary>
    public Draws At(long step, ulong subject = 0) => new(Draws.Mix(Draws.Mix(key + ((ulong)step * Draws.Gamma)) ^ subject));

    /// <summary>FNV-1a, since <see cref="string.GetHashCode()"/> differs from one process to the next.</summary>
    public static ulong Hash(string text)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (char letter in text)
            hash = (hash ^ letter) * 0x100000001B3;
        return Draws.Mix(hash);
    }
}
