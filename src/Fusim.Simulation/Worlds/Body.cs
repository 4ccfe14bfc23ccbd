using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Sensing;

namespace Fusim.Simulation.Worlds;

/// <summary>An object that exists now, in one pass over a run.</summary>
internal sealed class Body(string id, string objectClass, Dimensions size)
{
    /// <summary>In the world frame, at the world's time. A field, so that it is read in place.</summary>
    public Movement Movement;

    private ObjectMemory?[] memories = [];

    public string Id { get; } = id;

    /// <summary>Selects its own random numbers in each stream.</summary>
    public ulong Key { get; } = RandomStream.Hash(id);

    public string Class { get; } = objectClass;

    public Dimensions Size { get; } = size;

    public ObjectShape Shape => field ??= new() { Class = Class, Length = Size.Length, Width = Size.Width, Height = Size.Height };

    /// <summary>What one sensor remembers of it. It is kept here so that it goes when the object does.</summary>
    public ObjectMemory MemoryOf(int sensor)
    {
        if (sensor >= memories.Length)
            Array.Resize(ref memories, sensor + 1);
        return memories[sensor] ??= new();
    }
}
