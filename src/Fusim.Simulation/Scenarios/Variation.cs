namespace Fusim.Simulation;

/// <summary>How each seed changes a target. Every amount is drawn evenly between minus and plus the one given.</summary>
public sealed record Variation
{
    /// <summary>Seconds by which it is early or late on its path.</summary>
    public double Time { get; set; }

    /// <summary>The share by which it goes along its path faster or slower.</summary>
    public double Pace { get; set; }

    /// <summary>Metres by which its path is moved along x.</summary>
    public double X { get; set; }

    /// <summary>Metres by which its path is moved along y.</summary>
    public double Y { get; set; }

    /// <summary>The share by which its length changes. Width and height change less.</summary>
    public double Size { get; set; }

    /// <summary>Classes of which it takes one, in place of its own. Repeat a class to make it likelier.</summary>
    public IReadOnlyList<string>? Classes { get; set; }

    /// <summary>The chance that it is in a run at all.</summary>
    public double Presence { get; set; } = 1;
}
