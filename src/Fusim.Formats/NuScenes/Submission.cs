using System.Text.Json;
using Fusim.Formats.Text;
using Fusim.Metrics.NuScenes;

namespace Fusim.Formats.NuScenes;

/// <summary>A detector's or a tracker's box. Its velocity is over ground, and NaN if unknown. Only a tracker's has an id.</summary>
internal readonly record struct SubmittedBox(MapBox Box, string Class, double Score, double Vx, double Vy, string Id = "");

/// <summary>Reads nuScenes' submission format: <c>{"meta": {...}, "results": {SAMPLE_TOKEN: [BOX, ...]}}</c>.</summary>
internal static class Submission
{
    /// <summary>The most boxes for a sample that the official kit accepts.</summary>
    public const int MostInSample = 500;

    private const double FurthestSeen = 250;
    private const string Layout = "a submission is an object whose \"results\" hold a list of boxes for each sample token. Check the path.";
    private static readonly string[] DetectedClasses = [.. NuScenesClasses.Tracked, "barrier", "construction_vehicle", "traffic_cone"];

    /// <summary>The detections of the tracked classes, for the wanted key frames. Samples of other versions are passed over.</summary>
    public static Dictionary<KeyFrame, SubmittedBox[]> ReadDetections(string path, Func<string, KeyFrame?> wanted, ReadOptions options) =>
        Read(path, wanted, options, row =>
        {
            if (!row.Has("detection_name") && row.Has("tracking_name"))
                throw new InputException(path, "these are tracks. Name a detector's results, whose boxes have detection_name.");
            var (name, score) = (ClassOf(row, "detection_name", DetectedClasses), row.Number("detection_score"));
            if (score is < 0 or > 1)
                throw row.Error("detection_score", "this must be from 0 to 1. Turn logits or percentages into probabilities.");

            // A detector that estimates no velocity writes zeros.
            double[] velocity = row.Has("velocity") ? row.Numbers("velocity", 2, mayBeUnknown: true) : [0, 0];
            var (vx, vy) = double.Hypot(velocity[0], velocity[1]) > 0 ? (velocity[0], velocity[1]) : (double.NaN, double.NaN);
            return NuScenesClasses.Tracked.Contains(name) ? new SubmittedBox(MapBox.Read(row), name, score, vx, vy) : null;
        });

    /// <summary>A tracker's boxes, without their velocities, which the protocol does not use.</summary>
    public static Dictionary<KeyFrame, SubmittedBox[]> ReadTracks(string path, NuScenesTables tables, ReadOptions options)
    {
        return Read(path, KeyFrameOf, options, row => !row.Has("tracking_id") && row.Has("detection_name")
            ? throw new InputException(path, "these are detections. Import and track them, and score what 'fusim export nuscenes' writes.")
            : new SubmittedBox(
                MapBox.Read(row), ClassOf(row, "tracking_name", NuScenesClasses.Tracked), row.Number("tracking_score"),
                double.NaN, double.NaN, row.Text("tracking_id")));

        KeyFrame KeyFrameOf(string token) => tables.FindKeyFrame(token) ?? throw new InputException(
            path, $"the sample {PlainText.Quote(token)} is not in {tables.Folder}. Name the version that the results were made for.");
    }

    /// <summary>Refuses boxes that mostly lie far from the ego, as those in a sensor's own frame do. The frames must be loaded.</summary>
    public static void CheckFrame(string path, Dictionary<KeyFrame, SubmittedBox[]> boxesOf)
    {
        int far = boxesOf.Sum(one => one.Value.Count(found => one.Key.Lidar.Ego.GroundDistanceTo(found.Box.Pose) > FurthestSeen));
        if (far > boxesOf.Values.Sum(boxes => boxes.Length) / 2)
            throw new InputException(path, $"most boxes are over {FurthestSeen} m from the ego. Give them in metres in the map's frame.");
    }

    private static string ClassOf(JsonRow row, string key, string[] known) => Spelling.Find(row.Text(key), known)
        ?? throw row.Error(key, $"{PlainText.Quote(row.Text(key))} is not a class of nuScenes. {Spelling.Suggest(row.Text(key), known)}");

    private static Dictionary<KeyFrame, SubmittedBox[]> Read(
        string path, Func<string, KeyFrame?> wanted, ReadOptions options, Func<JsonRow, SubmittedBox?> parse)
    {
        var boxesOf = new Dictionary<KeyFrame, SubmittedBox[]>();
        (int Count, string? First) skipped = default;
        foreach (var (token, list) in Samples(path))
        {
            if (wanted(token) is not { } frame)
                continue;
            var boxes = new List<SubmittedBox>();
            foreach (var (index, element) in list.EnumerateArray().Index())
            {
                try
                {
                    if (parse(new JsonRow(element, path, $"results.{token}", index)) is { } box)
                        boxes.Add(box);
                }
                catch (InputException error) when (options.SkipBadRows && error.JsonPath is not null)
                {
                    skipped = (skipped.Count + 1, skipped.First ?? error.Message);
                }
            }

            if (!boxesOf.TryAdd(frame, [.. boxes]))
                throw new InputException(path, $"results.{token}", "this sample is given twice. Put all its boxes in one list.");
        }

        if (skipped.Count > 0)
            options.Warn?.Invoke($"{skipped.Count} bad boxes were skipped. The first: {skipped.First}");
        return boxesOf;
    }

    private static IEnumerable<(string Token, JsonElement Boxes)> Samples(string path)
    {
        using var json = new JsonStream(path);
        json.Enter(JsonTokenType.StartObject, Layout);
        bool found = false;
        while (json.NextKey() is { } key)
        {
            if (key != "results")
            {
                json.NextValue()?.Dispose();
                continue;
            }

            found = true;
            json.Enter(JsonTokenType.StartObject, Layout);
            while (json.NextKey() is { } token)
            {
                using var list = json.NextValue();
                if (list?.RootElement is not { ValueKind: JsonValueKind.Array } boxes)
                    throw new InputException(path, Layout);
                if (boxes.GetArrayLength() > FileLimits.ObjectsInScan)
                    throw new InputException(path, $"results.{token}", $"the limit is {FileLimits.ObjectsInScan} boxes. Keep the best.");
                yield return (token, boxes);
            }
        }

        json.Finish();
        if (!found)
            throw new InputException(path, Layout);
    }
}
