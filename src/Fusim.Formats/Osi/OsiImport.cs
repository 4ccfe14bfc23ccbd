using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Osi;

/// <summary>An OSI trace as a scenario: its host vehicle carries a default rig, and all else that moves is a target.</summary>
internal static class OsiImport
{
    // Keeps the scenario well inside the limit on the size of a JSON file.
    private const int MostWaypoints = 150_000;

    /// <summary>Time counts from the host's first message.</summary>
    public static Scenario Read(string path, string? host, Action<string> warn, string? channel = null)
    {
        var truth = new OsiTruth(path, channel, warn);
        bool named = (host ??= truth.Host) is not null;
        host ??= truth.FirstVehicle
            ?? throw new InputException(path, "it names no host and has no vehicle. Choose an object with --host ID.");
        var frames = truth.Frames.FindAll(frame => frame.Objects.Any(item => item.Id == host));
        if (frames.Count == 0)
        {
            var ids = truth.Frames.SelectMany(frame => frame.Objects).Select(item => item.Id).Distinct().Take(10);
            throw new InputException(path, $"the host {PlainText.Quote(host)} is not in it. Give --host one of: {string.Join(", ", ids)}.");
        }

        if (frames.Count == 1)
            throw new InputException(path, "the host is there at one moment only. Give a trace whose timestamps advance.");

        var shape = frames[0].Objects.First(item => item.Id == host).Shape!;
        var rig = DefaultRig(shape.Length > 0 ? shape.Length.Value : 4.5);
        var levels = new OsiLevels(frames, host, rig.Max(sensor => sensor.Mount.Z));
        var obstacles = truth.Stationary.Select(levels.ToObstacle).OfType<Obstacle>().ToList();
        int step = (int)(frames.Sum(frame => (long)frame.Objects.Count) / MostWaypoints) + 1;
        var scenario = InputException.Guard(path, () =>
        {
            var (targets, _) = TruthPaths.ToTargets(frames.Where((_, index) => index % step == 0 || index == frames.Count - 1));
            var carrier = targets.Find(target => target.Id == host)!;
            var made = new Scenario
            {
                Description = $"From the OSI trace {Path.GetFileName(path)}, with a default rig on object {host}.",
                Duration = carrier.Waypoints![^1].Time,
                Ego = new Ego { Length = carrier.Length, Width = carrier.Width, Height = carrier.Height, Waypoints = carrier.Waypoints },
                Targets = targets.FindAll(target => target.Id != host && !levels.OnOtherDecks.Contains(target.Id)),
                Obstacles = obstacles,
                Sensors = rig,
            };
            made.Validate();
            return made;
        });

        if (!named)
            warn($"{path} names no host vehicle, so the rig is on its first vehicle, {host}. Choose another with --host ID.");
        if (truth.Stationary.Count - obstacles.Count is > 0 and var left)
            warn($"{path}: stationary objects that are overhead or below the road, and so are left out: {left}.");
        if (levels.OnOtherDecks.Count > 0)
            warn($"{path}: moving objects that pass over or under the host's road, and so are left out: {levels.OnOtherDecks.Count}.");
        if (step > 1)
            warn($"{path} has over {MostWaypoints} object states, so only one message in {step} became waypoints.");
        return scenario;
    }

    // OSI places an object by the centre of its box, so that is the origin of the mounts.
    private static ScenarioSensor[] DefaultRig(double length) =>
    [
        new()
        {
            Id = "lidar", Type = SensorType.Lidar, RateHz = 10, DetectionProbability = 0.95,
            Mount = new() { Z = 1.8 },
            Fov = new() { Range = 120, AzimuthDeg = 360 },
            Sigma = new() { X = 0.1, Y = 0.1 },
        },
        new()
        {
            Id = "radar", Type = SensorType.Radar, RateHz = 20, DetectionProbability = 0.9,
            Mount = new() { X = Math.Round(length / 2, 2), Z = 0.5 },
            Fov = new() { Range = 200, AzimuthDeg = 90 },
            Sigma = new() { Range = 0.3, Bearing = 0.01, RangeRate = 0.15 },
        },
        new()
        {
            Id = "camera", Type = SensorType.Camera, RateHz = 20, DetectionProbability = 0.9,
            Mount = new() { X = Math.Round(length / 8, 2), Z = 1.4 },
            Fov = new() { Range = 80 },
            Intrinsics = new() { Fx = 1400, Fy = 1400, Cx = 960, Cy = 540, Width = 1920, Height = 1080 },
            Sigma = new() { U = 3, V = 2 },
        },
    ];
}
