using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics;

/// <summary>What scoring takes besides truth and tracks.</summary>
public sealed record ScoreOptions
{
    /// <summary>Metres from which a track no longer matches an object.</summary>
    public double Cutoff { get; set; } = 2;

    /// <summary>The ego's states in order of time. Without any, longitudinal and lateral errors are along the world's x and y.</summary>
    public IEnumerable<EgoState> Ego { get; set; } = [];

    /// <summary>The faults that the sensors really had: empty if they were healthy, null if that is not known.</summary>
    public IReadOnlyList<InjectedFault>? InjectedFaults { get; set; }

    /// <summary>What the tracker made of its sensors, to compare with <see cref="InjectedFaults"/>.</summary>
    public HealthReport? Health { get; set; }
}
