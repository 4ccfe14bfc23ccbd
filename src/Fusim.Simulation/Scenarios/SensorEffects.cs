namespace Fusim.Simulation;

/// <summary>Multiplies the sigmas by (1 + range x distance / 100 m) (1 + edge x (azimuth / half the width of view)²).</summary>
public sealed record NoiseGrowth
{
    /// <summary>The share of the sigmas added for each 100 m.</summary>
    public double Range { get; set; }

    /// <summary>The share added at the edge of view.</summary>
    public double Edge { get; set; }
}

/// <summary>Bounds, in metres, of an evenly drawn shift of the reported point.</summary>
public sealed record PointError
{
    /// <summary>The least and the greatest shift along the sensor's x.</summary>
    public IReadOnlyList<double> Longitudinal { get; set; } = [0, 0];

    /// <summary>The least and the greatest shift along the sensor's y.</summary>
    public IReadOnlyList<double> Lateral { get; set; } = [0, 0];
}

/// <summary>How a sensor describes an object's extent.</summary>
public enum OutlineKind
{
    /// <summary>Not at all.</summary>
    None,

    /// <summary>By heading, length, width and height.</summary>
    Box,

    /// <summary>By its nearest, leftmost and rightmost points; the nearest is the detection's own.</summary>
    ThreePoints,

    /// <summary>By a camera's box round the part in sight; the detection's pixel is the middle of its bottom edge.</summary>
    ImageBox,
}

/// <summary>What a sensor reports of an object besides its place.</summary>
public sealed record ShapeOutput
{
    /// <summary>Whether it names the class.</summary>
    public bool Class { get; set; }

    /// <summary>The share of the time in which it takes an object for one of a similar class, in periods of a second.</summary>
    public double WrongClassProbability { get; set; }

    /// <summary>How it describes the extent.</summary>
    public OutlineKind Outline { get; set; }

    /// <summary>The noise of a box's sizes, as a share of each.</summary>
    public double SizeSigma { get; set; }

    /// <summary>The noise of a box's heading, in radians.</summary>
    public double YawSigma { get; set; }

    /// <summary>The chance that a box's heading is backwards.</summary>
    public double FlipProbability { get; set; }
}

/// <summary>One point of a curve of detection probability.</summary>
public sealed record DetectionAtRange
{
    /// <summary>Metres.</summary>
    public required double Range { get; set; }

    /// <summary>From 0 to 1.</summary>
    public required double Probability { get; set; }
}

/// <summary>Each object is lost and found again at random, independently of the others.</summary>
public sealed record Bursts
{
    /// <summary>The mean seconds for which it is lost.</summary>
    public double MeanDuration { get; set; } = 0.5;

    /// <summary>The mean seconds from the end of one loss to the next.</summary>
    public double MeanInterval { get; set; } = 5;
}

/// <summary>Two objects are told apart if they differ by at least one of these.</summary>
public sealed record Resolution
{
    /// <summary>Metres.</summary>
    public double Range { get; set; } = 2;

    /// <summary>Degrees.</summary>
    public double BearingDeg { get; set; } = 4;

    /// <summary>Metres a second.</summary>
    public double RangeRate { get; set; } = 1;
}

/// <summary>A true mount minus the stated one: constant, sudden (with a start) or drifting (with a ramp).</summary>
public sealed record Misalignment
{
    /// <summary>Metres forward.</summary>
    public double X { get; set; }

    /// <summary>Metres to the left.</summary>
    public double Y { get; set; }

    /// <summary>Metres up.</summary>
    public double Z { get; set; }

    /// <summary>Degrees counter-clockwise.</summary>
    public double YawDeg { get; set; }

    /// <summary>Degrees down.</summary>
    public double PitchDeg { get; set; }

    /// <summary>Degrees about a camera's axis; positive lowers its right side.</summary>
    public double RollDeg { get; set; }

    /// <summary>When it begins, in seconds.</summary>
    public double Start { get; set; }

    /// <summary>Seconds in which it grows to its full size.</summary>
    public double Ramp { get; set; }
}

/// <summary>A span in which a sensor sends nothing.</summary>
public sealed record Outage
{
    /// <summary>Seconds.</summary>
    public required double Start { get; set; }

    /// <summary>Seconds; never if absent.</summary>
    public double? End { get; set; }
}

/// <summary>How far a random effect carries over from scan to scan: its correlation after t seconds is share x e^(-t / time).</summary>
public sealed record Persistence
{
    /// <summary>Seconds in which the correlation falls to 1/e of its first value.</summary>
    public required double Time { get; set; }

    /// <summary>The part of the effect that lasts, from 0 to 1. The rest is new in each scan.</summary>
    public double Share { get; set; } = 1;
}
