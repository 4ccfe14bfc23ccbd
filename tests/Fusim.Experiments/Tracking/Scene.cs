using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>A recording and its truth, held in memory so that many trackers can be scored on it.</summary>
internal sealed record Scene(Recording Recording, IReadOnlyList<TruthFrame> Truth)
{
    /// <summary>The ways in which an owner's rig may be rough.</summary>
    public static IReadOnlyList<(string Name, Func<Sensor, Sensor> Change)> RoughRigs { get; } =
    [
        ("sigmas doubled", sensor => WithSigmas(sensor, 2)),
        ("sigmas halved", sensor => WithSigmas(sensor, 0.5)),
        ("no detection probability or clutter", sensor => sensor with { DetectionProbability = null, ClutterPerScan = null }),
    ];

    public static Scene Read(string folder)
    {
        Recording read = RecordingFolder.Read(folder);
        return new(
            new Recording(read.Rig, [.. read.Ego], [.. read.Scans]), TruthCsv.Read(Directory.GetFiles(folder, "truth.csv*").Single()));
    }

    public static Scene Simulate(string scenario, long seed, params string[] settings)
    {
        SimulatedRun run = Simulator.Run(ScenarioFile.Load(scenario, settings), seed).Materialise();
        return new(run.Recording, [.. run.Truth]);
    }

    public Scene WithRig(Func<Sensor, Sensor> change) =>
        this with { Recording = Recording with { Rig = new Rig { Sensors = [.. Recording.Rig.Sensors.Select(change)] } } };

    public Scores Score(TrackerOptions? tracker = null) => Runner.Run(Recording, Truth, new RunOptions { Tracker = tracker }).Scores;

    private static Sensor WithSigmas(Sensor sensor, double factor) => sensor with
    {
        Sigma = new()
        {
            X = sensor.Sigma.X * factor,
            Y = sensor.Sigma.Y * factor,
            U = sensor.Sigma.U * factor,
            V = sensor.Sigma.V * factor,
            Range = sensor.Sigma.Range * factor,
            Bearing = sensor.Sigma.Bearing * factor,
            RangeRate = sensor.Sigma.RangeRate * factor,
        },
    };
}
