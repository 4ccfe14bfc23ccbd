using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Fusim.Fusion.Estimation;

/// <summary>A detection as a place in the world, as if the sensor were mounted as the rig says.</summary>
internal struct Sighting
{
    /// <summary>The number of the scan among all that were observed; zero for none.</summary>
    public long Scan;

    public double Time, X, Y;

    public Symmetric2 Covariance;
}

/// <summary>One sensor's latest sightings of one object. Older ones are kept only for rigs whose scans come out of order.</summary>
internal struct Sightings
{
    private const int Depth = 6;

    private int newest;
    private Ring ring;

    [UnscopedRef]
    public ref Sighting Next(bool keepsOlder)
    {
        newest = keepsOlder ? (newest + 1) % Depth : 0;
        return ref ring[newest];
    }

    [UnscopedRef]
    public readonly ref readonly Sighting Nearest(double time, bool keepsOlder)
    {
        int nearest = newest;
        for (int i = 0; keepsOlder && i < Depth; i++)
            nearest = ring[i].Scan != 0 && Math.Abs(ring[i].Time - time) < Math.Abs(ring[nearest].Time - time) ? i : nearest;
        return ref ring[nearest];
    }

    /// <summary>The number of the scan that last added one.</summary>
    public readonly long LastScan => ring[newest].Scan;

    [InlineArray(Depth)]
    private struct Ring
    {
        private Sighting sighting;
    }
}
