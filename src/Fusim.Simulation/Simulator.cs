using Fusim.Fusion;
using Fusim.Simulation.Passes;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation;

/// <summary>Turns a scenario into a recording and its truth.</summary>
public static class Simulator
{
    /// <summary>Checks a scenario and sets up one run of it. Leave the scenario unchanged while the run is being read.</summary>
    /// <param name="scenario">What to simulate.</param>
    /// <param name="seed">The same seed gives the same run; <see cref="Scenario.Seed"/> is the scenario's own choice.</param>
    /// <param name="truthRateHz">Truth frames a second.</param>
    /// <exception cref="SettingException">A value cannot be simulated.</exception>
    public static SimulatedRun Run(Scenario scenario, long seed, double truthRateHz = 10)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        var setup = SetUp(scenario, seed, truthRateHz);
        return Run(setup, EgoPass.True(setup), truthRateHz);
    }

    internal static RunSetup SetUp(Scenario scenario, long seed, double truthRateHz)
    {
        ScenarioRules.CheckValues(scenario);
        ScenarioRules.CheckRate(truthRateHz, scenario.Duration, "rate");
        return new(scenario, seed);
    }

    internal static SimulatedRun Run(RunSetup setup, IEnumerable<EgoState> trueEgo, double truthRateHz)
    {
        var recording = new Recording(StatedRig(setup.Scenario), EgoPass.Measured(setup, trueEgo), ScanPass.Of(setup));
        return new(recording, TruthPass.Of(setup, truthRateHz), trueEgo, InjectedFaults.Of(setup.Scenario))
        {
            Facts = EncounterPass.FactsOf(setup, trueEgo),
            Scenery = SceneryLines.Of(setup),
        };
    }

    internal static Rig StatedRig(Scenario scenario) =>
        new() { Sensors = [.. scenario.Sensors.Select(sensor => sensor.Stated())], Odometry = EgoPass.Stated(scenario) };
}
