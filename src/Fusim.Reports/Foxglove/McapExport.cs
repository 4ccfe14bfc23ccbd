using System.Text;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Mcap;
using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;
using Fusim.Simulation;
using static Fusim.Reports.Foxglove.SceneParts;

namespace Fusim.Reports.Foxglove;

/// <summary>A recording, and what was made of it, as an MCAP file of Foxglove's messages in JSON.</summary>
/// <param name="recording">In plain convention.</param>
internal sealed class McapExport(Recording recording)
{
    private const int Warning = 3, Info = 2;
    private readonly Dictionary<string, McapChannel> channels = [];

    public IReadOnlyList<TrackFrame> Tracks { get; init; } = [];

    public IReadOnlyList<TruthFrame> Truth { get; init; } = [];

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public GeoPoint? Origin { get; init; }

    /// <summary>Whole seconds that were added to every time, since MCAP has no negative ones.</summary>
    public long Shift { get; private set; }

    /// <summary>Returns the number of messages on each topic.</summary>
    public SortedDictionary<string, long> Write(Stream stream)
    {
        var first = FirstTime();
        Shift = (long)Math.Max(0, Math.Ceiling(-first.Seconds));
        IEnumerable<Message>[] streams =
            [RigMessages(first), EgoMessages(), ScanMessages(), TrackMessages(), TruthMessages(), FaultMessages()];
        var counts = new SortedDictionary<string, long>(StringComparer.Ordinal);
        using var writer = new McapWriter(stream);
        foreach (var (time, topic, schema, body) in TimeOrder.Merge(streams, message => message.Time.Nanoseconds))
        {
            if (!channels.TryGetValue(topic, out var channel))
                channels[topic] = channel = new McapChannel(topic, "json", schema);
            writer.Write(channel, (ulong)time.Nanoseconds, Encoding.UTF8.GetBytes(body.ToJsonString()));
            counts[topic] = counts.GetValueOrDefault(topic) + 1;
        }

        writer.Finish();
        return counts;
    }

    private static Pose3D MountOf(Sensor sensor) =>
        new(new(sensor.Mount.X, sensor.Mount.Y, sensor.Mount.Z), Rotation.AboutZ(double.DegreesToRadians(sensor.Mount.YawDeg)));

    private static Pose3D PoseOf(in EgoState ego) => Pose3D.OnGround(ego.X, ego.Y, ego.Yaw);

    private static Message Transforms(Timestamp time, params IEnumerable<JsonObject> transforms) =>
        new(time, "/tf", FoxgloveSchemas.FrameTransforms, new JsonObject { ["transforms"] = new JsonArray([.. transforms]) });

    private static Message Scene(Timestamp time, string topic, JsonObject update) => new(time, topic, FoxgloveSchemas.SceneUpdate, update);

    private Timestamp Shifted(Timestamp time) => new(time.Nanoseconds + (Shift * 1_000_000_000));

    private Timestamp FirstTime() => recording.Scans.SelectMany(scan => new[] { scan.Time, scan.Arrival })
        .Concat(recording.Ego.Take(1).Select(state => state.Time)).Concat(Tracks.Select(frame => frame.Time))
        .Concat(Truth.Select(frame => frame.Time)).Concat(Faults.SelectMany(fault => new[] { fault.Time, fault.Cleared ?? fault.Time }))
        .DefaultIfEmpty().Min();

    /// <summary>What never changes, once: a viewer that seeks looks up each topic's last message before that time.</summary>
    private IEnumerable<Message> RigMessages(Timestamp first)
    {
        var time = Shifted(first);
        var mounts = recording.Rig.Sensors.Select(sensor => Transform(time, EgoFrame, RunScenes.FrameOf(sensor), MountOf(sensor)));
        yield return Transforms(time, recording.Ego.Any() ? mounts : mounts.Append(Transform(time, WorldFrame, EgoFrame, Pose3D.Identity)))
            with
        { Topic = "/tf_static" };
        yield return Scene(time, "/rig", Update(time, RunScenes.Of(recording.Rig, time)));
    }

    private IEnumerable<Message> EgoMessages()
    {
        // The cursor dead-reckons the states that have no pose.
        using var poses = new EgoCursor(recording.Ego);
        var local = Origin is { } origin ? new LocalFrame(origin) : null;
        foreach (var state in recording.Ego)
        {
            var (time, pose) = (Shifted(state.Time), PoseOf(poses.At(state.Time)));
            yield return Transforms(time, Transform(time, WorldFrame, EgoFrame, pose));
            yield return new(time, "/ego", FoxgloveSchemas.PoseInFrame,
                new() { ["timestamp"] = Time(time), ["frame_id"] = WorldFrame, ["pose"] = Pose(pose) });
            if (local?.ToGeodetic(pose.Position.X, pose.Position.Y) is not { IsFix: true } fix)
                continue;
            yield return new(time, "/ego/fix", FoxgloveSchemas.LocationFix, new()
            {
                ["timestamp"] = Time(time),
                ["frame_id"] = EgoFrame,
                ["latitude"] = fix.Latitude,
                ["longitude"] = fix.Longitude,
                ["altitude"] = 0,
                ["position_covariance"] = new JsonArray(0, 0, 0, 0, 0, 0, 0, 0, 0),
                ["position_covariance_type"] = 0,
            });
        }
    }

    /// <summary>A scan is logged when it arrived, and stamped with its own time.</summary>
    private IEnumerable<Message> ScanMessages()
    {
        using var poses = new EgoCursor(recording.Ego);
        var places = recording.Rig.Sensors.Index().ToDictionary(sensor => sensor.Item.Id, sensor => sensor.Index);
        foreach (var scan in recording.Scans)
        {
            var (place, time) = (places[scan.Sensor], Shifted(scan.Time));
            var sensor = recording.Rig.Sensors[place];
            var mount = MountOf(sensor);
            var inWorld = PoseOf(poses.At(scan.Time)) * (mount with { Position = mount.Position with { Z = 0 } });
            double lifetime = Math.Max(0, scan.Arrival.SecondsSince(scan.Time)) + Math.Min(3 / sensor.RateHz, 3600);
            var entity = RunScenes.Of(scan, place, recording.Rig, inWorld, time, lifetime);
            yield return Scene(Shifted(scan.Arrival), $"/detections/{scan.Sensor}", Update(time, entity));
        }
    }

    private IEnumerable<Message> TrackMessages()
    {
        // A frame with no track has no row, so the last tracks must expire by themselves.
        var times = new TimeSurvey();
        foreach (var frame in Tracks)
            times.Add(frame.Time);
        double lifetime = times.StepCount == 0 ? 1 : 1.5 * times.Step;
        return
            from frame in Tracks
            let time = Shifted(frame.Time)
            select Scene(time, "/tracks", Update(time, frame.Tracks.Select(track => RunScenes.Of(track, time, lifetime, recording.Rig))));
    }

    private IEnumerable<Message> TruthMessages() =>
        from frame in Truth
        let time = Shifted(frame.Time)
        select Scene(time, "/truth", Update(time, frame.Objects.Select(item => RunScenes.Of(item, time, 2))));

    private IEnumerable<Message> FaultMessages() => Faults
        .Select(fault => Log(fault.Time, Warning, fault, $"{JsonFormat.Name(fault.Kind)}. {fault.Evidence} {fault.Action}"))
        .Concat(Faults.Where(fault => fault.Cleared is not null)
            .Select(fault => Log(fault.Cleared!.Value, Info, fault, $"{JsonFormat.Name(fault.Kind)} has cleared.")))
        .OrderBy(message => message.Time);

    private Message Log(Timestamp time, int level, Fault fault, string text) => new(Shifted(time), "/faults", FoxgloveSchemas.Log, new()
    {
        ["timestamp"] = Time(Shifted(time)),
        ["level"] = level,
        ["message"] = text,
        ["name"] = fault.Sensor,
        ["file"] = "",
        ["line"] = 0,
    });

    private sealed record Message(Timestamp Time, string Topic, McapSchema Schema, JsonObject Body);
}
