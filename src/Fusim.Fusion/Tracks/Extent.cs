using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Tracks;

/// <summary>A track as a box. While the bank has extents, they are the estimate, and the lanes only show its centre and velocity.</summary>
internal struct Extent
{
    public BoxEstimate Box;

    /// <summary>The class prior that the estimate's length and width now contain.</summary>
    public (double Mean, double Variance) PriorLength, PriorWidth;

    /// <summary>The class that fits best.</summary>
    public ObjectClass Class;

    /// <summary>When a detection beyond one of its ends last seemed to be part of it.</summary>
    public Timestamp? SeenBeyond;

    /// <summary>The greatest speed that it has surely had, in m/s.</summary>
    public double TopSpeed;

    /// <summary>For how long it has been seen to move; at speed, one moment is enough.</summary>
    public double MovingSeconds;

    /// <summary>The recent mean of the NIS for each measured value, which is above one during a manoeuvre.</summary>
    public double Surprise;

    /// <summary>How long and how far that has been too high.</summary>
    public double Strain;

    /// <summary>Until it has moved: the heading that was guessed, and the prior odds that it stands across that.</summary>
    public double LaidYaw, TurnedShare;

    /// <summary>Whether it has stood since birth and only radars have seen it, so that it is most likely a post.</summary>
    public bool MayBeScenery;

    /// <summary>
    /// Whether the sharpest learnt detector has measured it. Its errors drift, which is allowed for as more process noise.
    /// </summary>
    public bool IsScored;

    public Timestamp Updated;

    /// <summary>Whether its heading has been tied to its velocity, and whether its front is at the back of the box's own axis.</summary>
    public bool IsAligned, IsReversed;

    /// <summary>Moves it on, in one step of at most a quarter of a second.</summary>
    public void Predict(double dt, double noiseScale)
    {
        double drift = !IsScored ? 1 : Class.Walks ? 8 : 2;
        BoxMotion.Predict(ref Box, dt, noiseScale * Math.Clamp(Surprise * Surprise, 1, 25) * drift, Class.Walks, IsScored || (!Class.Walks && !MayBeScenery));
    }
}
