using System.CommandLine;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Simulation;

namespace Fusim.Cli.Frame;

/// <summary>The argument and options that choose a simulated drive.</summary>
internal sealed class ScenarioFlags
{
    /// <summary>
    /// Up to so many objects in all scans, a drive is simulated once and held; a longer one is simulated at each reading.
    /// </summary>
    private const double MostHeld = 500_000;

    private readonly Argument<string> name =
        new("SCENARIO") { Description = "A scenario file (.json or .xosc), or a name from 'fusim list'." };
    private readonly Option<long?> seed = SharedOptions.Seed();
    private readonly Option<double> rate = SharedOptions.Rate();
    private readonly ReadFlags reading;

    /// <summary>Adds them to a command.</summary>
    public ScenarioFlags(Command command)
    {
        command.Add(name);
        command.Add(seed);
        command.Add(rate);
        SceneFlags.AddTo(command);
        reading = new ReadFlags(command);
    }

    public Drive Simulate(ParseResult args, Override[] overrides, Terminal terminal)
    {
        var file = new OpenScenario.ScenarioOpener().Open(args.GetRequiredValue(name), options: reading.Get(args, terminal));
        var scenario = file.Bind(overrides);
        foreach (string warning in file.Script?.Warnings ?? [])
            terminal.Warn(warning);
        foreach (string warning in RigFile.Warnings(scenario.Sensors, simulated: true))
            terminal.Warn($"{file.Source}: {warning}");
        (long chosenSeed, double rateHz) = (args.GetValue(seed) ?? scenario.Seed, args.GetValue(rate));
        var run = InputException.Guard(file.Source, () => Simulator.Run(scenario, chosenSeed, rateHz));
        return new Drive(file, scenario, chosenSeed, rateHz, Size(scenario, rateHz) <= MostHeld ? run.Materialise() : run);
    }

    private static double Size(Scenario scenario, double rateHz)
    {
        double objects =
            1 + scenario.Targets.Count + (scenario.Traffic?.Vehicles + scenario.Traffic?.Oncoming ?? 0) + (scenario.Crowd?.Walkers ?? 0);
        double detectionsInSecond = scenario.Sensors.Sum(sensor => sensor.RateHz * (objects + (sensor.ClutterPerScan ?? 0)));
        return scenario.Duration * ((objects * rateHz) + detectionsInSecond);
    }
}

/// <summary>What <see cref="ScenarioFlags"/> chose.</summary>
internal sealed record Drive(ScenarioFile File, Scenario Scenario, long Seed, double RateHz, SimulatedRun Run);
