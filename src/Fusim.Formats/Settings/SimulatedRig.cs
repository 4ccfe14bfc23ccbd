using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Settings;

/// <summary>A rig that scenarios and studies share: a rig.json in which the simulator's keys are allowed too.</summary>
internal sealed record SimulatedRig
{
    /// <summary>What it is, in a line.</summary>
    public string? Description { get; set; }

    /// <summary>Whether it is a roadside unit, which no ego can carry.</summary>
    public bool Standing { get; set; }

    /// <summary>The sensors, with what only the simulator knows about them.</summary>
    public required IReadOnlyList<ScenarioSensor> Sensors { get; set; }

    /// <summary>How well the ego is said to know its own pose and motion. It becomes the scenario's statedOdometry.</summary>
    public OdometryNoise? Odometry { get; set; }
}
