using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Formats.NuScenes;

/// <summary>Detectors' results and radar sweeps, as a recording for each scene.</summary>
internal sealed class NuScenesImport
{
    private readonly NuScenesTables tables;
    private readonly ReadOptions options;
    private readonly bool radar;
    private readonly List<Detector> detectors = [];

    /// <param name="tables">The data set.</param>
    /// <param name="names">The scenes. If empty, all that the detectors have results for, or without detectors all that there are.</param>
    /// <param name="files">Each detector's submission.</param>
    /// <param name="radar">Whether to read the radars' sweeps.</param>
    /// <param name="options">Takes the warnings.</param>
    public NuScenesImport(
        NuScenesTables tables, IEnumerable<string> names, IEnumerable<(Modality Modality, string Path)> files, bool radar,
        ReadOptions options)
    {
        (this.tables, this.radar, this.options) = (tables, radar, options);
        var named = names.Select(tables.SceneNamed).ToHashSet();
        KeyFrame? Wanted(string token) =>
            tables.FindKeyFrame(token) is { } frame && (named.Count == 0 || named.Contains(frame.Scene)) ? frame : null;
        detectors.AddRange(files.Select(file =>
            new Detector(file.Modality, file.Path, Submission.ReadDetections(file.Path, Wanted, options))));

        bool IsCovered(Scene scene) => detectors.Count == 0 || detectors.Exists(detector => detector.Covers(scene));
        Scenes = [.. tables.Scenes.Where(named.Count > 0 ? named.Contains : IsCovered)];
        if (Scenes.Count == 0)
            throw new InputException(tables.Folder, "the detections are of none of its scenes. Name the version that they are for.");
        tables.Load(Scenes, everyCapture: true);
        detectors.ForEach(detector => Submission.CheckFrame(detector.Path, detector.Boxes));
    }

    public IReadOnlyList<Scene> Scenes { get; }

    /// <summary>On the data set's own clock, in its map's frame. A sensor that has nothing for the scene is left out of the rig.</summary>
    public Recording RecordingOf(Scene scene)
    {
        EgoState[] ego = NuScenesEgo.Of(scene);
        if (ego.Any(state => Math.Abs(state.Speed) > FileLimits.EgoRate))
            throw new InputException(tables.Folder, $"the ego's pose jumps in {scene.Name}. Take all tables from one download.");
        var poses = EgoHistory.Of(ego);
        List<(Sensor Sensor, Scan[] Scans)> sources =
            [.. detectors.Where(detector => detector.Covers(scene)).Select(detector => Boxes(detector, scene, poses)), .. Radars(scene)];
        if (sources.Count == 0)
        {
            throw new InputException(
                detectors.FirstOrDefault()?.Path ?? tables.Folder,
                $"there is nothing for {scene.Name} here. Choose another scene or sensor.");
        }

        foreach (var detector in detectors.Where(detector => !detector.Covers(scene)))
            options.Warn?.Invoke($"{detector.Path} has no sample of {scene.Name}, so that sensor is left out.");
        var rig = new Rig { Sensors = [.. sources.Select(source => source.Sensor)] };
        InputException.Guard(tables.Folder, () => RigRules.Check(rig));
        return new Recording(rig, ego, sources.SelectMany(source => source.Scans).OrderBy(scan => scan.Time).ToArray())
        {
            KeyFrames = scene.KeyFrames.ConvertAll(frame => frame.Time),
        };
    }

    private static Detection ToDetection(in SubmittedBox found, Modality modality, KeyFrame frame, in SensorFrame sensor)
    {
        var (x, y) = sensor.ToLocal(found.Box.Pose.X, found.Box.Pose.Y);
        double vx = found.Vx - sensor.Vx, vy = found.Vy - sensor.Vy;
        double yaw = Math.IEEERemainder(found.Box.Pose.Yaw - sensor.Yaw, Math.Tau);
        static double Round(double value) => Math.Round(value, 4);
        return new Detection(Round(x), Round(y), Round(sensor.Cos * vx + sensor.Sin * vy), Round(sensor.Cos * vy - sensor.Sin * vx))
        {
            Confidence = Math.Round(found.Score, 6),
            Shape = NuScenesTruth.ShapeOf(found.Class, found.Box, frame) with { Yaw = Round(yaw) },
            Covariance = modality == Modality.Camera ? NuScenesRig.CameraCovariance(x, y) : null,
        };
    }

    private (Sensor, Scan[]) Boxes(Detector detector, Scene scene, EgoHistory poses)
    {
        var frames = scene.KeyFrames.FindAll(detector.Boxes.ContainsKey);
        if (scene.KeyFrames.Count - frames.Count is > 0 and var absent)
            options.Warn?.Invoke($"{detector.Path} lacks {absent} samples of {scene.Name}, so that sensor has no scan at their times.");
        bool hasVelocity = frames.Exists(frame => detector.Boxes[frame].Any(box => !double.IsNaN(box.Vx)));
        var sensor = NuScenesRig.Detector(detector.Modality, frames[0].Lidar.Channel.Mount, hasVelocity);
        return (sensor, [.. frames.Select(ScanAt)]);

        Scan ScanAt(KeyFrame frame)
        {
            var place = SensorFrame.On(poses.At(frame.Time), sensor.Mount.X, sensor.Mount.Y, 0);
            var detections = Array.ConvertAll(detector.Boxes[frame], box => ToDetection(box, detector.Modality, frame, place));
            return new Scan(sensor.Id, frame.Time, detections);
        }
    }

    private List<(Sensor, Scan[])> Radars(Scene scene)
    {
        if (!radar)
            return [];
        string PathOf(Capture sweep) => Path.Join(tables.Root, sweep.File);
        List<Capture> listed = scene.Captures.FindAll(capture => capture.Channel.IsRadar);
        List<Capture> present = listed.FindAll(sweep => File.Exists(PathOf(sweep)));
        if (listed.Count == 0)
            options.Warn?.Invoke($"{tables.Folder} lists no radar sweep for {scene.Name}.");
        else if (present.Count == 0)
            throw new InputException(PathOf(listed[0]), "this is missing. Unpack the radars' samples and sweeps beside the tables.");
        else if (listed.Except(present).ToList() is [var first, ..] missing)
            options.Warn?.Invoke($"{scene.Name} lacks {missing.Count} of the {listed.Count} radar sweeps, such as {PathOf(first)}.");

        return
        [
            .. from sweep in present
               orderby sweep.Time
               group sweep by sweep.Channel.Name into sweeps
               orderby sweeps.Key
               let sensor = NuScenesRig.Radar(sweeps.First().Channel)
               let scans = sweeps.Select(one => new Scan(sensor.Id, one.Time, RadarSweep.Read(PathOf(one), one.Channel.Mount)))
               select (sensor, scans.ToArray()),
        ];
    }

    private sealed record Detector(Modality Modality, string Path, Dictionary<KeyFrame, SubmittedBox[]> Boxes)
    {
        public bool Covers(Scene scene) => scene.KeyFrames.Exists(Boxes.ContainsKey);
    }
}
