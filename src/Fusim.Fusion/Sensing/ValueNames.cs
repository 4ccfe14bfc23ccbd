namespace Fusim.Fusion.Sensing;

/// <summary>What a rig calls each sensor's values.</summary>
internal static class ValueNames
{
    /// <summary>In the order of a detection's; none for a custom sensor.</summary>
    public static string[] Of(Sensor sensor) => sensor.Type switch
    {
        SensorType.Lidar => ["x", "y"],
        SensorType.Radar => ["range", "bearing", "rangeRate"],
        SensorType.Camera => ["u", "v"],
        SensorType.Objects => ["x", "y", "vx", "vy"],
        _ => [],
    };
}
