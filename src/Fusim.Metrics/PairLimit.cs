using Fusim.Fusion;

namespace Fusim.Metrics;

/// <summary>
/// Bounds the work of matching, which grows with the pairs that could match. Real objects take up room, so each has few
/// neighbours. In a point cloud that was given by mistake, every point is near to every other.
/// </summary>
internal static class PairLimit
{
    // This allows 2,000 people at two to the square metre, or 400 boxes on one spot. The time grows with the cube of the latter.
    private const int Allowance = 160_000, ForEach = 16;

    // While a list grows, it needs three times its size. A pairing has an entry in a dictionary and in several arrays.
    private const long BytesOfPair = 3 * 24, BytesOfPairing = 120;

    /// <summary>The most pairs in one frame, of so many objects and tracks together.</summary>
    public static int InFrame(int members) => Allowance + (ForEach * members);

    public static SettingException TooDense(int objects, int others, string cure) => new(
        "objects",
        $"a frame of {objects} true and {others} reported objects has over {InFrame(objects + others)} pairs that are near enough to "
        + $"match, the limit. A point cloud must be clustered into objects first. {cure}".TrimEnd());

    /// <summary>HOTA keeps every frame's pairs to the end, so a long and crowded sequence is refused before it fills the memory.</summary>
    public static void RequireRoom(long pairs, long pairings)
    {
        long needed = (pairs * BytesOfPair) + (pairings * BytesOfPairing);
        if (needed > 64 << 20 && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var available && needed > available)
        {
            throw new SettingException(
                "objects",
                $"the frames have more pairs that are near enough to match than fit in the {available >> 20} MB of memory. "
                + "Score a shorter part, or give a smaller cutoff. A point cloud must be clustered into objects first.");
        }
    }
}
