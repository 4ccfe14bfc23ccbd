namespace Fusim.Fusion.Health;

/// <summary>About half a second of one sensor's scans of one object.</summary>
internal struct Spell
{
    /// <summary>When it ended, in seconds since the first scan.</summary>
    public double Time;

    /// <summary>Where the object lay in the sensor's frame. The bearing is NaN until it is needed.</summary>
    public float X, Y, Bearing, Range;

    /// <summary>Up to 1 if the sensor lost the object while others saw it, and down to -1 if it saw it.</summary>
    public float Loss;

    /// <summary>Below 1 if the object may be hidden or may not be real.</summary>
    public float Trust;

    /// <summary>Tells the objects apart.</summary>
    public int Object;

    /// <summary>A bit for each other sensor that saw it.</summary>
    public ulong SeenBy;
}

/// <summary>One sensor's latest spells.</summary>
internal sealed class SpellLog
{
    private const int Capacity = 512;

    private readonly Spell[] ring = new Spell[Capacity];
    private int next;

    public int Count { get; private set; }

    public void Add(in Spell spell)
    {
        ring[next] = spell;
        (next, Count) = ((next + 1) % Capacity, Math.Min(Count + 1, Capacity));
    }

    public void Clear() => Count = 0;

    /// <summary>The newest spell is number 0.</summary>
    public ref readonly Spell Back(int age)
    {
        ref Spell spell = ref ring[(next - 1 - age) & (Capacity - 1)];
        if (float.IsNaN(spell.Bearing))
            (spell.Bearing, spell.Range) = (MathF.Atan2(spell.Y, spell.X), MathF.Sqrt(spell.X * spell.X + spell.Y * spell.Y));
        return ref spell;
    }
}
