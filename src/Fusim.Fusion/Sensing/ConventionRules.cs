using static Fusim.Fusion.Require;

namespace Fusim.Fusion.Sensing;

/// <summary>The checks of a sensor's convention and lens. A key that could have no effect on its sensor is refused.</summary>
internal static class ConventionRules
{
    /// <param name="convention">What to check.</param>
    /// <param name="sensor">Whose it is.</param>
    /// <param name="prefix">What an error's path starts with.</param>
    public static void Check(SensorConvention convention, Sensor sensor, string prefix)
    {
        string[] names = ValueNames.Of(sensor);
        CheckValues(convention.Scale, $"{prefix}scale", names, -1e4, 1e4);
        CheckValues(convention.Offset, $"{prefix}offset", names, -1e4, 1e4);
        That(
            convention.Scale?.GetValueOrDefault("range") is not < 0,
            $"{prefix}scale.range",
            "a range cannot be negative; give a positive factor.");
        Defined(convention.Frame, $"{prefix}frame");
        Defined(convention.Velocity, $"{prefix}velocity");
        Within(convention.FoldAt, 0.01, 1000, $"{prefix}foldAt");
        Within(convention.ClockOffset, -60, 60, $"{prefix}clockOffset");
        That(
            convention.Ignore is null || names.IndexOf(convention.Ignore) > 0,
            $"{prefix}ignore",
            $"that value cannot be ignored; name one of: {string.Join(", ", names.Skip(1))}.");

        void Only(bool given, string key, params SensorType[] types) => That(
            !given || types.Contains(sensor.Type),
            prefix + key,
            $"this type of sensor has nothing for it to act on; it is for {string.Join(", ", types).ToLowerInvariant()}.");
        Only(convention.SwapAxes, "swapAxes", SensorType.Lidar, SensorType.Radar, SensorType.Objects);
        Only(convention.Frame != DetectionFrame.Sensor, "frame", SensorType.Lidar, SensorType.Radar, SensorType.Objects);
        Only(convention.Velocity == VelocityMeaning.Ground, "velocity", SensorType.Radar, SensorType.Objects);
        Only(convention.Velocity is VelocityMeaning.Turning or VelocityMeaning.World, "velocity", SensorType.Objects);
        Only(convention.FoldAt is not null, "foldAt", SensorType.Radar);
    }

    public static void Check(Distortion lens, string prefix)
    {
        (string Key, double Value, bool Fits)[] coefficients =
        [
            ("k1", lens.K1, true), ("k2", lens.K2, true), ("k3", lens.K3, true), ("k4", lens.K4, lens.Fisheye),
            ("p1", lens.P1, !lens.Fisheye), ("p2", lens.P2, !lens.Fisheye),
        ];
        foreach (var (key, value, fits) in coefficients)
        {
            Within(value, -100, 100, prefix + key);
            That(fits || value == 0, prefix + key, "a fisheye takes k1 to k4, and any other lens k1 to k3, p1 and p2.");
        }
    }

    public static void CheckValues(IReadOnlyDictionary<string, double>? values, string path, string[] names, double least, double most)
    {
        foreach (var (name, value) in values ?? Enumerable.Empty<KeyValuePair<string, double>>())
        {
            That(names.Contains(name), $"{path}.{name}", $"there is no such value here; the values are: {string.Join(", ", names)}.");
            Within(value, least, most, $"{path}.{name}");
        }
    }
}
