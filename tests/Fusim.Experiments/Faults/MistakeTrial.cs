using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>A mistake that one type of sensor can make, as the changes to a scenario's sensor for a size from 0 to 1.</summary>
internal sealed record Mistake(SensorType Type, string Name, Func<double, string> Keys)
{
    public static IReadOnlyList<Mistake> All { get; } =
    [
        .. OfPositions(SensorType.Lidar),
        Of(SensorType.Lidar, "x reversed", "scale.x=-1"),
        Of(SensorType.Lidar, "centimetres", "scale.x=100 scale.y=100"),
        Of(SensorType.Lidar, "feet", "scale.x=3.281 scale.y=3.281"),
        Of(SensorType.Lidar, "y right, x forward swapped", "swapAxes=true scale.x=-1"),
        new(SensorType.Lidar, "x stretched", size => $"mistakes.scale.x={1.3 + size}"),
        Of(SensorType.Lidar, "no simple cause", "scale.x=0.6 scale.y=-1.7 offset.y=9"),
        .. OfSensor(SensorType.Radar),
        Of(SensorType.Radar, "bearing reversed", "scale.bearing=-1"),
        Of(SensorType.Radar, "bearing in degrees", "scale.bearing=57.2958"),
        Of(SensorType.Radar, "axes swapped", "swapAxes=true"),
        Of(SensorType.Radar, "ego frame", "frame=ego"),
        Of(SensorType.Radar, "range in feet", "scale.range=3.281"),
        Of(SensorType.Radar, "rate reversed", "scale.rangeRate=-1"),
        Of(SensorType.Radar, "rate in km/h", "scale.rangeRate=3.6"),
        Of(SensorType.Radar, "rate over ground", "velocity=ground"),
        Of(SensorType.Radar, "rate always zero", "scale.rangeRate=0"),
        new(SensorType.Radar, "rate offset", size => $"mistakes.offset.rangeRate={4 + 6 * size}"),
        new(SensorType.Radar, "rate folded", size => $"mistakes.foldAt={6 + 12 * size}"),
        .. OfSensor(SensorType.Camera),
        Of(SensorType.Camera, "mirrored", "scale.u=-1 offset.u=1920"),
        Of(SensorType.Camera, "rows from the bottom", "scale.v=-1 offset.v=1080"),
        new(SensorType.Camera, "image resized", size => $"mistakes.scale.u={0.4 + 0.4 * size} mistakes.scale.v={0.4 + 0.4 * size}"),
        new(SensorType.Camera, "barrel distortion", size => $"mistakes.lens.k1={-0.25 - 0.15 * size} mistakes.lens.k2=0.08"),
        Of(SensorType.Camera, "fisheye", "lens.fisheye=true lens.k1=-0.03"),
        new(SensorType.Camera, "rolled", size => $"mountError.rollDeg={3 + 10 * size}"),
        .. OfPositions(SensorType.Objects),
        Of(SensorType.Objects, "y and vy reversed", "scale.y=-1 scale.vy=-1"),
        Of(SensorType.Objects, "vx reversed", "scale.vx=-1"),
        Of(SensorType.Objects, "km/h", "scale.vx=3.6 scale.vy=3.6"),
        Of(SensorType.Objects, "velocity over ground", "velocity=ground"),
        Of(SensorType.Objects, "velocity in the world", "velocity=world"),
        Of(SensorType.Objects, "velocity in turning axes", "velocity=turning"),
    ];

    private static Mistake Of(SensorType type, string name, string keys) =>
        new(type, name, _ => string.Join(' ', keys.Split(' ').Select(key => "mistakes." + key)));

    private static Mistake[] OfSensor(SensorType type) =>
    [
        Of(type, "frozen", "frozen=true"),
        new(type, "stamps late", size => $"clockOffset={0.05 + 0.25 * size}"),
        new(type, "turned far", size => $"mountError.yawDeg={(type == SensorType.Camera ? 12 + 8 * size : 15 + 20 * size)}"),
    ];

    private static Mistake[] OfPositions(SensorType type) =>
    [
        .. OfSensor(type), Of(type, "y reversed", "scale.y=-1"), Of(type, "axes swapped", "swapAxes=true"),
        Of(type, "ego frame", "frame=ego"), Of(type, "world frame", "frame=world"),
    ];
}

/// <summary>
/// One seeded drive in which one of three sensors makes one mistake. The seed picks the traffic, the noise and the mistake's size, and
/// odd seeds begin the mistake after a healthy start.
/// </summary>
internal sealed record MistakeTrial(Mistake Mistake, string Scenario, int Seed)
{
    public const double Settling = 4, LateStart = 5;

    /// <summary>Scenarios with a LiDAR, a radar and a camera.</summary>
    public static IReadOnlyList<string> Scenarios { get; } = ["highway", "junction", "turn", "roundabout", "cut-in"];

    public MistakeResult Run()
    {
        // The radar stands in for an object list, and a wrong clock has no start.
        string sensor = Mistake.Type switch { SensorType.Lidar => "lidar", SensorType.Camera => "camera", _ => "radar" };
        string[] keys = Mistake.Keys(new Random(Seed).NextDouble()).Split(' ');
        string group = keys[0].Split('.')[0];
        double start = Seed % 2 == 1 && group is "mistakes" or "mountError" ? LateStart : 0;
        string[] type = Mistake.Type == SensorType.Objects ? ["type=objects", """sigma={"x":0.3,"y":0.3,"vx":0.2,"vy":0.3}"""] : [];
        string[] changes = [.. type, .. keys, .. start > 0 ? [$"{group}.start={start}"] : (string[])[]];
        Scenario scenario = ScenarioFile.Load(Scenario, [.. changes.Select(change => $"sensors.{sensor}.{change}")]);
        scenario = scenario with
        {
            Duration = Math.Min(scenario.Duration, 20),
            Sensors = [.. scenario.Sensors.Where(each => each.Id is "lidar" or "radar" or "camera")],
        };
        SimulatedRun drive = Simulator.Run(scenario, Seed).Materialise();
        TruthFrame[] truth = [.. drive.Truth.Where(frame => frame.Time.Seconds >= start + Settling)];
        RunResult with = Runner.Run(drive.Recording, truth);
        string[] others = [.. scenario.Sensors.Select(each => each.Id).Where(id => id != sensor)];
        double without = Runner.Run(drive.Recording, truth, new RunOptions { Sensors = others }).Scores.Gospa;
        return new(sensor, start, with.Scores.Gospa / without, with.Health.Faults);
    }
}

/// <param name="Sensor">The one that made the mistake.</param>
/// <param name="Start">When, in seconds.</param>
/// <param name="Ratio">GOSPA once settled, over that of the same drive with the sensor left out.</param>
/// <param name="Faults">All that were raised.</param>
internal sealed record MistakeResult(string Sensor, double Start, double Ratio, IReadOnlyList<Fault> Faults)
{
    public bool BlamesHealthy => Faults.Any(fault => fault.Sensor != Sensor);

    /// <summary>Seconds until the sensor was first named; null if it never was.</summary>
    public double? Delay => Faults.FirstOrDefault(fault => fault.Sensor == Sensor)?.Time.Seconds - Start;
}
