namespace Fusim.Fusion.Tests.Support;

/// <summary>Ordinary sensors for tests.</summary>
internal static class Rigs
{
    public static Sensor Lidar =>
        new() { Id = "lidar", Type = SensorType.Lidar, RateHz = 10, Fov = new() { Range = 150 }, Sigma = new() { X = 0.1, Y = 0.1 } };

    public static Sensor Radar => new()
    {
        Id = "radar",
        Type = SensorType.Radar,
        RateHz = 20,
        Fov = new() { Range = 150 },
        Sigma = new() { Range = 0.2, Bearing = 0.01, RangeRate = 0.1 },
    };

    public static Sensor Camera => new()
    {
        Id = "camera",
        Type = SensorType.Camera,
        RateHz = 20,
        Mount = new() { X = 1.5, Z = 1.6, PitchDeg = 2 },
        Fov = new() { Range = 60 },
        Intrinsics = new() { Fx = 1200, Fy = 1100, Cx = 950, Cy = 530, Width = 1920, Height = 1080 },
        Sigma = new() { U = 2, V = 2 },
    };

    public static Sensor Objects => new()
    {
        Id = "objects",
        Type = SensorType.Objects,
        RateHz = 20,
        Fov = new() { Range = 150 },
        Sigma = new() { X = 0.2, Y = 0.2, Vx = 0.2, Vy = 0.2 },
    };

    public static Sensor OfType(SensorType type) => new[] { Lidar, Radar, Camera, Objects }.Single(sensor => sensor.Type == type);

    public static List<Track> TracksAt(this Tracker tracker, double seconds)
    {
        var tracks = new List<Track>();
        tracker.GetTracks(Timestamp.FromSeconds(seconds), tracks);
        return tracks;
    }
}
