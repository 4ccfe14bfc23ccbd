using Fusim.Fusion;

namespace Fusim.Simulation.Tests;

/// <summary>Small scenarios, and ways to read their runs.</summary>
internal static class Scenes
{
    public static ScenarioSensor Lidar => new() { Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Fov = new() { Range = 100 } };

    public static ScenarioSensor Radar => Lidar with { Id = "radar", Type = SensorType.Radar };

    public static ScenarioSensor Objects => Lidar with { Id = "objects", Type = SensorType.Objects };

    public static ScenarioSensor Camera => Lidar with
    {
        Id = "camera",
        Type = SensorType.Camera,
        Mount = new() { Z = 2 },
        Intrinsics = new() { Fx = 1000, Fy = 1100, Cx = 960, Cy = 540, Width = 1920, Height = 1080 },
    };

    public static Target Parked(double x, double y, string? id = null, double yawDeg = 0) =>
        new() { Id = id ?? $"at {x} {y}", Start = new() { X = x, Y = y, YawDeg = yawDeg } };

    public static Waypoint At(double time, double x, double y, double? yawDeg = null) =>
        new() { Time = time, X = x, Y = y, YawDeg = yawDeg };

    public static Scenario Watch(ScenarioSensor sensor, double duration, params Target[] targets) =>
        new() { Duration = duration, Sensors = [sensor], Targets = targets };

    public static Scan[] Scans(this Scenario scenario, long seed = 1) => [.. Simulator.Run(scenario, seed).Recording.Scans];

    public static TruthFrame[] Truth(this Scenario scenario, long seed = 1, double rateHz = 10) =>
        [.. Simulator.Run(scenario, seed, rateHz).Truth];

    public static Detection[] Detections(this IEnumerable<Scan> scans) => [.. scans.SelectMany(scan => scan.Detections.ToArray())];

    public static Detection[] Detections(this Scenario scenario) => scenario.Scans().Detections();

    public static double[] Values(this IEnumerable<Detection> detections, int index) =>
        [.. detections.Select(detection => detection[index])];

    public static double[] Values(this Detection detection) => [.. Enumerable.Range(0, 4).Select(i => detection[i]).Where(double.IsFinite)];

    public static Scan[] Between(this IEnumerable<Scan> scans, double from, double to) =>
        [.. scans.Where(scan => scan.Time.Seconds >= from && scan.Time.Seconds < to)];

    public static double MeanCount(this IEnumerable<Scan> scans) => scans.Average(scan => scan.Detections.Length);

    public static double Share<T>(this IEnumerable<T> items, Func<T, bool> holds) => items.Average(item => holds(item) ? 1.0 : 0);

    public static double Spread(this double[] values) => Math.Sqrt(Covariance(values, values));

    public static double Correlation(double[] a, double[] b) => Covariance(a, b) / (a.Spread() * b.Spread());

    private static double Covariance(double[] a, double[] b)
    {
        double meanA = a.Average(), meanB = b.Average();
        return a.Zip(b, (x, y) => (x - meanA) * (y - meanB)).Average();
    }
}
