using Fusim.Fusion;
using Fusim.Simulation.Passes;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation.Checking;

/// <summary>The checks of the mistakes to inject. One that could have no effect on its sensor is refused.</summary>
internal static class MistakeRules
{
    public static void Check(SensorMistakes mistakes, ScenarioSensor sensor)
    {
        SensorRules.CheckSpan(mistakes.Start, 0, mistakes.End);
        string[] names = SigmaKeys.Own(sensor);
        CheckValues(mistakes.Scale, "scale", names, -1e4, 1e4);
        CheckValues(mistakes.Offset, "offset", names, -1e4, 1e4);
        CheckValues(mistakes.Missing, "missing", names, 0, 1);
        That(
            mistakes.Missing?.Keys.Any(name => name is "x" or "y" or "range" or "u") != true,
            "missing",
            "no tracker can use a detection without x, y, range or u; lower detectionProbability instead.");
        That(mistakes.Scale?.GetValueOrDefault("range") is not < 0, "scale.range", "a range cannot be negative; give a positive factor.");
        Defined(mistakes.Frame, "frame");
        Defined(mistakes.Velocity, "velocity");
        Within(mistakes.FoldAt, 0.01, ScenarioLimits.Speed, "foldAt");

        void Only(bool given, string key, params SensorType[] types) => That(
            !given || types.Contains(sensor.Type),
            key,
            $"this type of sensor cannot make that mistake; it is for {string.Join(", ", types).ToLowerInvariant()}.");

        Only(mistakes.SwapAxes, "swapAxes", SensorType.Lidar, SensorType.Radar, SensorType.Objects);
        Only(mistakes.Frame != DetectionFrame.Sensor, "frame", SensorType.Lidar, SensorType.Radar, SensorType.Objects);
        Only(mistakes.Velocity == VelocityMeaning.Ground, "velocity", SensorType.Radar, SensorType.Objects);
        Only(mistakes.Velocity == VelocityMeaning.Turning, "velocity", SensorType.Objects);
        Only(mistakes.FoldAt is not null, "foldAt", SensorType.Radar);
        Only(mistakes.Lens is not null, "lens", SensorType.Camera);
        Inside(mistakes.Lens, "lens", CheckLens);
    }

    public static void Check(EgoMistakes mistakes, Odometry odometry)
    {
        SensorRules.CheckSpan(mistakes.Start, 0, mistakes.End);
        CheckValues(mistakes.Scale, "scale", odometry.Pose ? EgoMistakeMaker.Values : ["speed", "yawRate"], -1e4, 1e4);
        Within(mistakes.FixRateHz, 1e-6, odometry.RateHz, "fixRateHz");
        That(odometry.Pose || mistakes.FixRateHz is null, "fixRateHz", "the odometry records no pose to hold; set pose to true.");
        That(odometry.Pose || mistakes.Jump is null, "jump", "the odometry records no pose; set pose to true.");
        Inside(mistakes.Jump, "jump", jump =>
        {
            Around(jump.X, 1e4, "x");
            Around(jump.Y, 1e4, "y");
            Around(jump.YawDeg, 180, "yawDeg");
        });
    }

    private static void CheckValues(IReadOnlyDictionary<string, double>? values, string key, string[] names, double least, double most) =>
        Inside(values, key, given =>
        {
            foreach (var (name, value) in given)
            {
                That(names.Contains(name), name, $"there is no such value here; the values are: {string.Join(", ", names)}.");
                Within(value, least, most, name);
            }
        });

    private static void CheckLens(Lens lens)
    {
        (string Key, double Value, bool Fits)[] coefficients =
        [
            ("k1", lens.K1, true), ("k2", lens.K2, true), ("k3", lens.K3, true), ("k4", lens.K4, lens.Fisheye),
            ("p1", lens.P1, !lens.Fisheye), ("p2", lens.P2, !lens.Fisheye),
        ];
        foreach (var (key, value, fits) in coefficients)
        {
            Around(value, 100, key);
            That(fits || value == 0, key, "a fisheye takes k1 to k4, and any other lens k1 to k3, p1 and p2.");
        }
    }
}
