using Fusim.Fusion.Imaging;

namespace Fusim.Fusion.Lifecycle;

internal partial struct TrackRecord
{
    public ShapeMemory Shape;

    /// <summary>The log-odds, from the detectors' own scores, that it is what they say.</summary>
    public float Credence;

    /// <summary>Whether <see cref="Credence"/> holds it back now, and whether it has ever let it through.</summary>
    public bool Doubted, Believed;
}
