namespace Fusim.Simulation;

/// <summary>Where a target is to touch the ego's front. Its path is delayed or brought forward to suit, whatever the speeds.</summary>
public sealed record Meeting
{
    /// <summary>The point of the front that the target's centre is before: 0 is the right corner, 0.5 the middle and 1 the left.</summary>
    public double Front { get; set; } = 0.5;

    /// <summary>When they meet. If given, the path keeps its timing and is moved instead, which suits one along the ego's own.</summary>
    public double? Time { get; set; }
}

/// <summary>The middle of the ego's box, in the ego's frame.</summary>
public sealed record BoxCentre
{
    /// <summary>Metres forward.</summary>
    public double X { get; set; }

    /// <summary>Metres to the left.</summary>
    public double Y { get; set; }
}
