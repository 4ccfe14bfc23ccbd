using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Experiments.Methods;

/// <summary>Three sensors of very different noise on one car: the information filter against fusing their measurements first.</summary>
internal static class VarianceSets
{
    // Seconds left out, while each filter's first guess still shows.
    private const double Settling = 3;

    private static readonly Dictionary<double, double> VelocityVariances = new() { [1] = 1, [80] = 85, [240] = 256 };

    public static IEnumerable<string> Rows(int seeds)
    {
        foreach (double[] variances in new double[][] { [1, 80, 240], [80, 80, 240] })
        {
            foreach (double correlationTime in new[] { 0, 0.5 })
            {
                SimulatedRun[] drives = Scenario(variances, correlationTime).Drives(seeds);
                string set =
                    $"{string.Join('/', variances)} | {(correlationTime == 0 ? "independent" : $"correlated over {correlationTime} s")}";
                yield return $"{set} | information filter | {Information(drives)}";
                yield return $"{set} | measurements, weighted | {MeasurementFusion(drives, weighted: true)}";
                yield return $"{set} | measurements, plain mean | {MeasurementFusion(drives, weighted: false)}";
                yield return $"{set} | information filter, three noise levels | {Information(drives, 0.5, 2, 8)}";
            }
        }
    }

    public static Scenario Scenario(double[] variances, double correlationTime) => new()
    {
        Duration = 30,
        Targets =
        [
            new()
            {
                Id = "car",
                Start = new() { X = 50, Speed = 10 },
                Manoeuvres =
                [
                    new() { Type = ManoeuvreType.Cruise, Duration = 8 },
                    new() { Type = ManoeuvreType.Accelerate, Speed = 16, Duration = 4 },
                    new() { Type = ManoeuvreType.Cruise, Duration = 6 },
                    new() { Type = ManoeuvreType.Turn, AngleDeg = 25, Duration = 5 },
                ],
            },
        ],
        Sensors =
        [
            .. variances.Select((variance, i) => new ScenarioSensor
            {
                Id = $"s{i}",
                Type = SensorType.Objects,
                RateHz = 10,
                Sigma = Sigma(variance, VelocityVariances[variance]),
                CorrelationTime = correlationTime,
                Confidence = false,
            }),
        ],
    };

    public static Errors Information(SimulatedRun[] drives, params double[] levels) =>
        Measure(drives, recording => recording, Options(FilterKind.Information) with { NoiseLevels = levels });

    public static Errors MeasurementFusion(SimulatedRun[] drives, bool weighted) =>
        Measure(drives, recording => Joined(recording, weighted), Options(FilterKind.Ekf));

    // There is one car and no clutter, so the gate is left open.
    private static TrackerOptions Options(FilterKind filter) => TrackerOptions.Named("information") with
    {
        Filter = filter,
        Gate = 100,
        StraySigma = 0,
        Health = new() { Discount = false },
        NoiseLevels = [],
        ProcessNoise = new() { Acceleration = 1, LateralAcceleration = 1 },
    };

    private static SensorSigma Sigma(double position, double velocity) =>
        new() { X = Math.Sqrt(position), Y = Math.Sqrt(position), Vx = Math.Sqrt(velocity), Vy = Math.Sqrt(velocity) };

    // z = Σ w z and R = Σ w² R, with weights that are equal or as 1 / R.
    private static Recording Joined(Recording recording, bool weighted)
    {
        IReadOnlyList<Sensor> sensors = recording.Rig.Sensors;
        double Variance(Sensor sensor, int k) => Math.Pow((k < 2 ? sensor.Sigma.X : sensor.Sigma.Vx)!.Value, 2);
        double Weight(Sensor sensor, int k) =>
            weighted ? 1 / Variance(sensor, k) / sensors.Sum(s => 1 / Variance(s, k)) : 1.0 / sensors.Count;
        double Fused(int k) => sensors.Sum(sensor => Math.Pow(Weight(sensor, k), 2) * Variance(sensor, k));
        double Mean(IEnumerable<Scan> scans, int k) =>
            scans.Zip(sensors, (scan, sensor) => Weight(sensor, k) * scan.Detections.Span[0][k]).Sum();
        Sensor joined = sensors[0] with { Sigma = Sigma(Fused(0), Fused(2)) };
        var scans = recording.Scans.GroupBy(scan => scan.Time, (time, three) =>
            new Scan(joined.Id, time, new[] { Detection.Objects(Mean(three, 0), Mean(three, 1), Mean(three, 2), Mean(three, 3)) }));
        return recording with { Rig = new Rig { Sensors = [joined] }, Scans = scans };
    }

    private static Errors Measure(SimulatedRun[] drives, Func<Recording, Recording> prepare, TrackerOptions options)
    {
        Scores[] runs =
        [
            .. drives.Select(drive => Scorer.Score(
                drive.Truth.Where(frame => frame.Time.Seconds >= Settling),
                Studies.Runner.Track(prepare(drive.Recording), new() { Tracker = options }),
                new ScoreOptions { Cutoff = 1000 })),
        ];
        double Variance(Func<Rmse, double?> rmse) => runs.Average(run => Math.Pow(rmse(run.Rmse)!.Value, 2) / 2);
        return new Errors(Variance(rmse => rmse.Position), Variance(rmse => rmse.Velocity), runs.Average(run => run.Nees!.Value));
    }

    internal sealed record Errors(double Position, double Velocity, double Nees)
    {
        public override string ToString() => FormattableString.Invariant($"{Position:F3} | {Velocity:F3} | {Nees:F1}");
    }
}
