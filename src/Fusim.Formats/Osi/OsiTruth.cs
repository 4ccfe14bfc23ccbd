using System.Globalization;
using Fusim.Formats.Osi.Wire;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Osi;

/// <summary>What an OSI trace holds, in our terms.</summary>
internal sealed class OsiTruth
{
    private const long LatestSecond = FileLimits.TimeNanoseconds / 1_000_000_000 - 1;

    private readonly string path;
    private readonly Dictionary<ulong, (int Frame, int Visit, string Id)> lastSeen = [];
    private long rows;

    public OsiTruth(string path, string? channel, Action<string> warn)
    {
        this.path = path;
        foreach (var (number, truth) in OsiTrace.ReadTruth(path, channel, warn))
            Add(number, truth);
        if (Frames.Count == 0)
            throw new InputException(path, "no message holds a moving object. Give a GroundTruth or SensorView trace, not SensorData.");
    }

    /// <summary>From the first message with an object. An object that leaves and returns is 7, then 7-2.</summary>
    public List<TruthFrame> Frames { get; } = [];

    /// <summary>The stationary objects with a place and a size, from the first message that has any.</summary>
    public List<StationaryObject> Stationary { get; } = [];

    /// <summary>The host vehicle, if a message names one.</summary>
    public string? Host { get; private set; }

    public string? FirstVehicle { get; private set; }

    private void Add(int number, GroundTruth truth)
    {
        var time = TimeOf(number, truth.Timestamp);
        if (Frames.Count > 0 && time < Frames[^1].Time)
            throw Error(number, $"its time, {time} s, is before the {Frames[^1].Time} s of the one before. Give the trace of one run.");

        // Simulators may write the state before their first step and after it under one time.
        if (Frames.Count > 0 && time == Frames[^1].Time)
            Frames.RemoveAt(Frames.Count - 1);
        if ((rows += Math.Max(1, truth.MovingObject.Count)) > ScenarioLimits.Waypoints)
            throw Error(
                number, $"the trace passes the limit of {ScenarioLimits.Waypoints} object states here. Record with a longer time step.");
        if (truth.MovingObject.GroupBy(item => item.Id?.Value ?? 0).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            throw Error(number, $"two moving objects have the id {repeated.Key}. Give each its own.");

        Frames.Add(new TruthFrame(time, [.. truth.MovingObject.Select(item => Convert(number, item))]));

        // The largest id is OSI's mark for none.
        if (truth.HostVehicleId is { Value: not ulong.MaxValue } host)
            Host ??= host.Value.ToString(CultureInfo.InvariantCulture);
        if (Stationary.Count == 0)
        {
            Stationary.AddRange(truth.StationaryObject.Where(item =>
                item.Base is { Position: not null, Dimension: { Length: > 0, Width: > 0, Height: > 0 } }));
        }
    }

    private TruthObject Convert(int number, MovingObject item)
    {
        ulong id = item.Id?.Value ?? 0;
        var (place, velocity, size) = (item.Base?.Position, item.Base?.Velocity, item.Base?.Dimension);
        if (place is null)
            throw Error(number, $"moving object {id} has no position. Record base.position.");
        double? yaw = item.Base!.Orientation?.Yaw;
        double?[] values = [place.X, place.Y, place.Z, yaw, velocity?.X, velocity?.Y, size?.Length, size?.Width, size?.Height];
        if (values.Any(value => !double.IsFinite(value ?? 0)))
            throw Error(number, $"moving object {id} has a value that is not a finite number. Record the trace again.");

        var (frame, visit, name) = lastSeen.GetValueOrDefault(id);
        if (visit == 0 || frame < Frames.Count - 1)
            name = ++visit == 1 ? id.ToString(CultureInfo.InvariantCulture) : FormattableString.Invariant($"{id}-{visit}");
        lastSeen[id] = (Frames.Count, visit, name);
        if (item.Type == OsiClasses.Vehicle)
            FirstVehicle ??= name;
        string objectClass = OsiClasses.NameOf(item.Type, item.VehicleClassification?.Type ?? 0);
        return new TruthObject(name, place.X, place.Y, velocity?.X ?? double.NaN, velocity?.Y ?? double.NaN)
        {
            Yaw = yaw,
            Shape = new ObjectShape
            {
                Class = objectClass,
                Length = size?.Length,
                Width = size?.Width,
                Height = size?.Height,
                Z = OsiLevels.Underside(item.Base, objectClass),
            },
        };
    }

    private Timestamp TimeOf(int number, Moment? moment) =>
        moment is null or { Nanos: <= 1_000_000_000, Seconds: > -LatestSecond and < LatestSecond }
            ? new Timestamp(moment?.Seconds * 1_000_000_000 + moment?.Nanos ?? 0)
            : throw Error(number, "its timestamp is out of range. Give whole seconds, and nanoseconds below one second.");

    private InputException Error(int number, string problem) => new(path, $"message {number}: {problem}");
}
