using Fusim.Fusion;

namespace Fusim.Experiments;

/// <summary>The default tracker on the reference recordings, with the rig as given and with rough ones.</summary>
internal sealed class DefaultExperiment : IExperiment
{
    /// <summary>GOSPA as published with the recordings: a tuned Stone Soup, an IMM told the true associations, and our limit.</summary>
    public static IReadOnlyList<(string Scene, double StoneSoup, double Informed, double Limit)> Peers { get; } =
    [
        ("turn", 0.117, 0.091, 0.105),
        ("highway", 3.43, 3.14, 3.33),
        ("junction", 1.50, 1.05, 1.30),
        ("delayed", 0.94, 0.65, 0.78),
    ];

    public string Name => "default";

    public string Run(Folders folders)
    {
        var (main, rough) = (new List<string>(), new List<string>());
        foreach (var peer in Peers)
        {
            var scene = Scene.Read(Path.Combine(folders.Reference, "recordings", peer.Scene));
            var scores = scene.Score(new TrackerOptions());
            main.Add($"| {peer.Scene} | {peer.StoneSoup:G3} | {peer.Informed:G3} "
                + $"| **{scores.Gospa:F3}** | {scores.Nees:F2} | {scores.IdSwitches} |");
            var costs = Scene.RoughRigs.Select(rig =>
                $"{100 * (scene.WithRig(rig.Change).Score().Gospa / scores.Gospa - 1):+0.0;-0.0;0.0}%");
            rough.Add($"| {peer.Scene} | {string.Join(" | ", costs)} |");
        }

        return $"""
            # The default tracker on the reference recordings

            GOSPA in metres (cutoff 2 m; lower is better), with one configuration for all scenes. The recordings come from an independent
            simulator. The two peers' figures came with them and were not rerun here. Stone Soup is an EKF with constant turn, GNN and a
            multi-hit initiator, at the best of 12 to 16 settings for each scene.

            | scene | Stone Soup, tuned | an IMM told the true associations | `default` | its position NEES | its identity switches |
            | --- | ---: | ---: | ---: | ---: | ---: |
            {string.Join('\n', main)}

            The change in GOSPA when every sensor in the rig is described wrongly:

            | scene | {string.Join(" | ", Scene.RoughRigs.Select(rig => rig.Name))} |
            | --- | ---: | ---: | ---: |
            {string.Join('\n', rough)}
            """;
    }
}
