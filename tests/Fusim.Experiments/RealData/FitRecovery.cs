using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Fitting;

namespace Fusim.Experiments;

/// <summary>
/// Fits a simulated highway drive whose rig states wrong sigmas and nothing else, and lists each value beside the true one.
/// </summary>
internal static class FitRecovery
{
    public const double Seconds = 60;

    private static readonly ScenarioSensor[] Sensors =
    [
        new()
        {
            Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Phase = 0.013, Mount = new() { X = 1.2, Z = 1.8 },
            Fov = new() { Range = 100 },
            Sigma = new() { X = 0.12, Y = 0.08 }, ClutterPerScan = 3, Latency = 0.05, LatencyJitter = 0.04,
            DetectionByRange = [new() { Range = 0, Probability = 1 }, new() { Range = 100, Probability = 0.6 }],
        },
        new()
        {
            Id = "radar", Type = SensorType.Radar, RateHz = 15, Mount = new() { X = 2.3, Y = 0.6, YawDeg = 15 },
            Fov = new() { Range = 150, AzimuthDeg = 90 }, Sigma = new() { Range = 0.4, Bearing = 0.012, RangeRate = 0.2 },
            DetectionProbability = 0.8, ClutterPerScan = 5, Latency = 0.09, ClockOffset = 0.03,
        },
        new()
        {
            Id = "camera", Type = SensorType.Camera, RateHz = 20, Mount = new() { X = 1, Z = 1.5, PitchDeg = 2 },
            Fov = new() { Range = 70 },
            Intrinsics = new() { Fx = 1200, Fy = 1200, Cx = 960, Cy = 540, Width = 1920, Height = 1080 },
            Sigma = new() { U = 4, V = 2 }, DetectionProbability = 0.9, ClutterPerScan = 1.5, Latency = 0.03,
        },
    ];

    public static IEnumerable<(string Name, double True, double Fitted)> Run(Scenario highway, long seed)
    {
        var run = Simulator.Run(highway with { Duration = Seconds, Sensors = Sensors }, seed).Materialise();
        var guessed = new SensorSigma { X = 0.3, Y = 0.3, Range = 0.1, Bearing = 0.03, RangeRate = 0.1, U = 1, V = 10 };
        var stated = run.Recording.Rig.Sensors.Select(s => s with { Sigma = guessed, DetectionProbability = null, ClutterPerScan = null });
        var rig = new Rig { Sensors = [.. stated] };
        var fits = RigFitter.Fit(run.Recording with { Rig = rig }, new TruthTimeline(run.Truth), 0, problem =>
            throw new InvalidDataException(problem));
        return Sensors.Zip(fits).SelectMany(pair => Compare(pair.First, pair.Second.Sensor))
            .Where(row => row.True > 0).Select(row => (row.Name, row.True!.Value, row.Fitted ?? 0));
    }

    private static IEnumerable<(string Name, double? True, double? Fitted)> Compare(ScenarioSensor real, ScenarioSensor fitted)
    {
        (string, Func<ScenarioSensor, double?>)[] values =
        [
            ("sigma.x", s => s.Sigma.X), ("sigma.y", s => s.Sigma.Y), ("sigma.u", s => s.Sigma.U), ("sigma.v", s => s.Sigma.V),
            ("sigma.range", s => s.Sigma.Range), ("sigma.bearing", s => s.Sigma.Bearing), ("sigma.rangeRate", s => s.Sigma.RangeRate),
            ("detectionProbability", s => s.DetectionProbability), ("clutterPerScan", s => s.ClutterPerScan),
            ("latency", s => s.Latency), ("latencyJitter", s => s.LatencyJitter), ("clockOffset", s => s.ClockOffset),
        ];
        foreach (var (name, get) in values)
            yield return ($"{real.Id}.{name}", get(real), get(fitted));
        if (real.DetectionByRange is not [var near, var far])
            yield break;
        foreach (var point in new[] { fitted.DetectionByRange![0], fitted.DetectionByRange[^1] })
        {
            double expected = double.Lerp(near.Probability, far.Probability, point.Range / far.Range);
            yield return (FormattableString.Invariant($"{real.Id}.detectionByRange at {point.Range:F0} m"), expected, point.Probability);
        }
    }
}
