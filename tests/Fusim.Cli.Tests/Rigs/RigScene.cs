namespace Fusim.Cli.Tests;

/// <summary>The ego drives at 10 m/s into a car that stands 50 m ahead, at 4.405 s. The rigs are one LiDAR at two ranges.</summary>
internal static class RigScene
{
    public static TempFolder Write()
    {
        var folder = new TempFolder();
        folder.Write("rigs/long.json", Rig(80));
        folder.Write("rigs/short.json", Rig(12));
        folder.Write("scene.json", """
            {
              "version": 1, "duration": 5, "rig": "rigs/long.json", "ego": { "start": { "speed": 10 } },
              "targets": [{ "id": "car", "start": { "x": 50 } }, { "id": "aside", "start": { "x": 30, "y": 20 } }]
            }
            """);
        return folder;
    }

    /// <summary>Runs a study of the scene with these further keys, into the folder out.</summary>
    public static Cli Study(this TempFolder folder, string keys, params string[] options)
    {
        string study = folder.Write("study.json", $$"""{ "version": 1, "scenario": "scene.json", "trackers": ["gnn-kalman"], {{keys}} }""");
        return Cli.Run(["study", study, "--out", folder.PathTo("out"), "--jobs", "1", .. options]);
    }

    public static List<Dictionary<string, string>> Runs(this TempFolder folder) => SmallStudy.Rows(folder.PathTo("out", "runs.csv"));

    private static string Rig(int range) => $$"""
        {
          "version": 1,
          "sensors": [{
            "id": "lidar", "type": "lidar", "rateHz": 10, "fov": { "range": {{range}}, "azimuthDeg": 120 },
            "sigma": { "x": 0.1, "y": 0.1 }, "latency": 0.02
          }]
        }
        """;
}
