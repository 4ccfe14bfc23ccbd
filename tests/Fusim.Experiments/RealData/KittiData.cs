using Fusim.Formats.Kitti;
using Fusim.Fusion;
using Fusim.Metrics.Identity;
using Fusim.Metrics.Kitti;
using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>Eight training sequences of the KITTI tracking benchmark, and a ninth for its pedestrians, with public detections.</summary>
internal sealed class KittiData(string folder)
{
    /// <summary>The ninth sequence, whose files are in a folder beside the others.</summary>
    public const string Crowded = "0017";

    /// <summary>The sequences that settings were chosen on: every other one, in order of number.</summary>
    public static readonly string[] Chosen = ["0000", "0003", "0005", "0009"];

    public static readonly string[] HeldOut = ["0002", "0004", "0007", "0011"];

    public static IEnumerable<string> All => Chosen.Concat(HeldOut).Order();

    /// <summary>The classes whose detections are imported.</summary>
    public IReadOnlyList<KittiClass> Classes { get; init; } = [KittiClass.Car];

    /// <summary>The sequences that a class is scored on.</summary>
    public static IEnumerable<string> SequencesOf(KittiClass scored) => scored == KittiClass.Pedestrian ? All.Append(Crowded) : All;

    public KittiSequence Import(string name, bool camera = true, bool poses = true, bool labels = false) =>
        new KittiImport([.. Classes.Select(one => File($"lidar_pointrcnn_{one.Name}", name))], File("calib", name))
        {
            Camera = camera ? [.. Classes.Select(one => File($"camera_rrc_{one.Name}", name))] : [],
            Poses = poses ? File("pose_orbslam3", name) : null,
            Labels = labels ? File("label_02", name) : null,
        }.Read();

    /// <summary>Each sequence's counts for a class, the first imported if absent. The labels are read only after tracking.</summary>
    public Dictionary<string, IdentityCounts> Count(
        string tracker = "default", bool camera = true, bool poses = true, KittiClass? scored = null) =>
        SequencesOf(scored ?? Classes[0]).ToDictionary(name => name, name =>
        {
            var sequence = Import(name, camera, poses);
            var tracks = Runner.Track(sequence.Recording, new RunOptions { Tracker = TrackerOptions.Named(tracker) });
            var results = KittiExport.Rows(sequence.Camera, sequence.Recording, tracks).ToList();
            return KittiProtocol.Count(KittiRows.ReadLabels(File("label_02", name)), results, scored ?? Classes[0]);
        });

    /// <summary>Each sequence's mean NEES of position on the ground plane, with the default tracker.</summary>
    public Dictionary<string, double> Nees(bool camera = true) => All.ToDictionary(name => name, name =>
    {
        var sequence = Import(name, camera, labels: true);
        return Runner.Run(sequence.Recording, sequence.Truth!).Scores.Nees ?? double.NaN;
    });

    public static IdentityCounts Sum(Dictionary<string, IdentityCounts> counts, IEnumerable<string> names) =>
        names.Select(name => counts[name]).Aggregate((a, b) => a + b);

    private string File(string kind, string name) =>
        name == Crowded ? Path.Combine($"{folder}-{name}", kind + ".txt") : Path.Combine(folder, kind, name + ".txt");
}
