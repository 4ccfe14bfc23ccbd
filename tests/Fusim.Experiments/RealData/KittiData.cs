using Fusim.Formats.Kitti;
using Fusim.Fusion;
using Fusim.Metrics.Identity;
using Fusim.Metrics.Kitti;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>Eight training sequences of the KITTI tracking benchmark, with public detections.</summary>
internal sealed class KittiData(string folder)
{
    /// <summary>The sequences that settings were chosen on: every other one, in order of number.</summary>
    public static readonly string[] Chosen = ["0000", "0003", "0005", "0009"];

    public static readonly string[] HeldOut = ["0002", "0004", "0007", "0011"];

    public static IEnumerable<string> All => Chosen.Concat(HeldOut).Order();

    public KittiSequence Import(string name, bool camera = true, bool poses = true, bool labels = false) =>
        new KittiImport(File("lidar_pointrcnn_car", name), File("calib", name))
        {
            Camera = camera ? File("camera_rrc_car", name) : null,
            Poses = poses ? File("pose_orbslam3", name) : null,
            Labels = labels ? File("label_02", name) : null,
        }.Read();

    /// <summary>Each sequence's counts under the car protocol. The labels are read only after tracking.</summary>
    public Dictionary<string, IdentityCounts> Count(string tracker = "default", bool camera = true, bool poses = true) =>
        All.ToDictionary(name => name, name =>
        {
            var sequence = Import(name, camera, poses);
            var tracks = Runner.Track(sequence.Recording, new RunOptions { Tracker = TrackerOptions.Named(tracker) });
            var results = KittiExport.Rows(sequence.Camera, sequence.Recording.Ego, tracks).ToList();
            return KittiProtocol.Count(KittiRows.ReadLabels(File("label_02", name)), results);
        });

    public static IdentityCounts Sum(Dictionary<string, IdentityCounts> counts, IEnumerable<string> names) =>
        names.Select(name => counts[name]).Aggregate((a, b) => a + b);

    private string File(string kind, string name) => Path.Combine(folder, kind, name + ".txt");
}
