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
        var stage = SetStage(scenario, seed, truthRateHz);
        return Run(stage, EgoPass.True(stage), truthRateHz);
    }

    internal static Stage SetStage(Scenario scenario, long seed, double truthRateHz)
    {
        ScenarioRules.CheckValues(scenario);
        ScenarioRules.CheckRate(truthRateHz, scenario.Duration, "rate");
        return new(scenario, seed);
    }

    internal static SimulatedRun Run(Stage stage, IEnumerable<EgoState> trueEgo, double truthRateHz)
    {
        var recording = new Recording(StatedRig(stage.Scenario), EgoPass.Measured(stage, trueEgo), ScanPass.Of(stage));
        return new(recording, TruthPass.Of(stage, truthRateHz), trueEgo, FaultsOf(stage.Scenario))
        {
            Facts = EncounterPass.FactsOf(stage, trueEgo),
            Scenery = SceneryLines.Of(stage),
        };
    }

    internal static Rig StatedRig(Scenario scenario) =>
        new() { Sensors = [.. scenario.Sensors.Select(sensor => sensor.Stated())], Odometry = EgoPass.Stated(scenario) };

    private static InjectedFault[] FaultsOf(Scenario scenario)
    {
        var end = Timestamp.FromSeconds(scenario.Duration);
        var injected = scenario.Sensors.SelectMany(Condition.Injected).Concat(InjectedMistakes.Of(scenario))
            .Concat(scenario.Sensors.SelectMany(sensor => WeatherEffect.Of(scenario.Weather, sensor.Type).Injected(sensor)));
        return [.. injected.Where(fault => fault.Start <= end).OrderBy(fault => fault.Start)];
    }
}
