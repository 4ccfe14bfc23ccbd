using Fusim.Simulation.Worlds;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation.Checking;

/// <summary>The checks of how the seed varies the targets.</summary>
internal static class VariationRules
{
    public static void Check(Scenario scenario)
    {
        Inside(scenario.Vary, "vary", Check);
        Each(scenario.Targets, "targets", target => Inside(target.Vary, "vary", Check), target => $"target '{target.Id}'");
        double varied = scenario.Targets.Count(target => (target.Vary ?? scenario.Vary) is not null);
        double pairs = varied * (scenario.Targets.Count + scenario.Obstacles.Count) * Clearance.MomentsIn(scenario.Duration);
        ScenarioRules.AtMost(pairs, ScenarioLimits.VariedPairs, "vary", "tests of whether varied targets keep clear", "vary fewer");
    }

    private static void Check(Variation vary)
    {
        Within(vary.Time, 0, ScenarioLimits.Duration, "time");
        Within(vary.Pace, 0, 0.9, "pace");
        Within(vary.X, 0, 1e4, "x");
        Within(vary.Y, 0, 1e4, "y");
        Within(vary.Size, 0, 0.9, "size");
        Within(vary.Presence, 0, 1, "presence");
        That(
            vary.Classes is null || (vary.Classes.Count > 0 && !vary.Classes.Any(string.IsNullOrWhiteSpace)),
            "classes",
            "name at least one class and no empty one, or leave the key out.");
    }
}
