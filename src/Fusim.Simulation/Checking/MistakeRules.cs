using Fusim.Fusion;
using Fusim.Fusion.Sensing;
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
        ConventionRules.Check(mistakes.AsConvention(), sensor, "");
        ConventionRules.CheckValues(mistakes.Missing, "missing", ValueNames.Of(sensor), 0, 1);
        That(
            mistakes.Missing?.Keys.Any(name => name is "x" or "y" or "range" or "u") != true,
            "missing",
            "no tracker can use a detection without x, y, range or u; lower detectionProbability instead.");
        That(mistakes.Lens is null || sensor.Type == SensorType.Camera, "lens", "only a camera has a lens; leave it out.");
        if (mistakes.Lens is { } lens)
            ConventionRules.Check(lens, "lens.");
    }

    public static void Check(EgoMistakes mistakes, Odometry odometry)
    {
        SensorRules.CheckSpan(mistakes.Start, 0, mistakes.End);
        ConventionRules.CheckValues(mistakes.Scale, "scale", odometry.Pose ? EgoMistakeInjector.Values : ["speed", "yawRate"], -1e4, 1e4);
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
}
