using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.NuScenes;

/// <summary>
/// The tables of one version of nuScenes. Scenes and key frames are read at once. The large tables, which reach a gigabyte, are
/// streamed, and only the rows of chosen scenes are kept.
/// </summary>
internal sealed class NuScenesTables
{
    private const string Lidar = "LIDAR_TOP";
    private readonly Dictionary<string, KeyFrame> keyFrames = [];

    /// <param name="folder">The tables' folder, or the data set's root if that holds one version.</param>
    public NuScenesTables(string folder)
    {
        Folder = Locate(folder);
        var scenes = Read("scene", row => new Scene(row.Text("name")));
        foreach (var row in Rows("sample"))
        {
            var frame = new KeyFrame(row.Text("token"), row.Microseconds("timestamp"), row.Lookup("scene_token", scenes));
            if (!keyFrames.TryAdd(frame.Token, frame) || frame.Scene.KeyFrames.Exists(other => other.Time == frame.Time))
                throw row.Error("token", "an earlier sample has this token, or this time in this scene. Copy the table again.");
            frame.Scene.KeyFrames.Add(frame);
        }

        Scenes = [.. scenes.Values.Where(scene => scene.KeyFrames.Count > 0).OrderBy(scene => scene.Name, StringComparer.Ordinal)];
        foreach (var scene in Scenes)
            scene.KeyFrames.Sort((a, b) => a.Time.CompareTo(b.Time));
    }

    public string Folder { get; }

    /// <summary>The folder that holds the tables' folder, <c>samples</c> and <c>sweeps</c>.</summary>
    public string Root => Path.GetFullPath(Path.Combine(Folder, ".."));

    /// <summary>In order of name.</summary>
    public IReadOnlyList<Scene> Scenes { get; }

    public IEnumerable<string> Files => Directory.GetFiles(Folder, "*.json");

    public static bool AreIn(string folder) => File.Exists(Path.Combine(folder, "scene.json"));

    public KeyFrame? FindKeyFrame(string token) => keyFrames.GetValueOrDefault(token);

    /// <summary>The scene of a name, such as scene-0103, or of its number alone.</summary>
    public Scene SceneNamed(string name) =>
        Scenes.FirstOrDefault(scene => scene.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? Scenes.FirstOrDefault(scene => scene.Name == $"scene-{name.PadLeft(4, '0')}")
        ?? throw new InputException(Folder, $"there is no scene {PlainText.Quote(name)}. Its {Scenes.Count} scenes are " +
            $"{string.Join(", ", Scenes.Take(10).Select(scene => scene.Name))}{(Scenes.Count > 10 ? " and so on" : "")}.");

    /// <summary>Reads these scenes' captures, poses and labels, in one pass over each table. Call it once.</summary>
    /// <param name="scenes">The scenes.</param>
    /// <param name="everyCapture">If false, only the LiDAR's key frames are kept, which is all that scoring needs.</param>
    public void Load(IEnumerable<Scene> scenes, bool everyCapture)
    {
        var chosen = scenes.SelectMany(scene => scene.KeyFrames).ToDictionary(frame => frame.Token);
        LoadPoses(LoadCaptures(chosen, everyCapture));
        LoadLabels(chosen);
    }

    private static string Locate(string folder)
    {
        if (!Directory.Exists(folder))
            throw new InputException(folder, "there is no such folder. Name the one with nuScenes' tables, such as nuscenes/v1.0-mini.");
        string[] found = AreIn(folder) ? [folder] : [.. Directory.GetDirectories(folder).Where(AreIn).Order(StringComparer.Ordinal)];
        return found switch
        {
            [var one] => one,
            [] => throw new InputException(folder, "there is no scene.json here. Name the tables' folder, such as nuscenes/v1.0-mini."),
            _ => throw new InputException(folder, $"it holds several versions. Name one of {string.Join(", ", found)}."),
        };
    }

    /// <summary>Returns the captures by the token of their ego pose.</summary>
    private ILookup<string, Capture> LoadCaptures(Dictionary<string, KeyFrame> chosen, bool everyCapture)
    {
        var sensors = Read("sensor", row => new Channel(row.Text("channel"), row.Text("modality") == "radar", default));
        var channels = Read("calibrated_sensor", row => row.Lookup("sensor_token", sensors) with { Mount = Pose.Read(row) });
        var captures = new List<(string PoseToken, Capture Capture)>();
        foreach (var row in Rows("sample_data"))
        {
            if (!chosen.TryGetValue(row.Text("sample_token"), out var frame))
                continue;
            var channel = row.Lookup("calibrated_sensor_token", channels);
            bool isLidarKey = channel.Name == Lidar && row.Flag("is_key_frame");
            if (!isLidarKey && !everyCapture)
                continue;
            var time = new Timestamp(row.Microseconds("timestamp") * 1000);
            if (isLidarKey && Math.Abs(time.SecondsSince(frame.Time)) > 1)
                throw row.Error("timestamp", "this key frame is over a second from its sample. Take all tables from one download.");
            var capture = new Capture(channel, time, channel.IsRadar ? row.Text("filename") : null);
            if (isLidarKey)
                frame.Lidar = capture;
            frame.Scene.Captures.Add(capture);
            captures.Add((row.Text("ego_pose_token"), capture));
        }

        return chosen.Values.FirstOrDefault(frame => frame.Lidar is null) is { } bare
            ? throw Incomplete("sample_data", $"the sample {PlainText.Quote(bare.Token)} has no key frame of {Lidar}")
            : captures.ToLookup(one => one.PoseToken, one => one.Capture);
    }

    private void LoadPoses(ILookup<string, Capture> captures)
    {
        var wanted = captures.Select(group => group.Key).ToHashSet();
        foreach (var row in Rows("ego_pose"))
        {
            string token = row.Text("token");
            if (!wanted.Remove(token))
                continue;
            foreach (var capture in captures[token])
                capture.Ego = Pose.Read(row);
        }

        if (wanted.Count > 0)
            throw Incomplete("ego_pose", $"no row has the token {PlainText.Quote(wanted.First())}");
    }

    private void LoadLabels(Dictionary<string, KeyFrame> chosen)
    {
        var categories = Read("category", row => row.Text("name"));
        var instances = Read("instance", row => (Token: row.Text("token"), Category: row.Lookup("category_token", categories)));
        foreach (var row in Rows("sample_annotation"))
        {
            if (!chosen.TryGetValue(row.Text("sample_token"), out var frame))
                continue;
            var (instance, category) = row.Lookup("instance_token", instances);
            if (frame.Labels.Exists(label => label.Instance == instance))
                throw row.Error("instance_token", "this sample has this instance twice. Copy the table again.");
            double points = row.Number("num_lidar_pts") + row.Number("num_radar_pts");
            frame.Labels.Add(new Label(instance, category, MapBox.Read(row), points != 0));
        }
    }

    private Dictionary<string, T> Read<T>(string table, Func<JsonRow, T> parse)
    {
        var rows = new Dictionary<string, T>();
        foreach (var row in Rows(table))
            rows[row.Text("token")] = parse(row);
        return rows;
    }

    private IEnumerable<JsonRow> Rows(string table) => JsonStream.Rows(PathOf(table));

    private string PathOf(string table) => Path.Combine(Folder, $"{table}.json");

    private InputException Incomplete(string table, string problem) => new(PathOf(table), $"{problem}. Take all tables from one download.");
}
