using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Kitti;
using Fusim.Simulation;

namespace Fusim.Formats.Kitti;

/// <summary>A KITTI sequence as a recording.</summary>
/// <param name="Recording">Frame n is at time n / 10.</param>
/// <param name="Truth">Null without labels.</param>
/// <param name="Camera">The camera whose image the boxes are in. It is in the rig only if it has detections.</param>
/// <param name="Frames">How many frames there are.</param>
internal sealed record KittiSequence(Recording Recording, IReadOnlyList<TruthFrame>? Truth, Sensor Camera, int Frames);

/// <summary>The files of one KITTI tracking sequence. A sensor may have several, as detectors write one for each class.</summary>
internal sealed record KittiImport(IReadOnlyList<string> Lidar, string Calibration)
{
    /// <summary>On KITTI's labels, half of PointRCNN's boxes with this score are real.</summary>
    public const double UsualEvenScore = 3.3;

    public IReadOnlyList<string> Camera { get; init; } = [];

    public string? Poses { get; init; }

    public string? Labels { get; init; }

    /// <summary>If absent, up to the last frame that a file has.</summary>
    public int? Frames { get; init; }

    /// <summary>The calibration does not hold it.</summary>
    public (int Width, int Height) ImageSize { get; init; } = (1242, 375);

    /// <summary>The LiDAR detector's logit at which a box is as likely real as not.</summary>
    public double EvenScore { get; init; } = UsualEvenScore;

    public IEnumerable<string> Files => [.. Lidar, .. Camera, .. new[] { Calibration, Poses, Labels }.OfType<string>()];

    public KittiSequence Read(ReadOptions? options = null)
    {
        var calibration = new KittiCalibration(Calibration);
        List<KittiObject>[] lidarFiles = [.. Lidar.Select(path => WithConfidences(KittiRows.ReadLidar(path, options), EvenScore))];
        List<KittiObject> solids = [.. lidarFiles.SelectMany(rows => rows)];
        List<KittiObject> boxes = [.. Camera.SelectMany((_, index) => ReadCamera(index, lidarFiles, options))];
        var labels = Labels is null ? null : KittiRows.ReadLabels(Labels, options);
        var ego = Poses is null ? [] : KittiPoses.Read(Poses, calibration);
        int frames = Frames ?? solids.Concat(boxes).Concat(labels ?? []).Select(row => row.Frame + 1).Append(ego.Count).Max();
        if (frames == 0)
            throw new InputException(Lidar[0], "there are no detections, so the sequence's length is unknown. Give it with --frames.");
        if (Poses is not null && ego.Count < frames)
            throw new InputException(Poses, $"there are {ego.Count} poses for {frames} frames. Give one for each, or lower --frames.");

        var (lidar, camera) = (LidarSensor(), CameraSensor(calibration));
        InputException.Guard(Calibration, () => RigRules.Check([camera]));
        string[] types = TypesOf(solids.Concat(boxes));
        var lidarScans = Scans(lidar, solids, frames, ToLidarDetection);
        var cameraScans = Scans(camera, boxes, Camera.Count == 0 ? 0 : frames, ToCameraDetection);

        var rig = new Rig { Sensors = Camera.Count == 0 ? [lidar] : [lidar, camera] };
        var recording = new Recording(rig, ego.Take(frames).ToArray(), lidarScans.Concat(cameraScans).OrderBy(scan => scan.Time).ToArray());
        return new KittiSequence(recording, labels is null ? null : KittiTruth.From(labels, types, recording, frames), camera, frames);
    }

    private static string[] TypesOf(IEnumerable<KittiObject> rows) =>
        [.. rows.Select(row => row.Type.ToLowerInvariant()).Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty("car")];

    /// <summary>A box's class is the one that it states, or else that of the LiDAR file in the same place, or else a guess.</summary>
    private IEnumerable<KittiObject> ReadCamera(int index, List<KittiObject>[] lidarFiles, ReadOptions? options)
    {
        var rows = WithConfidences(KittiRows.ReadCamera(Camera[index], options), 0);
        var (unnamed, named) = (rows.FindAll(row => row.Type.Length == 0), rows.FindAll(row => row.Type.Length > 0));
        List<KittiObject> solids = [.. lidarFiles.SelectMany(file => file)];
        string[] types = TypesOf(solids);
        var guessed = BoxClassifier.Classify(unnamed, solids, types, ImageSize.Width);
        if (Camera.Count == Lidar.Count && lidarFiles[index].Count > 0 && TypesOf(lidarFiles[index]) is [var type])
        {
            if (guessed.Count(row => !row.Is(type)) > Math.Max(5, guessed.Count / 2))
            {
                options?.Warn?.Invoke($"{Camera[index]} takes the class {type} from {Lidar[index]}, " +
                    "yet its boxes look like another. Check their order.");
            }

            return named.Concat(guessed.Select(row => row with { Type = type }));
        }

        if (types.Length > 1 && guessed.Count > 0)
        {
            options?.Warn?.Invoke($"{Camera[index]} names no class, so each box's is guessed from its proportions and the 3D boxes. " +
                "To state it, give one --lidar and one --camera for each class, or add the class as a last cell.");
        }

        return named.Concat(guessed);
    }

    // The figures of both sensors are those of PointRCNN and RRC against the labels, rounded. Both look only where the image is.
    private static Sensor LidarSensor() => new()
    {
        Id = "lidar",
        Type = SensorType.Lidar,
        RateHz = KittiFrame.RateHz,
        Mount = new() { Z = KittiFrame.CameraHeight },
        Fov = new() { Range = 80, AzimuthDeg = 90 },
        Sigma = new() { X = 0.25, Y = 0.15 },
        DetectionProbability = 0.85,
        ClutterPerScan = 2,
    };

    private Sensor CameraSensor(KittiCalibration calibration) => new()
    {
        Id = "camera",
        Type = SensorType.Camera,
        RateHz = KittiFrame.RateHz,
        Mount = calibration.CameraMount,
        Fov = new() { Range = 120 },
        Intrinsics = calibration.Lens(ImageSize.Width, ImageSize.Height),
        Sigma = new() { U = 4, V = 3 },
        DetectionProbability = 0.85,
        ClutterPerScan = 0.3,
    };

    // Scores that all lie from 0 to 1 are probabilities already; others are logits.
    private static List<KittiObject> WithConfidences(List<KittiObject> rows, double evenScore) =>
        rows.TrueForAll(row => row.Score is >= 0 and <= 1)
            ? rows
            : rows.ConvertAll(row => row with { Score = Math.Round(1 / (1 + Math.Exp(evenScore - row.Score)), 6) });

    private static Detection ToLidarDetection(KittiObject row)
    {
        var solid = KittiFrame.ToEgo(row.Cuboid);
        var shape = KittiTruth.ShapeOf(row.Type, solid) with { Yaw = Math.Round(solid.Yaw, 6), Box = row.Box.Area > 0 ? row.Box : null };
        return Detection.Lidar(solid.X, solid.Y) with { Shape = shape };
    }

    private static Detection ToCameraDetection(KittiObject row) =>
        Detection.Camera(row.Box.MiddleU, row.Box.Bottom) with { Shape = new() { Class = row.Type.ToLowerInvariant(), Box = row.Box } };

    private static IEnumerable<Scan> Scans(Sensor sensor, List<KittiObject> rows, int frames, Func<KittiObject, Detection> convert)
    {
        var rowsOf = rows.ToLookup(row => row.Frame);
        return Enumerable.Range(0, frames).Select(frame => new Scan(
            sensor.Id, KittiFrame.TimeOf(frame),
            rowsOf[frame].Select(row => convert(row) with { Confidence = row.Score }).ToArray()));
    }
}
