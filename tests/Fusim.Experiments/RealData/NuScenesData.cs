using Fusim.Formats;
using Fusim.Formats.NuScenes;
using Fusim.Fusion;
using Fusim.Metrics.NuScenes;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>One scene of nuScenes, tracked with some of its sensors.</summary>
internal sealed record NuScenesRun(ScoredScene Scored, Recording Recording, IReadOnlyList<TruthFrame> Truth, RunResult Result)
{
    /// <summary>Metres a second above which a labelled car counts as moving.</summary>
    public const double MovingSpeed = 1;

    public static double Amota(string name, params IEnumerable<NuScenesRun> runs) =>
        NuScenesProtocol.Score([.. runs.Select(run => run.Scored)])[name].Amota;

    /// <summary>The velocity RMSE of two runs of a scene, over the labels of moving cars that both have a track for.</summary>
    public static (double First, double Second, int Labels) VelocityErrors(NuScenesRun first, NuScenesRun second)
    {
        var both = first.MovingCars().Zip(second.MovingCars())
            .Where(pair => pair is { First.Track: not null, Second.Track: not null }).ToList();
        static double Squared(Sighting seen) =>
            Math.Pow(seen.Track!.Value.Vx - seen.Label.Vx, 2) + Math.Pow(seen.Track.Value.Vy - seen.Label.Vy, 2);
        return (Math.Sqrt(both.Average(pair => Squared(pair.First))), Math.Sqrt(both.Average(pair => Squared(pair.Second))), both.Count);
    }

    /// <summary>Each judged label of a moving car, with the nearest track in the gate that is a car or has no class.</summary>
    public IEnumerable<Sighting> MovingCars()
    {
        var tracksAt = Result.Tracks.ToDictionary(frame => frame.Time, frame => frame.Tracks);
        return
            from frame in Truth
            from label in frame.Objects
            where label is { Ignore: false, Shape.Class: "car" } && double.Hypot(label.Vx, label.Vy) > MovingSpeed
            let near =
                from track in tracksAt.GetValueOrDefault(frame.Time, [])
                let distance = double.Hypot(track.X - label.X, track.Y - label.Y)
                where distance < ClassMatcher.Gate && track.Shape?.Class is null or "car"
                orderby distance
                select (Track?)track
            select new Sighting(frame.Time, label, near.FirstOrDefault());
    }

    public readonly record struct Sighting(Timestamp Time, TruthObject Label, Track? Track);
}

/// <summary>Two validation scenes of nuScenes, with public detections. Only the first has a camera's.</summary>
internal sealed class NuScenesData
{
    public const string WithCamera = "scene-0103", WithoutCamera = "scene-0796";

    private readonly Dictionary<string, (Formats.NuScenes.Scene Scene, Recording Recording)> scenes;

    public NuScenesData(string folder)
    {
        (Modality, string)[] files =
        [
            (Modality.Lidar, Path.Combine(folder, "lidar_centerpoint.json")), (Modality.Camera, Path.Combine(folder, "camera_cc3dt.json")),
        ];
        var import = new NuScenesImport(new NuScenesTables(folder), [WithCamera, WithoutCamera], files, radar: true, new ReadOptions());
        scenes = import.Scenes.ToDictionary(scene => scene.Name, scene => (scene, import.RecordingOf(scene)));
    }

    /// <param name="name">The scene.</param>
    /// <param name="tracker">A built-in tracker.</param>
    /// <param name="kinds">Any of lidar, camera and radar, the last of which stands for all five.</param>
    public NuScenesRun Track(string name, string tracker, params string[] kinds)
    {
        var (scene, recording) = scenes[name];
        string[] sensors = [.. recording.Rig.Sensors.Select(sensor => sensor.Id).Where(id => kinds.Contains(id.Split('_')[0]))];
        var truth = NuScenesTruth.Of(scene)!;
        var result = Runner.Run(recording, truth, new RunOptions { Tracker = TrackerOptions.Named(tracker), Sensors = sensors });
        var boxes = new NuScenesExport(null, null).Boxes(SampleList.Of(scene), result.Tracks, name);
        var results = scene.KeyFrames.Zip(boxes).ToDictionary(pair => pair.First, pair => pair.Second.Boxes);
        return new NuScenesRun(NuScenesScoring.Prepare(scene, results), recording, truth, result);
    }
}
