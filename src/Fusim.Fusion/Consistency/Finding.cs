using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Consistency;

/// <summary>That a sensor's data is better read by another convention.</summary>
/// <param name="Sensor">Its index.</param>
/// <param name="Convention">The whole of the new one.</param>
internal readonly record struct Finding(int Sensor, Convention Convention)
{
    /// <summary>False if it only refines a figure of the convention in use.</summary>
    public bool IsNew { get; init; } = true;

    /// <summary>A bit for each sensor that it disagreed with; none if it disagreed with itself.</summary>
    public ulong Witnesses { get; init; }

    /// <summary>Another sensor whose mistake would explain the evidence as well, or -1.</summary>
    public int Rival { get; init; } = -1;
}
