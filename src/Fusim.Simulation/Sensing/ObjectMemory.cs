using System.Runtime.CompilerServices;

namespace Fusim.Simulation.Sensing;

/// <summary>What one sensor remembers of one object from scan to scan.</summary>
internal sealed class ObjectMemory
{
    /// <summary>The time-correlated errors of the last report, in sigmas.</summary>
    public InlineArray4<double> Errors;

    public double ReportedAt { get; set; } = double.NegativeInfinity;

    /// <summary>The id that the sensor's own tracker gave it.</summary>
    public long TrackId { get; set; }

    /// <summary>Reports since it got that id.</summary>
    public int Reports { get; set; }

    public bool InBurst { get; set; }

    public double BurstCheckedAt { get; set; } = double.NegativeInfinity;

    /// <summary>A draw from [0, 1) that is kept over scans. The object is detected while it is below the detection probability.</summary>
    public double DetectionDraw { get; set; }

    public double DetectionDrawCheckedAt { get; set; } = double.NegativeInfinity;

    /// <summary>The same for its multipath ghost in a guard rail.</summary>
    public ObjectMemory Ghost => field ??= new();
}
