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
        ScenarioRules.CheckValues(scenario);
        ScenarioRules.CheckRate(truthRateHz, scenario.Duration, "rate");

        var stage = new Stage(scenario, seed);
        var rig = new Rig { Sensors = [.. scenario.Sensors.Select(sensor => sensor.Stated())], Odometry = EgoPass.Stated(scenario) };
        var end = Timestamp.FromSeconds(scenario.Duration);
        var injected = scenario.Sensors.SelectMany(Condition.Injected).Concat(InjectedMistakes.Of(scenario))
            .Concat(scenario.Sensors.SelectMany(sensor => WeatherEffect.Of(scenario.Weather, sensor.Type).Injected(sensor)));
        InjectedFault[] faults = [.. injected.Where(f => f.Start <= end).OrderBy(f => f.Start)];
        return new(new(rig, EgoPass.Measured(stage), ScanPass.Of(stage)), TruthPass.Of(stage, truthRateHz), EgoPass.True(stage), faults)
        {
            Facts = EncounterPass.FactsOf(stage),
            Scenery = SceneryLines.Of(stage),
        };
    }
}
