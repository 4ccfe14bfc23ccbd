using System.Text.Json.Nodes;
using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Reports.Foxglove;

/// <summary>Red, green and blue from 0 to 1.</summary>
internal readonly record struct Colour(double R, double G, double B)
{
    public JsonObject ToNode(double opacity = 1) => new() { ["r"] = R, ["g"] = G, ["b"] = B, ["a"] = opacity };
}

/// <summary>The pieces of Foxglove's messages, as JSON.</summary>
internal static class SceneParts
{
    public const string WorldFrame = "world", EgoFrame = "ego";
    private const int LineStrip = 0, DeleteAll = 1;

    public static JsonObject Time(Timestamp time) =>
        new() { ["sec"] = time.Nanoseconds / 1_000_000_000, ["nsec"] = time.Nanoseconds % 1_000_000_000 };

    /// <summary>To a tenth of a millimetre.</summary>
    public static JsonObject Vector(Vector3D vector) =>
        new() { ["x"] = Math.Round(vector.X, 4), ["y"] = Math.Round(vector.Y, 4), ["z"] = Math.Round(vector.Z, 4) };

    public static JsonObject Quaternion(Rotation turn) =>
        new() { ["x"] = turn.Axis.X, ["y"] = turn.Axis.Y, ["z"] = turn.Axis.Z, ["w"] = turn.W };

    public static JsonObject Pose(Pose3D pose) =>
        new() { ["position"] = Vector(pose.Position), ["orientation"] = Quaternion(pose.Rotation) };

    public static JsonObject Transform(Timestamp time, string parent, string child, Pose3D pose) => new()
    {
        ["timestamp"] = Time(time),
        ["parent_frame_id"] = parent,
        ["child_frame_id"] = child,
        ["translation"] = Vector(pose.Position),
        ["rotation"] = Quaternion(pose.Rotation),
    };

    /// <summary>A box that stands on the ground, or a ball.</summary>
    public static JsonObject Solid(Pose3D place, Vector3D size, Colour colour, double opacity) => new()
    {
        ["pose"] = Pose(place with { Position = place.Position with { Z = size.Z / 2 } }),
        ["size"] = Vector(size),
        ["color"] = colour.ToNode(opacity),
    };

    public static JsonObject Line(IEnumerable<Vector3D> points, Colour colour, double opacity = 1) => new()
    {
        ["type"] = LineStrip,
        ["pose"] = Pose(Pose3D.Identity),
        ["thickness"] = 2,
        ["scale_invariant"] = true,
        ["points"] = new JsonArray([.. points.Select(Vector)]),
        ["color"] = colour.ToNode(opacity),
        ["colors"] = new JsonArray(),
        ["indices"] = new JsonArray(),
    };

    public static JsonObject Label(Vector3D place, string text, Colour colour) => new()
    {
        ["pose"] = Pose(new Pose3D(place, Rotation.Identity)),
        ["billboard"] = true,
        ["font_size"] = 12,
        ["scale_invariant"] = true,
        ["color"] = colour.ToNode(),
        ["text"] = text,
    };

    /// <summary>
    /// An entity with no shapes yet. It moves with its frame, and lasts for so many seconds or, with zero, until replaced.
    /// </summary>
    public static JsonObject Entity(Timestamp time, string frame, string id, double lifetime)
    {
        var entity = new JsonObject
        {
            ["timestamp"] = Time(time),
            ["frame_id"] = frame,
            ["id"] = id,
            ["lifetime"] = Time(Timestamp.FromSeconds(lifetime)),
            ["frame_locked"] = true,
        };
        foreach (string list in (string[])["metadata", "arrows", "cubes", "spheres", "cylinders", "lines", "triangles", "texts", "models"])
            entity[list] = new JsonArray();
        return entity;
    }

    /// <summary>Adds to one of an entity's lists, and returns the entity.</summary>
    public static JsonObject With(this JsonObject entity, string list, JsonObject item)
    {
        entity[list]!.AsArray().Add((JsonNode)item);
        return entity;
    }

    /// <summary>Adds a value that the viewer shows for the entity when it is clicked, unless that is empty.</summary>
    public static JsonObject Noting(this JsonObject entity, string key, string? value) =>
        string.IsNullOrEmpty(value) ? entity : entity.With("metadata", new JsonObject { ["key"] = key, ["value"] = value });

    /// <summary>An update that replaces all that its topic showed.</summary>
    public static JsonObject Update(Timestamp time, params IEnumerable<JsonObject> entities) => new()
    {
        ["deletions"] = new JsonArray(new JsonObject { ["timestamp"] = Time(time), ["type"] = DeleteAll, ["id"] = "" }),
        ["entities"] = new JsonArray([.. entities]),
    };
}
