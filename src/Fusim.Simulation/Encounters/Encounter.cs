using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>The first moment at which an object is as near to the ego as it ever comes.</summary>
internal sealed record Encounter
{
    public Timestamp Time { get; set; }

    /// <summary>Metres between the two boxes; 0 is contact.</summary>
    public double Gap { get; set; }

    /// <summary>The object's velocity along the ego's heading, in metres a second.</summary>
    public double SpeedAlong { get; set; }

    /// <inheritdoc cref="RelativeBox.InLine"/>
    public int InLine { get; set; }
}

/// <summary>What scoring needs of a simulated run besides its truth, which lacks the objects that are out of view.</summary>
internal sealed record SceneFacts
{
    /// <summary>Null for a rig that stands still.</summary>
    public EgoBox? EgoBox { get; init; }

    /// <inheritdoc cref="Scenario.Region"/>
    public double? Region { get; init; }

    /// <summary>By id. They are found when they are first asked for.</summary>
    public Lazy<IReadOnlyDictionary<string, Encounter>>? Encounters { get; init; }

    /// <summary>The ego without odometry errors; null where the recorded ego has none.</summary>
    public IEnumerable<EgoState>? TrueEgo { get; init; }
}
