// A coarse LiDAR starts the track of a passing car, and two range-only beacons, a sensor type of our own, sharpen it.
using Fusim.Fusion;

Sensor lidar = new() { Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Sigma = new() { X = 0.5, Y = 0.5 } };
Sensor Beacon(string id, double x) =>
    new() { Id = id, Type = SensorType.Custom, RateHz = 10, Mount = new() { X = x }, Model = new RangeOnly(0.05) };

double alone = PositionRmse([lidar]), fused = PositionRmse([lidar, Beacon("west", -20), Beacon("east", 20)]);
Console.WriteLine($"Position RMSE: {alone:F2} m with the LiDAR alone, {fused:F2} m with the beacons.");
return fused < 0.15 && fused < alone / 2 ? 0 : 1;

// Infinite unless one and the same track follows the car from the second second on.
static double PositionRmse(Sensor[] sensors)
{
    var tracker = new Tracker(new Rig { Sensors = sensors });
    var random = new Random(1);
    double Noise(double sigma) => sigma * Math.Sqrt(12) * (random.NextDouble() - 0.5);
    List<Track> tracks = [];
    List<(long Id, double Error)> results = [];
    for (int step = 0; step <= 100; step++)
    {
        var time = Timestamp.FromSeconds(step / 10.0);
        double x = -25 + 5 * time.Seconds, y = 20;
        foreach (var sensor in sensors)
        {
            Detection[] seen = sensor.Type == SensorType.Lidar
                ? [Detection.Lidar(x + Noise(0.5), y + Noise(0.5))]
                : [new Detection(double.Hypot(x - sensor.Mount.X, y) + Noise(0.05))];
            tracker.AddScan(new Scan(sensor.Id, time, seen));
        }

        tracker.GetTracks(time, tracks);
        if (time.Seconds >= 1)
            results.Add(tracks is [var car] ? (car.Id, double.Hypot(car.X - x, car.Y - y)) : (0, double.PositiveInfinity));
    }

    return results.All(r => r.Id == results[0].Id) ? Math.Sqrt(results.Average(r => r.Error * r.Error)) : double.PositiveInfinity;
}

sealed class RangeOnly(double sigma) : ISensorModel
{
    public IReadOnlyList<double> Sigmas { get; } = [sigma];

    public void Measure(Kinematics relative, Span<double> values) => values[0] = double.Hypot(relative.X, relative.Y);
}
