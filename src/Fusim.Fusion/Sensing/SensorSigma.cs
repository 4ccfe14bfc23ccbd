namespace Fusim.Fusion;

/// <summary>Standard deviations of what a sensor measures. Each sensor type reads its own.</summary>
public sealed record SensorSigma
{
    /// <summary>LiDAR and objects: metres along the sensor's x.</summary>
    public double? X { get; set; }

    /// <summary>LiDAR and objects: metres along the sensor's y.</summary>
    public double? Y { get; set; }

    /// <summary>Objects: metres a second along the sensor's x.</summary>
    public double? Vx { get; set; }

    /// <summary>Objects: metres a second along the sensor's y.</summary>
    public double? Vy { get; set; }

    /// <summary>Radar: metres.</summary>
    public double? Range { get; set; }

    /// <summary>Radar: radians.</summary>
    public double? Bearing { get; set; }

    /// <summary>Radar: metres a second.</summary>
    public double? RangeRate { get; set; }

    /// <summary>Camera: pixels across the image.</summary>
    public double? U { get; set; }

    /// <summary>Camera: pixels down the image.</summary>
    public double? V { get; set; }

    /// <summary>These sigmas, with another's where one is absent.</summary>
    internal SensorSigma Or(SensorSigma other) => new()
    {
        X = X ?? other.X,
        Y = Y ?? other.Y,
        Vx = Vx ?? other.Vx,
        Vy = Vy ?? other.Vy,
        Range = Range ?? other.Range,
        Bearing = Bearing ?? other.Bearing,
        RangeRate = RangeRate ?? other.RangeRate,
        U = U ?? other.U,
        V = V ?? other.V,
    };
}
