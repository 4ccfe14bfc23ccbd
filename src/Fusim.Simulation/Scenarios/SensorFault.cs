using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>A fault to inject. Each kind reads only its own sizes, and has defaults for them.</summary>
public sealed record SensorFault
{
    /// <summary>What goes wrong.</summary>
    public required FaultKind Kind { get; set; }

    /// <summary>When it begins, in seconds.</summary>
    public double Start { get; set; }

    /// <summary>Seconds in which it grows to its full size; sudden if 0.</summary>
    public double Ramp { get; set; }

    /// <summary>When the sensor recovers; never if absent.</summary>
    public double? End { get; set; }

    /// <summary>
    /// Silent: the share of scans lost. Blind, blocked and range-loss: the share of the affected objects missed. 1 by default.
    /// </summary>
    public double? Share { get; set; }

    /// <summary>Blocked: the sector's right edge, in degrees in the sensor's frame; -15 by default.</summary>
    public double? FromDeg { get; set; }

    /// <summary>Blocked: the sector's left edge; 15 by default.</summary>
    public double? ToDeg { get; set; }

    /// <summary>Range-loss: the metres that it still sees; 30% of its range by default.</summary>
    public double? Range { get; set; }

    /// <summary>Misaligned: metres forward.</summary>
    public double? X { get; set; }

    /// <summary>Misaligned: metres to the left.</summary>
    public double? Y { get; set; }

    /// <summary>Misaligned: degrees counter-clockwise; 3 if no other size is given.</summary>
    public double? YawDeg { get; set; }

    /// <summary>Misaligned: degrees down.</summary>
    public double? PitchDeg { get; set; }

    /// <summary>Noisy: the factor on the sigmas; 4 by default.</summary>
    public double? Factor { get; set; }

    /// <summary>Ghosts: how many there are at a time; 6 by default.</summary>
    public int? Count { get; set; }

    /// <summary>Ghosts: seconds that each lasts; 1 by default, and a single scan if 0.</summary>
    public double? Lifetime { get; set; }

    /// <summary>Late: seconds added to the latency; 0.3 by default.</summary>
    public double? Delay { get; set; }
}
