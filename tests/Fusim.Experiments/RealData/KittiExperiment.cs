using Fusim.Fusion;
using Fusim.Metrics.Identity;
using Fusim.Metrics.Kitti;
using MathNet.Numerics.Statistics;

namespace Fusim.Experiments;

/// <summary>The trackers on real detections, under KITTI's protocols for cars and pedestrians.</summary>
internal sealed class KittiExperiment : IExperiment
{
    public string Name => "kitti";

    public string Run(Folders folders)
    {
        string folder = Path.Combine(folders.Reference, "data", "kitti");
        var (data, walkers) = (new KittiData(folder), new KittiData(folder) { Classes = [KittiClass.Pedestrian] });
        var joint = new KittiData(folder) { Classes = KittiClass.All };
        var (full, nees, lidarNees) = (data.Count(), data.Nees(), data.Nees(camera: false));
        var others = TrackerOptions.Names.Skip(1).Select(name => Summary($"`{name}`", data.Count(name)));
        var sequences = KittiData.All.Select(name =>
            $"| {name} | {(KittiData.Chosen.Contains(name) ? "chosen on" : "held out")} | {Figures(full[name])} | {nees[name]:F1} |");

        return $"""
            # KITTI cars and pedestrians

            Online tracking on eight training sequences of the KITTI tracking benchmark, scored by its protocol, with counts summed over
            sequences. **The detectors may have been trained on these sequences**, so figures on KITTI's test set may be lower for every
            row. The settings for boxes and scores were chosen on {string.Join(", ", KittiData.Chosen)};
            {string.Join(", ", KittiData.HeldOut)} were held out.

            ## Cars

            | tracker | HOTA | DetA | AssA | MOTA | IDF1 | switches | HOTA, chosen on | HOTA, held out |
            | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
            {Summary("**`default`**, LiDAR and camera", full)}
            {Summary("`default`, without poses", data.Count(poses: false))}
            {Summary("`default`, LiDAR alone", data.Count(camera: false))}
            {Summary("`default`, LiDAR alone, without poses", data.Count(camera: false, poses: false))}
            {string.Join('\n', others)}

            For comparison, DeepFusionMOT on the same detections, with its published settings and no ego compensation, has HOTA 0.749, MOTA
            0.842 and 81 switches. That figure is quoted, not made by this command.

            `default` with LiDAR, camera and poses, by sequence:

            | sequence | split | HOTA | DetA | AssA | MOTA | IDF1 | switches | NEES |
            | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
            {string.Join('\n', sequences)}

            NEES is the mean over tracks matched within 2 m on the ground plane, and is 2 where the covariance is honest. Its median
            over the sequences is **{nees.Values.Median():F1}**, and {lidarNees.Values.Median():F1} with the LiDAR alone.

            ## Pedestrians, and both classes at once

            `default` with poses. Pedestrians are scored on the eight sequences and on 0017, which has most of them.

            | scored | detections given | HOTA | DetA | AssA | MOTA | IDF1 | switches |
            | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |
            | pedestrians | pedestrians, LiDAR and camera | {Total(walkers.Count())} |
            | pedestrians | pedestrians, LiDAR alone | {Total(walkers.Count(camera: false))} |
            | pedestrians | both classes, LiDAR and camera | {Total(joint.Count(scored: KittiClass.Pedestrian))} |
            | cars | cars, LiDAR and camera | {Total(full)} |
            | cars | both classes, LiDAR and camera | {Total(joint.Count(scored: KittiClass.Car))} |

            The data and labels are by Geiger, Lenz and Urtasun (CC BY-NC-SA 3.0). The detections are PointRCNN's and RRC's, as
            DeepFusionMOT publishes them. The poses are stereo ORB-SLAM3's, from bpwl0121/kitti-tracking-DyObjs.
            """;
    }

    private static string Summary(string label, Dictionary<string, IdentityCounts> counts) =>
        $"| {label} | {Figures(KittiData.Sum(counts, KittiData.All))} | {KittiData.Sum(counts, KittiData.Chosen).Hota:F3} "
        + $"| {KittiData.Sum(counts, KittiData.HeldOut).Hota:F3} |";

    private static string Total(Dictionary<string, IdentityCounts> counts) => Figures(KittiData.Sum(counts, counts.Keys));

    private static string Figures(IdentityCounts c) =>
        $"{c.Hota:F3} | {c.DetA:F3} | {c.AssA:F3} | {c.Mota:F3} | {c.Idf1:F3} | {c.Clear.Switches}";
}
