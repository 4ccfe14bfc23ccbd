using Fusim.Fusion;
using static Fusim.Fusion.Require;
using static Fusim.Simulation.Checking.Nested;

namespace Fusim.Simulation.Checking;

/// <summary>The checks of the truth's region, the ego's box and the targets' meetings with the ego.</summary>
internal static class ConflictRules
{
    public static void Check(Scenario scenario)
    {
        Positive(scenario.Region, ScenarioLimits.Coordinate, "region");
        Around(scenario.Ego?.Centre?.X, 1000, "ego.centre.x");
        Around(scenario.Ego?.Centre?.Y, 1000, "ego.centre.y");
        Each(scenario.Targets, "targets", target => Inside(target.Meet, "meet", meeting =>
        {
            That(scenario.Ego is { HasPath: true }, "", "there is no ego with a path of its own to meet; give it a start or waypoints.");
            That(meeting.Front is >= -5 and <= 6, "front", "give a share of the ego's width, from 0 at its right corner to 1 at its left.");
            Within(meeting.Time, 0, scenario.Duration, "time");
        }), target => $"target '{target.Id}'");
    }
}
