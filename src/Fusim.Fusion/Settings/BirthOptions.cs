namespace Fusim.Fusion;

/// <summary>What is assumed of a new track's velocity, before any range rate.</summary>
public sealed record BirthOptions
{
    /// <summary>Its standard deviation in any direction, in m/s. Along the ego's heading it is at least 0.8 of the ego's speed.</summary>
    public double SpeedSigma { get; set; } = 12;

    /// <summary>Its mean, as a share of the ego's velocity.</summary>
    public double EgoSpeedShare { get; set; } = 0.3;

    /// <summary>Its standard deviation across a fast ego's road, in m/s, in the IMM's modes that follow the road.</summary>
    public double RoadSigma { get; set; } = 0.5;

    internal void Check()
    {
        Require.Within(SpeedSigma, 0.01, 1000, "birth.speedSigma");
        Require.Within(EgoSpeedShare, -2, 2, "birth.egoSpeedShare");
        Require.Within(RoadSigma, 0.01, 1000, "birth.roadSigma");
    }
}
