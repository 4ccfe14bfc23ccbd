using Fusim.Fusion;
using Fusim.Simulation.Passes;
using Fusim.Simulation.Sensing;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation;

/// <summary>
/// Simulates run after run in memory, on one thread, with the results of <see cref="Simulator"/>. Where the seed changes only what
/// is measured, the paths, the truth and the encounters are worked out once for all runs of a scenario.
/// </summary>
internal sealed class SeriesSimulator(double truthRateHz)
{
    private readonly DetectionPool pool = new();
    private readonly List<Scan> scans = [];
    private (RunSetup Setup, SimulatedRun Run)? kept;

    /// <summary>The run's scans are valid until the next call. A scenario that is given again must not have been changed.</summary>
    /// <exception cref="SettingException">A value cannot be simulated.</exception>
    public SimulatedRun Run(Scenario scenario, long seed)
    {
        if (kept is not var (setup, run) || !ReferenceEquals(setup.Scenario, scenario) || setup.IsSeeded)
            kept = (setup, run) = HoldTruth(scenario, seed);
        setup = setup.WithSeed(seed);
        pool.Reset();
        scans.Clear();
        scans.AddRange(ScanPass.Of(setup, pool));
        var ego = scenario.Ego?.Odometry is null ? run.TrueEgo : new HeldEgo(EgoPass.Measured(setup, run.TrueEgo));
        return run with { Recording = new(Simulator.StatedRig(scenario), ego, scans) };
    }

    private (RunSetup, SimulatedRun) HoldTruth(Scenario scenario, long seed)
    {
        var setup = Simulator.SetUp(scenario, seed, truthRateHz);
        var trueEgo = new HeldEgo(EgoPass.True(setup));
        var run = Simulator.Run(setup, trueEgo, truthRateHz);
        return (setup, run with { Truth = run.Truth.ToArray() });
    }
}
