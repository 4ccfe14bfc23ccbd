using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>Something that a sensor is about to report, before noise.</summary>
/// <param name="Position">In the sensor's frame.</param>
/// <param name="Velocity">Over ground less the sensor's own, along the sensor's axes.</param>
/// <param name="Key">Selects its random numbers.</param>
/// <param name="Body">The object; null if there is none there.</param>
/// <param name="Memory">Null for clutter that lasts a single scan, and where the sensor needs no memory.</param>
internal readonly record struct Echo(Vec Position, Vec Velocity, ulong Key, Body? Body = null, ObjectMemory? Memory = null)
{
    /// <summary>The exact box round the part in sight, on the ground or in the image, for a sensor that draws one.</summary>
    public ObjectShape? Seen { get; init; }

    public double RangeRate => Velocity.Dot(Position.Unit);
}
