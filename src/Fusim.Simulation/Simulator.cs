namespace Fusim.Simulation;

/// <summary>Turns a scenario into a recording and its truth.</summary>
public static class Simulator
{
    /// <summary>Checks a scenario and sets up one run of it.</summary>
    public static SimulatedRun Run(Scenario scenario, long seed, double truthRateHz = 10) => throw new NotImplementedException();
}
