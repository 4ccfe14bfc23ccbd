using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Health;

/// <summary>
/// Eight cars around an ego at 20 m/s, and ways to spoil the scans of them. The faults are made here, not by the simulator.
/// </summary>
internal static class Street
{
    public static World With(params Sensor[] sensors) => new(sensors)
    {
        Duration = 20,
        Ego = World.Line(0, 0, 20, 0),
        Objects =
        [
            World.Line(20, 7, 20.1, 0), World.Line(32, -1, 20, 0), World.Line(50, -11, 19.9, 0), World.Line(16, -8, 20, 0),
            World.Line(45, 19, 20.1, 0), World.Line(50, 80, 20, 0), World.Line(40, -90, 20, 0), World.Line(-80, 5, 20, 0),
        ],
    };

    public static World ThreeSensors => With(Rigs.Lidar, Rigs.Radar, Rigs.Camera);

    /// <summary>Changes one sensor's scans within a span of time; null drops a scan.</summary>
    public static List<Scan> Spoil(this IEnumerable<Scan> scans, string sensor, double from, double to, Func<Scan, Scan?> change) =>
        [.. scans.Select(scan => scan.Sensor == sensor && scan.Time.Seconds >= from && scan.Time.Seconds < to ? change(scan) : scan)
            .OfType<Scan>()];

    public static Scan Keep(this Scan scan, Func<Detection, bool> keeps) =>
        scan with { Detections = scan.Detections.ToArray().Where(keeps).ToArray() };

    public static Scan Change(this Scan scan, Func<Detection, Detection> change) =>
        scan with { Detections = scan.Detections.ToArray().Select(change).ToArray() };

    /// <summary>The scans of the world with one sensor mounted otherwise than its rig says.</summary>
    public static List<Scan> ScansWithMount(this World world, string sensor, Func<Mount, Mount> move) =>
        (world with { Sensors = [.. world.Sensors.Select(each => each.Id == sensor ? each with { Mount = move(each.Mount) } : each)] })
            .Scans();

    public static HealthReport Health(this World world, IEnumerable<Scan> scans, string tracker = "default") =>
        world.Track(tracker, scans).Tracker.GetHealth();

    /// <summary>The report's one fault, which must be of this sensor and kind.</summary>
    public static Fault Only(this HealthReport health, string sensor, FaultKind kind)
    {
        Assert.That(health.Faults.Select(fault => (fault.Sensor, fault.Kind)), Is.EqualTo(new[] { (sensor, kind) }));
        Assert.That(new[] { health.Faults[0].Evidence, health.Faults[0].Action }, Has.None.Empty);
        return health.Faults[0];
    }
}
