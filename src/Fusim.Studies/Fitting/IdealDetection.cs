using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Studies.Fitting;

/// <summary>What a perfect sensor would report of one object.</summary>
/// <param name="Id">The object's.</param>
/// <param name="Values">NaN for a value that needs a velocity which the truth lacks.</param>
/// <param name="Rates">The change in a second of the values of its centre.</param>
/// <param name="Box">Its footprint in the sensor's frame.</param>
/// <param name="Visibility">Hidden if another true box stands before it. Out of view, too, if the truth excuses a miss of it.</param>
internal readonly record struct Expected(string Id, Detection Values, Detection Rates, Footprint Box, Visibility Visibility)
{
    public double Range => Box.Centre.Length;

    /// <summary>Of its centre, less the sensor's, along the sensor's axes.</summary>
    public Vec Velocity { get; init; }

    public double YawRate { get; init; }

    /// <summary>For the point outline: its mean number of returns after the first, at one return for each metre.</summary>
    public double Strength { get; init; }

    /// <summary>Sigmas of the first two values where a shadow or the image's edge may move them; detectors differ there.</summary>
    public Vec Doubt { get; init; }

    /// <summary>The velocity of a point that moves with it.</summary>
    public Vec VelocityAt(Vec point) => Velocity + ((point - Box.Centre).Left * YawRate);
}
