using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Estimation;

/// <summary>About half a second of one sensor's scans of one object.</summary>
internal struct Window
{
    /// <summary>When it ended, in seconds since the first scan.</summary>
    public double Time;

    /// <summary>Where the object lay in the sensor's frame. The bearing is NaN until it is needed.</summary>
    public float X, Y, Bearing, Range;

    /// <summary>Up to 1 if the sensor lost the object while others saw it, and down to -1 if it saw it.</summary>
    public float Loss;

    /// <summary>Below 1 if the object may be hidden or may not be real.</summary>
    public float Trust;

    /// <summary>Tells the objects apart.</summary>
    public int Object;

    /// <summary>A bit for each other sensor that saw it.</summary>
    public ulong SeenBy;
}

/// <summary>An object that a sensor has lost for a whole window.</summary>
/// <param name="Track">Its track's id.</param>
/// <param name="X">Where it lay in the sensor's frame at the end.</param>
/// <param name="Y">Where it lay in the sensor's frame at the end.</param>
/// <param name="Seconds">How long the window took.</param>
/// <param name="Occluded">Whether it may be occluded.</param>
internal readonly record struct LostObject(long Track, float X, float Y, float Seconds, bool Occluded);

/// <summary>What one scan adds to the case for or against the sensors.</summary>
internal sealed class ScanEvidence
{
    /// <summary>Seconds since the first scan.</summary>
    public double Now { get; set; }

    /// <summary>The scanning sensor's windows that it closed.</summary>
    public Buffer<Window> Windows { get; } = new(32);

    public Buffer<LostObject> Lost { get; } = new(32);

    /// <summary>Tracks of any one sensor that have vanished in plain view, or that the sensors of a set have long denied.</summary>
    public Buffer<(int Sensor, ulong DeniedBy, double Weight)> Ghosts { get; } = new(64);

    /// <summary>One of its unassociated detections, in the sensor's frame.</summary>
    public (double X, double Y)? Clutter { get; set; }
}

/// <summary>What the health checks conclude of one sensor.</summary>
internal struct Verdict
{
    public BlindRegion? Blind;

    public bool IsNoisy, HasGhosts;

    /// <summary>Whether its word alone is no longer enough to accuse another sensor.</summary>
    public bool MayHaveGhosts;

    public bool IsMisaligned;

    /// <summary>A camera's error of pitch that has lasted, in radians.</summary>
    public double Tilt;
}
