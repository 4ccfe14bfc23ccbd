using Fusim.Cli.Tests.RealData;
using static Fusim.Cli.Tests.RealData.Wire;

namespace Fusim.Cli.Tests;

/// <summary>A short command line for every command that writes a file, and the inputs that they read. Add each new command here.</summary>
internal sealed class WritingCommands : IDisposable
{
    /// <summary>
    /// IN stands for the folder of the inputs, and OUT for the folder under test.
    /// </summary>
    public static readonly string[] Lines =
    [
        "run IN/scene.json --out OUT",
        "simulate IN/scene.json --out OUT",
        "track IN/run --out OUT",
        "score IN/run/truth.csv IN/run/tracks.csv --out OUT/scores.json",
        "score IN/labels.txt IN/result.txt --protocol kitti --out OUT/scores.json",
        "score IN/v1.0-mini IN/result.json --protocol nuscenes --out OUT/scores.json",
        "study IN/study.json --out OUT --parquet --junit OUT/junit.xml",
        "merge IN/study.json IN/shard --out OUT --parquet --junit OUT/junit.xml",
        "tune IN/scene.json --runs 1 --test-runs 2 --evaluations 2 --out OUT/tuned.json",
        "check IN/scene.json --accept --snapshots IN/snapshots --junit OUT/junit.xml",
        "report OUT",
        "report OUT --tracks IN/run/tracks.csv",
        "report IN/run --tracks IN/run/tracks.csv --out OUT/both.html",
        "import kitti --lidar IN/lidar.txt --calib IN/calib.txt --pose IN/pose.txt --labels IN/labels.txt --out OUT",
        "import nuscenes IN/v1.0-mini --scene 1 --lidar IN/lidar.json --out OUT",
        "import osi IN/trace.osi --host 1 --out OUT/imported.json",
        "import xosc IN/xosc/child.xosc --out OUT/imported.json",
        "import ros IN/bag.mcap --out OUT",
        "export mcap IN/run --out OUT/run.mcap",
        "import udacity IN/udacity.txt --out OUT",
        "export kitti IN/drive IN/drive/tracks.csv --out OUT/0000.txt",
        "export nuscenes IN/nuscenes IN/nuscenes/tracks.csv --out OUT/result.json",
        "export osi IN/run/tracks.csv --out OUT/tracks.osi",
        "fit IN/run --out OUT/fitted.json",
        "grid IN/run --cell 1000 --out OUT/grid.json",
        "coverage front-camera --out OUT/coverage.html",
        "init turn --out OUT/my.json",
        "init front-camera --out OUT/my.json",
        "init openscenario --out OUT",
        "init tracker-python --out OUT/my.json",
        "init tracker-cpp --out OUT/my.json",
        "init IN/drive/detections.csv --out OUT/rig.json",
    ];

    private readonly KittiSample inputs = new();

    public WritingCommands()
    {
        SmallStudy.Write(inputs.Folder, """ "runs": 2 """);
        inputs.Folder.Write("udacity.txt", "L 1 2 1000000 1 2 1 0\nL 1.1 2 1100000 1.1 2 1 0\n");
        File.WriteAllBytes(inputs["trace.osi"], Trace(Enumerable.Range(0, 2).Select(second => Join(
            Message(2, Whole(1, second)), Message(5, Message(1, Whole(1, 1)), Message(2, Reals(2, second, 0, 0)))))));
        _ = new NuScenesSample(inputs.Folder);
        using (var bag = Ros.TestBag.OfDrive(3))
            File.Copy(bag.SaveMcap(), inputs["bag.mcap"]);
        Cli.Ok(inputs.Import());
        string[] preparation =
        [
            "run turn --set duration=2 --out IN/run",
            "init openscenario --out IN/xosc",
            "study IN/study.json --shard 1/1 --out IN/shard",
            "import nuscenes IN/v1.0-mini --scene 1 --lidar IN/lidar.json --out IN/nuscenes",
            "track IN/nuscenes --out IN/nuscenes",
            "export nuscenes IN/nuscenes IN/nuscenes/tracks.csv --out IN/result.json",
            "track IN/drive --out IN/drive",
            "export kitti IN/drive IN/drive/tracks.csv --out IN/result.txt",
        ];
        foreach (string line in preparation)
            Cli.Ok(Words(line, ""));
    }

    /// <summary>Puts into a folder what a command must find there before it can write.</summary>
    public void Prepare(string line, string folder)
    {
        if (line.StartsWith("report OUT", StringComparison.Ordinal))
            Cli.Ok(Words("track IN/run --out OUT", folder));
    }

    public string[] Words(string line, string folder) => Array.ConvertAll(line.Split(' '), word =>
        word.StartsWith("IN", StringComparison.Ordinal) ? inputs.Folder.Path + word[2..]
        : word.StartsWith("OUT", StringComparison.Ordinal) ? folder + word[3..]
        : word);

    public void Dispose() => inputs.Dispose();
}
