using Fusim.Fusion.Association;

namespace Fusim.Fusion.Lifecycle;

// What the optional parts of the published methods remember of a track.
internal partial struct TrackRecord
{
    /// <summary>The counter rule: how many more misses it survives.</summary>
    public short Counter;

    /// <summary>The index of its level of process noise, and how many updates in a row have been calm at that level.</summary>
    public byte NoiseLevel, CalmUpdates;

    /// <summary>Its agility without that level.</summary>
    public float PlainAgility;

    /// <summary>The sensors' own tracks that it is paired with.</summary>
    public Pairings Pairings;
}
