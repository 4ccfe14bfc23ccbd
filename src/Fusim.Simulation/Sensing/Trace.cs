using System.Runtime.CompilerServices;

namespace Fusim.Simulation.Sensing;

/// <summary>What one sensor remembers of one object from scan to scan.</summary>
internal sealed class Trace
{
    /// <summary>The lasting errors of the last report, in sigmas.</summary>
    public InlineArray4<double> Errors;

    public double ReportedAt { get; set; } = double.NegativeInfinity;

    /// <summary>The id that the sensor's own tracker gave it.</summary>
    public long TrackId { get; set; }

    /// <summary>Reports since it got that id.</summary>
    public int Reports { get; set; }

    public bool InBurst { get; set; }

    public double BurstCheckedAt { get; set; } = double.NegativeInfinity;

    /// <summary>A lasting draw from [0, 1). The object is detected while it is below the detection probability.</summary>
    public double Luck { get; set; }

    public double LuckCheckedAt { get; set; } = double.NegativeInfinity;

    /// <summary>The trace of its image in a guard rail.</summary>
    public Trace Mirror => field ??= new();
}
