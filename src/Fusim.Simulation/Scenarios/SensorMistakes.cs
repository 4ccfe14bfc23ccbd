using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>Ways in which a sensor's data does not mean what the rig says. The rig is told of none of them.</summary>
public sealed record SensorMistakes
{
    /// <summary>When they begin, in seconds.</summary>
    public double Start { get; set; }

    /// <summary>When they end; never if absent.</summary>
    public double? End { get; set; }

    /// <summary>A factor on some values, named as in sigma: -1 for a wrong sign, 3.6 for kilometres an hour.</summary>
    public IReadOnlyDictionary<string, double>? Scale { get; set; }

    /// <summary>What is added to some values after that factor.</summary>
    public IReadOnlyDictionary<string, double>? Offset { get; set; }

    /// <summary>Whether x and y change places. A radar's bearing then counts clockwise from its left.</summary>
    public bool SwapAxes { get; set; }

    /// <summary>The frame that the detections are given in.</summary>
    public DetectionFrame Frame { get; set; }

    /// <summary>What the velocities and range rates mean.</summary>
    public VelocityMeaning Velocity { get; set; }

    /// <summary>A radar's greatest unambiguous range rate, in metres a second. Faster ones fold to within plus or minus this.</summary>
    public double? FoldAt { get; set; }

    /// <summary>Whether it repeats its last list of detections under new stamps.</summary>
    public bool Frozen { get; set; }

    /// <summary>For some values, the share of the detections that lack them.</summary>
    public IReadOnlyDictionary<string, double>? Missing { get; set; }

    /// <summary>The distortion of a camera whose images were not rectified.</summary>
    public Distortion? Lens { get; set; }

    /// <summary>The mistakes that a sensor would make if its rig did not state its convention.</summary>
    internal static SensorMistakes Of(SensorConvention c) =>
        new() { Scale = c.Scale, Offset = c.Offset, SwapAxes = c.SwapAxes, Frame = c.Frame, Velocity = c.Velocity, FoldAt = c.FoldAt };

    /// <summary>The convention that would state them.</summary>
    internal SensorConvention AsConvention() =>
        new() { Scale = Scale, Offset = Offset, SwapAxes = SwapAxes, Frame = Frame, Velocity = Velocity, FoldAt = FoldAt };

    internal bool AreMadeAt(double time) => time >= Start && !(time >= End);
}
