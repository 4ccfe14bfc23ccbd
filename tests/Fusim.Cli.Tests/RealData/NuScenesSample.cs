using System.Text;
using System.Text.Json;

namespace Fusim.Cli.Tests.RealData;

/// <summary>
/// Two like scenes of six uneven key frames. The ego drives north from (100, 200) at 10 m/s, with a car 20 m ahead and 3 m to its right
/// that does 12 m/s. A pedestrian has no points, a bicycle stands in a rack, and a truck is out of range. One radar looks to the right.
/// </summary>
internal sealed class NuScenesSample : IDisposable
{
    public const long Start = 1_600_000_000_123_456;
    public static readonly double[] Times = [0, 0.5, 0.9, 1.5, 2, 2.55];
    private static readonly string[] Scenes = ["0001", "0002"];
    private static readonly double[] North = [Math.Sqrt(0.5), 0, 0, Math.Sqrt(0.5)], Right = [Math.Sqrt(0.5), 0, 0, -Math.Sqrt(0.5)];

    private static readonly (string Category, double X, double Y, double Speed, int Points)[] Objects =
    [
        ("vehicle.car", 103, 220, 12, 30), ("human.pedestrian.adult", 95, 215, 0, 0), ("vehicle.bicycle", 92, 210, 0, 5),
        ("static_object.bicycle_rack", 92, 211.9, 0, 9), ("vehicle.truck", 100, 290, 0, 4),
    ];

    public NuScenesSample(TempFolder? folder = null)
    {
        Folder = folder ?? new TempFolder();
        Table("scene", Scenes.Select(scene => new { token = scene, name = $"scene-{scene}" }));
        Table("sample", Frames.Reverse().Select(one => new { token = one.Token, timestamp = one.Microseconds, scene_token = one.Scene }));
        Table("category", Objects.Select(one => new { token = one.Category, name = one.Category }));
        Table("instance", Objects.Select(one => new { token = one.Category, category_token = one.Category }));
        Table("sample_annotation", Frames.SelectMany(frame => Objects.Select(one => new
        {
            sample_token = frame.Token,
            instance_token = one.Category,
            translation = Numbers(one.X, one.Y + one.Speed * frame.Seconds, 1),
            size = Numbers(2, 4, 1.5),
            rotation = North,
            num_lidar_pts = one.Points,
            num_radar_pts = 0,
        })));
        WriteSensors();
        WriteDetections("lidar.json", Numbers(0, 0));
        WriteDetections("camera.json", Numbers(1, 12));
    }

    public TempFolder Folder { get; }

    public string Tables => this["v1.0-mini"];

    private static IEnumerable<(string Scene, string Token, double Seconds, long Microseconds)> Frames =>
        Scenes.SelectMany((scene, s) =>
            Times.Select((time, n) => (scene, $"{scene}-{n}", time, Start + (long)((100 * s + time) * 1e6 + 0.5))));

    public string this[string name] => Folder.PathTo(name);

    /// <summary>A sweep whose points have x, y, vx, vy and an ambig_state, in another order of fields than nuScenes' own.</summary>
    public static byte[] Sweep(params (float X, float Y, float Vx, float Vy, byte Ambiguity)[] points)
    {
        string header = "# .PCD v0.7\nVERSION 0.7\nFIELDS x y z vx vy dyn_prop ambig_state invalid_state\nSIZE 4 4 4 4 4 1 1 1\n" +
            $"TYPE F F F F F I I I\nCOUNT 1 1 1 1 1 1 1 1\nWIDTH {points.Length}\nHEIGHT 1\nPOINTS {points.Length}\nDATA binary\n";
        return
        [
            .. Encoding.ASCII.GetBytes(header),
            .. points.SelectMany(p =>
                new[] { p.X, p.Y, 0, p.Vx, p.Vy }.SelectMany(BitConverter.GetBytes).Concat<byte>([1, p.Ambiguity, 0])),
        ];
    }

    /// <summary>The import command; a word that ends in .json is the name of a file here.</summary>
    public string[] Import(params string[] more) =>
    [
        "import", "nuscenes", Tables, "--out", this["drive"],
        .. more.Select(word => word.EndsWith(".json", StringComparison.Ordinal) ? this[word] : word),
    ];

    public void Replace(string name, string old, string text)
    {
        Assert.That(File.ReadAllText(this[name]), Does.Contain(old));
        Folder.Write(name, File.ReadAllText(this[name]).Replace(old, text, StringComparison.Ordinal));
    }

    public void Dispose() => Folder.Dispose();

    private static double[] Numbers(params double[] values) => values;

    // Each key frame has a LiDAR capture, and 50 ms before it a LiDAR sweep, an image and a radar sweep.
    private void WriteSensors()
    {
        (string Channel, string Modality, double[] Place, double[] Rotation)[] sensors =
        [
            ("LIDAR_TOP", "lidar", [1, 0, 1.8], Right), ("CAM_FRONT", "camera", [1.5, 0, 1.5], [0.5, -0.5, 0.5, -0.5]),
            ("RADAR_FRONT_RIGHT", "radar", [2.5, -0.75, 0.5], Right),
        ];
        Table("sensor", sensors.Select(one => new { token = one.Channel, channel = one.Channel, modality = one.Modality }));
        Table("calibrated_sensor", sensors.Select(one =>
            new { token = one.Channel, sensor_token = one.Channel, translation = one.Place, rotation = one.Rotation }));

        var captures = Frames.SelectMany(frame => sensors.Select(one => (one.Channel, Early: 50_000))
            .Append((Channel: "LIDAR_TOP", Early: 0))
            .Select(one => (frame, one.Channel, one.Early, Token: $"{frame.Token}-{one.Channel}-{one.Early}"))).ToList();
        Table("sample_data", captures.Select(one => new
        {
            sample_token = one.frame.Token,
            ego_pose_token = one.Token,
            calibrated_sensor_token = one.Channel,
            timestamp = one.frame.Microseconds - one.Early,
            is_key_frame = one.Early == 0 || one.Channel != "LIDAR_TOP",
            filename = $"sweeps/{one.frame.Token}.pcd",
        }));
        Table("ego_pose", captures.Select(one => new
        {
            token = one.Token,
            translation = Numbers(100, 200 + 10 * (one.frame.Seconds - one.Early / 1e6), 0.125),
            rotation = North,
        }));
        Directory.CreateDirectory(this["sweeps"]);
        foreach (var frame in Frames)
            File.WriteAllBytes(this[$"sweeps/{frame.Token}.pcd"], Sweep((4, 3, 0, -10, 3), (9, 9, 0, 0, 1)));
    }

    private void WriteDetections(string name, double[] velocity)
    {
        object Box(string kind, double x, double y) => new
        {
            translation = Numbers(x, y, 1),
            size = Numbers(2, 4, 1.5),
            rotation = North,
            velocity,
            detection_name = kind,
            detection_score = 0.95,
        };
        var results = Frames.ToDictionary(
            one => one.Token, one => new[] { Box("car", 103, 220 + 12 * one.Seconds), Box("barrier", 90, 230) });
        Folder.Write(name, JsonSerializer.Serialize(new { meta = new { use_map = false }, results }));
    }

    private void Table(string name, IEnumerable<object> rows) => Folder.Write($"v1.0-mini/{name}.json", JsonSerializer.Serialize(rows));
}
