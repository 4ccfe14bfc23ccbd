using System.Text;
using System.Text.Json.Nodes;
using Fusim.Formats.Mcap;

namespace Fusim.Reports.Foxglove;

/// <summary>
/// The JSON Schemas that a viewer needs to parse our messages. It knows each by its name; they hold the fields that we fill.
/// </summary>
internal static class FoxgloveSchemas
{
    public static McapSchema SceneUpdate { get; } = Named("SceneUpdate", Record(
        ("deletions", List(Record(("timestamp", Time), ("type", Whole), ("id", Text)))),
        ("entities", List(Record(
            ("timestamp", Time), ("frame_id", Text), ("id", Text), ("lifetime", Time), ("frame_locked", Flag),
            ("metadata", List(Record(("key", Text), ("value", Text)))),
            ("arrows", List(Record())),
            ("cubes", List(Record(("pose", Pose), ("size", Vector), ("color", Colour)))),
            ("spheres", List(Record(("pose", Pose), ("size", Vector), ("color", Colour)))),
            ("cylinders", List(Record())),
            ("lines", List(Record(
                ("type", Whole), ("pose", Pose), ("thickness", Number), ("scale_invariant", Flag), ("points", List(Vector)),
                ("color", Colour), ("colors", List(Colour)), ("indices", List(Whole))))),
            ("triangles", List(Record())),
            ("texts", List(Record(
                ("pose", Pose), ("billboard", Flag), ("font_size", Number), ("scale_invariant", Flag), ("color", Colour), ("text", Text)))),
            ("models", List(Record())))))));

    public static McapSchema FrameTransforms { get; } = Named("FrameTransforms", Record(("transforms", List(Record(
        ("timestamp", Time), ("parent_frame_id", Text), ("child_frame_id", Text), ("translation", Vector), ("rotation", Quaternion))))));

    public static McapSchema PoseInFrame { get; } = Named("PoseInFrame", Record(("timestamp", Time), ("frame_id", Text), ("pose", Pose)));

    public static McapSchema LocationFix { get; } = Named("LocationFix", Record(
        ("timestamp", Time), ("frame_id", Text), ("latitude", Number), ("longitude", Number), ("altitude", Number),
        ("position_covariance", List(Number)), ("position_covariance_type", Whole)));

    public static McapSchema Log { get; } = Named("Log", Record(
        ("timestamp", Time), ("level", Whole), ("message", Text), ("name", Text), ("file", Text), ("line", Whole)));

    private static JsonObject Number => Of("number");

    private static JsonObject Whole => Of("integer");

    private static JsonObject Text => Of("string");

    private static JsonObject Flag => Of("boolean");

    private static JsonObject Time => Record(("sec", Whole), ("nsec", Whole));

    private static JsonObject Vector => Record(("x", Number), ("y", Number), ("z", Number));

    private static JsonObject Quaternion => Record(("x", Number), ("y", Number), ("z", Number), ("w", Number));

    private static JsonObject Colour => Record(("r", Number), ("g", Number), ("b", Number), ("a", Number));

    private static JsonObject Pose => Record(("position", Vector), ("orientation", Quaternion));

    private static JsonObject Of(string type) => new() { ["type"] = type };

    private static JsonObject List(JsonObject items) => new() { ["type"] = "array", ["items"] = items };

    private static JsonObject Record(params (string Name, JsonObject Type)[] fields) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(fields.Select(field => KeyValuePair.Create<string, JsonNode?>(field.Name, field.Type))),
    };

    private static McapSchema Named(string name, JsonObject schema)
    {
        schema.Insert(0, "title", $"foxglove.{name}");
        return new McapSchema($"foxglove.{name}", "jsonschema", Encoding.UTF8.GetBytes(schema.ToJsonString()));
    }
}
