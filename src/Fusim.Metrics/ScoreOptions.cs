using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics;

/// <summary>The part of an object that a track's distance is measured to.</summary>
public enum MatchTo
{
    /// <summary>Its centre.</summary>
    Centre,

    /// <summary>The nearest point of its box, which is no distance at all for a track inside it.</summary>
    Outline,
}

/// <summary>What scoring takes besides truth and tracks.</summary>
public sealed record ScoreOptions
{
    /// <summary>Metres from which a track no longer matches an object.</summary>
    public double Cutoff { get; set; } = 2;

    /// <summary>What that distance is measured to. The errors of position are those of the centre either way.</summary>
    public MatchTo Match { get; set; }

    /// <summary>The ego's states in order of time. Without any, longitudinal and lateral errors are along the world's x and y.</summary>
    public IEnumerable<EgoState> Ego { get; set; } = [];

    /// <summary>The ego's box, for the safety figures. If absent it is <see cref="EgoBox.Car"/>; without an ego there are none.</summary>
    public EgoBox? EgoBox { get; set; }

    /// <summary>Metres. Only the objects and tracks this near to the ego are scored; all if absent.</summary>
    public double? Region { get; set; }

    /// <summary>What the simulator knows besides the truth.</summary>
    internal SceneFacts? Facts { get; set; }

    internal ScoreExtras Extras { get; set; } = ScoreExtras.All;

    /// <summary>The faults that the sensors really had: empty if they were healthy, null if that is not known.</summary>
    public IReadOnlyList<InjectedFault>? InjectedFaults { get; set; }

    /// <summary>What the tracker made of its sensors, to compare with <see cref="InjectedFaults"/>.</summary>
    public HealthReport? Health { get; set; }
}
