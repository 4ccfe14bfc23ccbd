using System.Numerics;

namespace Fusim.Fusion.Estimation;

/// <summary>Which sensors have seen the same objects, and so can speak for each other.</summary>
internal sealed class Agreement(int sensors)
{
    private readonly ulong[] partners = new ulong[sensors];

    public void Note(int sensor, ulong vouched) => partners[sensor] |= vouched & ~(1ul << sensor);

    public bool HasPartner(int sensor) => partners[sensor] != 0;

    /// <summary>The accuser, if there is only one and no third sensor has ever borne it out; else -1.</summary>
    public int Rival(int accused, ulong accusers)
    {
        int first = BitOperations.TrailingZeroCount(accusers);
        return BitOperations.PopCount(accusers) == 1 && (partners[first] & ~(1ul << accused)) == 0 ? first : -1;
    }
}
