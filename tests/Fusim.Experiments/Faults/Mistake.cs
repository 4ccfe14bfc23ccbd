using Fusim.Fusion;

namespace Fusim.Experiments.Faults;

/// <summary>A mistake that one type of sensor can make, as the changes to a scenario's sensor for a size from 0 to 1.</summary>
internal sealed record Mistake(SensorType Type, string Name, Func<double, string> Keys)
{
    public static IReadOnlyList<Mistake> All { get; } =
    [
        .. OfPositions(SensorType.Lidar),
        Of(SensorType.Lidar, "x reversed", "scale.x=-1"),
        Of(SensorType.Lidar, "centimetres", "scale.x=100 scale.y=100"),
        Of(SensorType.Lidar, "feet", "scale.x=3.281 scale.y=3.281"),
        Of(SensorType.Lidar, "x right and y forward", "swapAxes=true scale.x=-1"),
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

    public override string ToString() => $"{Type.ToString().ToLowerInvariant()}: {Name}";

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
