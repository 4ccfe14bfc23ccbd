using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Sensing;

namespace Fusim.Studies.Fitting;

/// <summary>What a perfect sensor would report of one object.</summary>
/// <param name="Id">The object's.</param>
/// <param name="Values">NaN for a value that needs a velocity which the truth lacks.</param>
/// <param name="Rates">The change in a second of the values of its centre.</param>
/// <param name="Box">Its footprint in the sensor's frame.</param>
/// <param name="Visibility">Hidden if another true box stands before it. Out of view, too, if the truth excuses a miss of it.</param>
internal readonly record struct IdealDetection(string Id, Detection Values, Detection Rates, Footprint Box, Visibility Visibility)
{
    public double Range => Box.Centre.Length;

    /// <summary>The velocity of its centre relative to the sensor, along the sensor's axes.</summary>
    public Vec Velocity { get; init; }

    public double YawRate { get; init; }

    /// <summary>For a sensor that reports an outline: the mean number of returns after the first, at one return for each metre.</summary>
    public double Strength { get; init; }

    /// <summary>
    /// Added to the sigmas of the first two values if the object is partly occluded or cut off by the image's edge, where detectors differ
    /// in what they report.
    /// </summary>
    public Vec ExtraSigma { get; init; }

    /// <summary>The velocity of a point that moves with it.</summary>
    public Vec VelocityAt(Vec point) => Velocity + ((point - Box.Centre).Left * YawRate);
}
