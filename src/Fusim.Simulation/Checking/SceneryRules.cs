using Fusim.Fusion;
using Fusim.Simulation.Sensing;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation.Checking;

/// <summary>The checks of the scenery that radars return from.</summary>
internal static class SceneryRules
{
    public static void Check(Scenario scenario, bool hasRoad)
    {
        Each(Present(scenario.Scenery, "scenery"), "scenery", reflector => Check(reflector, hasRoad));
        foreach (var sensor in scenario.Sensors)
        {
            double places = PlacesInReach(scenario, sensor);
            ScenarioRules.AtMost(places, ScenarioLimits.Clutter, "scenery", "posts and returns within a radar's reach", "use fewer");
        }
    }

    /// <summary>How many places of the scenery a scan of this sensor has to look at.</summary>
    public static double PlacesInReach(Scenario scenario, ScenarioSensor sensor)
    {
        static double Places(Reflector reflector) => reflector.IsUnbroken
            ? 1 + (reflector.Length * (reflector.ReturnsPerMetre ?? SceneryEchoes.DefaultReturnsPerMetre))
            : reflector.Posts;
        double Copies(Reflector reflector) => 1 + (2 * (SceneryEchoes.ReachOf(sensor) + reflector.Length) / reflector.Every ?? 0);

        return sensor.Type == SensorType.Radar ? scenario.Scenery.Sum(reflector => Places(reflector) * Copies(reflector)) : 0;
    }

    private static void Check(Reflector reflector, bool hasRoad)
    {
        Around(reflector.X, ScenarioLimits.Coordinate, "x");
        Around(reflector.Y, ScenarioLimits.Coordinate, "y");
        Within(reflector.Z, 0, 1000, "z");
        Within(reflector.Length, 0, 1e5, "length");
        Around(reflector.YawDeg, 360, "yawDeg");
        Within(reflector.Spacing, 0.1, 1e5, "spacing");
        Within(reflector.Probability, 0, 1, "probability");
        Within(reflector.ReturnsPerMetre, 0, 20, "returnsPerMetre");
        Within(reflector.Every, 0.1, ScenarioLimits.Coordinate, "every");
        That(hasRoad || !reflector.OnRoad, "onRoad", "the scenario has no road; add one, or leave this key out.");
        That(reflector.OnRoad || reflector.Every is null, "every", "it repeats along the road; set onRoad, or use length and spacing.");
        That(reflector.Length > 0 || reflector.Spacing is null, "spacing", "a row of posts needs a length; give one, or use every.");
        That(!reflector.IsUnbroken || reflector.Probability is null, "probability", "an unbroken line has no posts; use returnsPerMetre.");
        That(reflector.IsUnbroken || reflector.ReturnsPerMetre is null, "returnsPerMetre", "it is for an unbroken line; use probability.");
    }
}
