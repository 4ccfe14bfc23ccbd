using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Tracks;

/// <summary>
/// A track's pairings with the own tracks of up to eight sensors. A key holds the sensor and the low bits of its id; 0 is none.
/// </summary>
[InlineArray(Slots)]
internal struct Pairings
{
    private const int Slots = 8, IdBits = 25;

    private uint key;

    public static uint Key(int sensor, long? id) => id is { } known ? (uint)(sensor + 1) << IdBits | (uint)known & ((1 << IdBits) - 1) : 0;

    public readonly uint KeyOf(int sensor) => SlotOf(sensor) is >= 0 and var slot ? this[slot] : 0;

    /// <summary>A ninth sensor takes another's place, whose pairing is then found afresh.</summary>
    public void Set(int sensor, uint pairing)
    {
        int slot = SlotOf(sensor);
        if (slot < 0 && pairing == 0)
            return;
        slot = slot < 0 ? ((ReadOnlySpan<uint>)this).IndexOf(0u) : slot;
        this[slot < 0 ? sensor % Slots : slot] = pairing;
    }

    private readonly int SlotOf(int sensor)
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            if (this[slot] >> IdBits == sensor + 1)
                return slot;
        }

        return -1;
    }
}
