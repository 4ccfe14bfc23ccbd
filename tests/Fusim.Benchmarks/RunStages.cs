using BenchmarkDotNet.Attributes;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Benchmarks;

/// <summary>The stages of one run on a built-in scenario, each as a ratio to tracking with the default tracker.</summary>
[MemoryDiagnoser]
public class RunStages
{
    private Scenario scenario = null!;
    private SimulatedRun drive = null!;
    private TrackFrame[] tracks = [];

    [Params("turn", "highway", "racing")]
    public string Scene { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        scenario = ScenarioFile.Load(Scene);
        drive = Simulator.Run(scenario, 1).Materialise();
        tracks = [.. Runner.Track(drive.Recording)];
    }

    [Benchmark]
    public SimulatedRun Simulate() => Simulator.Run(scenario, 1).Materialise();

    [Benchmark(Baseline = true)]
    public int TrackDefault() => Track("default");

    [Benchmark]
    public int TrackUkfCtrv() => Track("ukf-ctrv");

    [Benchmark]
    public int TrackGnnKalman() => Track("gnn-kalman");

    [Benchmark]
    public Scores Score() => Scorer.Score(drive.Truth, tracks);

    private int Track(string name) => Runner.Track(drive.Recording, new RunOptions { Tracker = TrackerOptions.Named(name) }).Count();
}
