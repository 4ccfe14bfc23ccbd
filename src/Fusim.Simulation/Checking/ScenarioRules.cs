namespace Fusim.Simulation;

internal static class ScenarioRules
{
    public static void Check(Scenario scenario) => ArgumentNullException.ThrowIfNull(scenario);
}
