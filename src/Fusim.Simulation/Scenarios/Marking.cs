namespace Fusim.Simulation;

/// <summary>What a line on the ground is.</summary>
public enum MarkingKind
{
    /// <summary>An unbroken painted line.</summary>
    Solid,

    /// <summary>A dashed painted line.</summary>
    Broken,

    /// <summary>The edge of the carriageway, or a kerb.</summary>
    Edge,
}

/// <summary>A line on the ground, which the replay draws. No sensor sees it, and nobody follows it.</summary>
public sealed record Marking
{
    /// <summary>How it is drawn.</summary>
    public MarkingKind Kind { get; set; }

    /// <summary>The x of each of its points, in metres.</summary>
    public required IReadOnlyList<double> X { get; set; }

    /// <summary>The y of each of its points, in metres.</summary>
    public required IReadOnlyList<double> Y { get; set; }
}
