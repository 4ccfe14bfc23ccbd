using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Experiments.Methods;

/// <summary>The timed claims of the information-filter paper.</summary>
internal sealed class InformationSpeedExperiment : IExperiment
{
    private const int Matrices = 2000;

    public string Name => "information-speed";

    public string Run(Folders folders) => $"""
        # `information`: the solvers' time, and real time

        Medians on one thread, measured side by side. The matrices are those of [information](information.md). The paper finds its
        nearest neighbour more than 10 times as fast as its Munkres; our optimal solver works by shortest augmenting paths over the gated
        pairs.

        {Setup.Table("matrices | optimal, µs | modified nearest neighbour, µs | times as fast", Solvers.Kinds.Select(SolverRow))}

        The paper needs up to 90 objects fused in real time. On `six-sensors`:

        {Setup.Table("tracker | µs for a scan | times faster than real time", RigRows(folders, "information-paper.json", "information"))}
        """;

    private static string SolverRow((string Name, double Side, double Gate) kind)
    {
        var (problems, chosen) = (Solvers.Problems(Matrices, kind.Side, kind.Gate), new int[Solvers.Size]);
        double[] micros = Timing.Micros(
            [.. Solvers.Create()
                .Select(item => (Action)(() => Array.ForEach(problems, problem => Solvers.Solve(item.Solver, problem, chosen))))]);
        return $"{kind.Name} | {micros[0] / Matrices:F2} | {micros[1] / Matrices:F2} | {micros[0] / micros[1]:F1}";
    }

    private static IEnumerable<string> RigRows(Folders folders, params string[] trackers)
    {
        Scenario scenario = folders.Scenario("six-sensors");
        Recording recording = scenario.Drives(1)[0].Recording;
        int scans = 0;
        double[] micros = Timing.Micros(
            [.. trackers.Select(name => folders.Tracker(name))
                .Select(options => (Action)(() => scans = new Tracker(recording.Rig, options).Feed(recording).Count()))]);
        return trackers.Zip(micros, (name, time) => $"`{name}` | {time / scans:F0} | {scenario.Duration * 1e6 / time:F0}");
    }
}
