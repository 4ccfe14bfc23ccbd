namespace Fusim.Fusion;

/// <summary>The parts and settings of a tracker. Start from <see cref="Named"/>.</summary>
public sealed record TrackerOptions
{
    /// <summary>The names that <see cref="Named"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } = ["default", "ukf-ctrv", "gnn-kalman", "racing-ekf", "information", "convergence"];

    /// <summary>The named tracker that these options started from.</summary>
    public string Base { get; set; } = "default";

    /// <summary>The gate's size in standard deviations.</summary>
    public double Gate { get; set; } = 4;

    /// <summary>A fresh copy of a named tracker's options.</summary>
    public static TrackerOptions Named(string name) => new() { Base = name };
}
