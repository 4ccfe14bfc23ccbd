using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.NuScenes;
using Fusim.Metrics.NuScenes;

namespace Fusim.Experiments;

/// <summary>Each subset of LiDAR, camera and radars on two real scenes, under nuScenes' tracking protocol.</summary>
internal sealed class NuScenesExperiment : IExperiment
{
    private const string Plot = "nuscenes-track.svg", Both = "lidar+radar", All = "lidar+camera+radar";
    private static readonly string[] Trackers = ["default", "ukf-ctrv"];
    private static readonly string[] Subsets = ["lidar", "camera", "radar", "lidar+camera", Both, "camera+radar", All];

    public string Name => "nuscenes";

    public string Run(Folders folders)
    {
        string folder = Path.Combine(folders.Reference, "data", "nuscenes");
        var data = new NuScenesData(folder);
        var runs = (from tracker in Trackers from subset in Subsets select (tracker, subset)).ToDictionary(key => key, key =>
        {
            string[] kinds = key.subset.Split('+');
            return new Runs(
                data.Track(NuScenesData.WithCamera, key.tracker, kinds),
                kinds.Contains("camera") ? null : data.Track(NuScenesData.WithoutCamera, key.tracker, kinds));
        });
        var plot = new CarPlot(runs[("ukf-ctrv", All)].First);
        File.WriteAllText(Path.Combine(folders.Results, Plot), plot.ToSvg());
        var faults =
            from pair in runs
            from run in new[] { (Scene: "0103", Run: pair.Value.First), (Scene: "0796", Run: pair.Value.Second) }
            where run.Run?.Result.Health.Faults.Count > 0
            let blamed = run.Run!.Result.Health.Faults.Select(fault => $"{fault.Sensor} {JsonFormat.Name(fault.Kind)}").Distinct()
            select $"- `{pair.Key.tracker}`, {Words(pair.Key.subset)}, {run.Scene}: {string.Join(", ", blamed)}";
        string blame = faults.Any() ? $"These were blamed:\n\n{string.Join('\n', faults)}" : "None was blamed in any run.";

        return $"""
            # nuScenes with LiDAR, camera and five radars

            Online tracking on two validation scenes of nuScenes, each 20 s long, scored by its [tracking protocol](../docs/nuscenes.md).
            The figures are AMOTA, from 0 to 1. **Two scenes are a small sample**, and none was held out, so expect other figures on a
            whole split. Scene 0796 has no camera detections. Radars name no class, so their tracks are scored as cars when they are the
            only sensors.

            | tracker | sensors | 0103: cars | pedestrians | mean | 0796: cars | pedestrians | mean | both: cars | pedestrians |
            | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
            | Poly-MOT | lidar | {Figures(PolyMot(folder))} |
            {string.Join('\n', runs.Select(pair => $"| `{pair.Key.tracker}` | {Words(pair.Key.subset)} | {Figures(pair.Value.Scored)} |"))}

            Poly-MOT ran on the same LiDAR boxes with its published settings; this command scores its stored tracks.

            ## What the radars add to velocity

            The RMSE of velocity in m/s, over the judged labels of cars faster than {NuScenesRun.MovingSpeed} m/s that have a track within
            2 m in both runs. A label's velocity is the step between its neighbours, half a second before and after. These LiDAR boxes
            have no velocity.

            | tracker | scene | labels | lidar | lidar, radar | ratio |
            | --- | --- | ---: | ---: | ---: | ---: |
            {string.Join('\n', Trackers.SelectMany(tracker => Velocities(tracker, runs[(tracker, "lidar")], runs[(tracker, Both)])))}

            ## Faults

            All the sensors are taken to be healthy. {blame}

            ## One car's track

            As in figure 6 of Senel et al., `ukf-ctrv` with all seven sensors against the labels of one car: the one that is labelled as
            moving most often in scene 0103. {plot.Summary}

            ![The car's distance ahead of the ego and to its left, labelled and tracked]({Plot})

            The data and labels are Motional's (CC BY-NC-SA 4.0). The LiDAR boxes are CenterPoint's, as AB3DMOT publishes them, and the
            camera's are CC-3DT's, from SysCV/vis4d-test-data.
            """;
    }

    private static string Words(string subset) => subset.Replace("+", ", ", StringComparison.Ordinal);

    private static ScoredScene[] PolyMot(string folder) =>
        [.. NuScenesScoring.Read(new NuScenesTables(folder), Path.Combine(folder, "polymot_result.json"), new ReadOptions()).Values];

    private static string Figures(ScoredScene[] scenes)
    {
        static string Cells(ScoredScene[] pooled, bool withMean)
        {
            var scores = NuScenesProtocol.Score(pooled);
            var (cars, pedestrians) = (scores["car"].Amota, scores["pedestrian"].Amota);
            return $"{cars:F3} | {pedestrians:F3}{(withMean ? $" | {(cars + pedestrians) / 2:F3}" : "")}";
        }

        return scenes is [var first, var second]
            ? $"{Cells([first], true)} | {Cells([second], true)} | {Cells(scenes, false)}"
            : $"{Cells(scenes, true)} | | | | |";
    }

    private static IEnumerable<string> Velocities(string tracker, Runs lidar, Runs fused) =>
        from scene in new (string Name, NuScenesRun Lidar, NuScenesRun Fused)[]
            { ("0103", lidar.First, fused.First), ("0796", lidar.Second!, fused.Second!) }
        let rmse = NuScenesRun.VelocityErrors(scene.Lidar, scene.Fused)
        select $"| `{tracker}` | {scene.Name} | {rmse.Labels} | {rmse.First:F2} | {rmse.Second:F2} | {rmse.Second / rmse.First:F2} |";

    private sealed record Runs(NuScenesRun First, NuScenesRun? Second)
    {
        public ScoredScene[] Scored => Second is null ? [First.Scored] : [First.Scored, Second.Scored];
    }
}
