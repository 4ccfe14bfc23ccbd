using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Messages;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Topics;

/// <summary>Takes the objects out of each type of message that has any.</summary>
internal static class ObjectMessages
{
    private static readonly string?[] AutowareClasses =
        [null, "car", "truck", "bus", "trailer", "motorcycle", "cyclist", "pedestrian", "animal", "hazard"];

    private static readonly string?[] DerivedClasses =
        [null, null, null, null, "pedestrian", "cyclist", "car", "truck", "motorcycle", "vehicle", "barrier", "sign"];

    public static ObjectList Read(TopicKind kind, RosValue message)
    {
        (string Field, Func<RosValue, LoggedObject> Parse) list = kind switch
        {
            TopicKind.Boxes3D => ("detections", Box3D),
            TopicKind.Boxes2D => ("detections", Box2D),
            TopicKind.RadarReturns => ("returns", RadarReturn),
            TopicKind.RadarTracks => ("tracks", RadarTrack),
            TopicKind.AutowareObjects => ("objects", AutowareObject),
            _ => ("objects", DerivedObject),
        };
        var items = message[list.Field].Items;
        if (items.Length > FileLimits.ObjectsInScan)
            throw new InvalidDataException($"it has more than the limit of {FileLimits.ObjectsInScan} objects");
        List<LoggedObject> objects = [.. items.Select(list.Parse).Where(IsUsable)];

        // Some publishers fill in only each object's own header.
        var inner = items is [var first, ..] && first.Find("header") is not null ? first : message;
        var (stamp, frame) = (message.Stamp() == default ? inner.Stamp() : message.Stamp(), message.Frame());
        return new ObjectList(stamp, frame.Length == 0 ? inner.Frame() : frame, objects) { Unusable = items.Length - objects.Count };
    }

    private static bool IsUsable(LoggedObject item) => item switch
    {
        { Box: { } box } => box.Right >= box.Left && box.Bottom >= box.Top
            && new Vector3D(box.Left, box.Right, 0).IsUsable() && new Vector3D(box.Top, box.Bottom, 0).IsUsable(),
        { Doppler: not null } => item.Position.IsUsable() && item.Position != default,
        _ => item.Position.IsUsable(),
    };

    private static LoggedObject Box3D(RosValue detection)
    {
        var (pose, size) = (detection["bbox"]["center"], detection["bbox"]["size"].Vector());
        var best = Likeliest(detection);

        // A detector with no boxes gives the place with its hypothesis.
        var guess = best?["pose"];
        if (size == default && pose["position"].Vector() == default && guess is { } placed)
            pose = placed["pose"];
        return Labelled(detection, best) with
        {
            Position = pose["position"].Vector(),
            Orientation = size == default ? null : pose["orientation"].Quaternion(),
            Size = size,
            Covariance = guess is { } uncertain ? PositionPart(uncertain) : null,
        };
    }

    private static LoggedObject Box2D(RosValue detection)
    {
        var box = detection["bbox"];
        var centre = box["center"].Find("position") ?? box["center"];
        var (u, v, across, down) = (centre["x"].Number, centre["y"].Number, box["size_x"].Number / 2, box["size_y"].Number / 2);
        return Labelled(detection, Likeliest(detection)) with { Box = new ImageBox(u - across, v - down, u + across, v + down) };
    }

    // Before Galactic a result was its own hypothesis, with an id for its class, and an object's id was its tracking_id.
    private static RosValue Hypothesis(RosValue result) => result.Find("hypothesis") ?? result;

    private static RosValue? Likeliest(RosValue detection) =>
        detection["results"].Items is { Length: > 0 } results ? results.MaxBy(result => Hypothesis(result)["score"].Number) : null;

    private static LoggedObject Labelled(RosValue detection, RosValue? result)
    {
        RosValue? best = result is { } known ? Hypothesis(known) : null;
        return new LoggedObject
        {
            Id = Filled(detection.Find("id") ?? detection.Find("tracking_id")),
            Class = Filled(best?.Find("class_id") ?? best?.Find("id"))?.ToLowerInvariant(),
            Score = best?["score"].Number,
        };

        static string? Filled(RosValue? text) => text?.Text.Trim() is { Length: > 0 } filled ? Text.PlainText.OneLine(filled) : null;
    }

    private static LoggedObject RadarReturn(RosValue item)
    {
        var (sin, cos) = Math.SinCos(item["azimuth"].Number);
        var (up, level) = Math.SinCos(item["elevation"].Number is var elevation && double.IsNaN(elevation) ? 0 : elevation);
        return new LoggedObject
        {
            Position = Math.Max(0, item["range"].Number) * new Vector3D(level * cos, level * sin, up),
            Doppler = item["doppler_velocity"].Number,
        };
    }

    // The size is along the radar's own axes.
    private static LoggedObject RadarTrack(RosValue item) => new()
    {
        Id = Uuid(item["uuid"]),
        Position = item["position"].Vector(),
        Velocity = item["velocity"].Vector(),
        Size = item["size"].Vector(),
        Covariance = item["position_covariance"].AtLeast(6),
    };

    private static LoggedObject AutowareObject(RosValue item)
    {
        const int Cylinder = 1, Polygon = 2;
        var (motion, shape) = (item["kinematics"], item["shape"]);
        var placed = motion["pose_with_covariance"];
        var pose = new Pose3D(placed["pose"]["position"].Vector(), placed["pose"]["orientation"].Quaternion() ?? Rotation.Identity);
        var size = shape["dimensions"].Vector();
        var found = new LoggedObject
        {
            Id = item.Find("object_id") is { } id ? Uuid(id) : null,
            Class = item["classification"].Items is { Length: > 0 } labels
                ? AutowareClasses.ElementAtOrDefault((int)labels.MaxBy(label => label["probability"].Number)["label"].Number)
                : null,
            Score = item["existence_probability"].Number,
            Position = pose.Position,

            // Detectors call a heading unavailable and still turn the box by it.
            Orientation = motion["orientation_availability"].Flag || pose.Rotation != Rotation.Identity ? pose.Rotation : null,
            Size = shape["type"].Number == Cylinder ? size with { Y = size.X } : size,

            // The twist is along the object's own axes.
            Velocity = motion.Find("has_twist")?.Flag == false
                ? null
                : pose.Rotation * motion["twist_with_covariance"]["twist"]["linear"].Vector(),
            Covariance = motion.Find("has_position_covariance")?.Flag == false ? null : PositionPart(placed),
        };
        return shape["type"].Number == Polygon ? Footprint.Fit(found, pose, shape["footprint"]) : found;
    }

    private static LoggedObject DerivedObject(RosValue item)
    {
        const int Box = 1, Sphere = 2;
        var velocity = item["twist"]["linear"].Vector();
        bool tracked = item["detection_level"].Flag || velocity != default;
        return new LoggedObject
        {
            Id = item["id"].Text,
            Class = item["object_classified"].Flag ? DerivedClasses.ElementAtOrDefault((int)item["classification"].Number) : null,
            Position = item["pose"]["position"].Vector(),
            Orientation = item["pose"]["orientation"].Quaternion(),
            Velocity = tracked ? velocity : null,
            Size = (item["shape"]["type"].Number, item["shape"]["dimensions"].Numbers) switch
            {
                (Box, [var length, var width, var height, ..]) => new Vector3D(length, width, height),
                (Sphere, [var radius, ..]) => 2 * radius * new Vector3D(1, 1, 1),
                ( > Sphere, [var height, var radius, ..]) => new Vector3D(2 * radius, 2 * radius, height),
                _ => default,
            },
        };
    }

    /// <summary>Of the 6 x 6 covariance of a pose.</summary>
    private static double[] PositionPart(RosValue pose)
    {
        double[] all = pose["covariance"].AtLeast(36);
        return [all[0], all[1], all[2], all[7], all[8], all[14]];
    }

    private static string Uuid(RosValue id) => Convert.ToHexStringLower(Array.ConvertAll(id["uuid"].Numbers, part => (byte)part));
}
