namespace Fusim.Fusion.Sensing;

/// <summary>What the stages take a sensor to be like. It starts from the rig, and only the estimation stage changes it.</summary>
internal sealed class SensorEstimate(Sensor stated, PerValue<double> statedVariances)
{
    /// <summary>The variance of each measured value.</summary>
    public PerValue<double> Variances = statedVariances;

    /// <summary>The variance of the reported point about the tracked one, in m² as the first two values see it.</summary>
    public (double First, double Second) ReferenceError;

    public double DetectionProbability = stated.DetectionProbability ?? 0.8;

    public double ClutterPerScan = stated.ClutterPerScan ?? 1;

    /// <summary>Whether it returns from posts, rails and bridges too.</summary>
    public bool SeesScenery = stated is { Type: SensorType.Radar, ReferencePoint: ReferencePoint.Outline };

    /// <summary>Whether it is a learnt detector of whole boxes, and whether another such sensor places them far better.</summary>
    public bool GivesScoredBoxes, HasSharperRival;

    /// <summary>The part of an object that it reports; null while that is not known.</summary>
    public ReferencePoint? Point = stated.ReferencePoint;

    /// <summary>What is added to the stated mount, in the ego frame.</summary>
    public Offset MountCorrection;

    /// <summary>Multiplies the variances of a sensor whose mount is known to be wrong and is not corrected.</summary>
    public double NoiseInflation = 1;

    /// <summary>The sigma of a radial distortion k₁ that a camera may have beyond its convention.</summary>
    public double DistortionSigma;

    /// <summary>Seconds that its stamps are ahead, beyond its convention's offset.</summary>
    public double ClockCorrection;

    /// <summary>Counts the changes of its convention that spoil the tracks which it alone has made.</summary>
    public int Revision;

    /// <summary>Whether its velocities are left out for now, since they have begun to disagree.</summary>
    public bool WithholdsVelocities;

    /// <summary>Whether it reports objects that are not there.</summary>
    public bool HasGhosts;

    /// <summary>Where it is known to see nothing.</summary>
    public BlindRegion? Blind;

    public bool IsSharpestDetector => GivesScoredBoxes && !HasSharperRival;
}

/// <summary>All beyond a range in metres, and a sector that runs counter-clockwise between two bearings in radians.</summary>
internal readonly record struct BlindRegion(double Beyond = double.PositiveInfinity, double From = 0, double To = 0)
{
    public bool Contains(double x, double y) =>
        x * x + y * y >= Beyond * Beyond || (To > From && Math.Abs(Wrap(Math.Atan2(y, x) - (From + To) / 2)) <= (To - From) / 2);
}
