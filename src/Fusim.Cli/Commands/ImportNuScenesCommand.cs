using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.NuScenes;
using Fusim.Formats.Recordings;
using Fusim.Formats.Text;

namespace Fusim.Cli.Commands;

internal sealed class ImportNuScenesCommand : ImportRecordingCommand
{
    private readonly Argument<string> tables;
    private readonly Option<string[]> scenes;
    private readonly Option<string?> lidar, camera;
    private readonly Option<bool> radar;

    public ImportNuScenesCommand()
        : base(
            "nuscenes",
            "Make a recording from a scene of nuScenes, or one for each scene of a split.",
            "fusim import nuscenes nuscenes/v1.0-mini --scene scene-0103 --lidar centerpoint.json --radar --out out/0103",
            "fusim import nuscenes nuscenes/v1.0-trainval --lidar centerpoint.json --camera bevformer.json --out out/val")
    {
        tables = AddArgument<string>("TABLES", "The folder with scene.json and the other tables.");
        scenes = AddOption(new Option<string[]>("--scene")
        {
            Description = "A scene. With several, or none for all that have detections, each gets a folder inside --out.",
            HelpName = "NAME",
        });
        lidar = AddOption(new Option<string?>("--lidar") { Description = "A LiDAR detector's submission.", HelpName = "FILE" });
        camera = AddOption(new Option<string?>("--camera") { Description = "A camera detector's submission.", HelpName = "FILE" });
        radar = AddOption(new Option<bool>("--radar") { Description = "Read the radars' sweeps, from beside the tables' folder." });
    }

    protected override void Import(ParseResult args, Terminal terminal, ReadOptions options)
    {
        (Modality Modality, string? Path)[] given = [(Modality.Lidar, args.GetValue(lidar)), (Modality.Camera, args.GetValue(camera))];
        List<(Modality, string Path)> files = [.. given.Where(file => file.Path is not null).Select(file => (file.Modality, file.Path!))];
        if (files.Count == 0 && !args.GetValue(radar))
            throw new InputException("import nuscenes", "no sensor is chosen. Add --lidar FILE, --camera FILE or --radar.");
        string[] names = [.. (args.GetValue(scenes) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        var data = new NuScenesTables(args.GetRequiredValue(tables));
        var import = new NuScenesImport(data, names, files, args.GetValue(radar), options);
        string[] inputs = [.. data.Files, .. files.Select(file => file.Path)];

        // The scene's own key-frames.csv names the samples too.
        JsonObject StoreScene(Scene scene, string path) => Store(
            path, terminal, import.RecordingOf(scene) with { KeyFrames = null }, NuScenesTruth.Of(scene), inputs,
            output => SampleList.Write(output.Create(KeyFramesCsv.Name), scene));

        string folder = OutFolder(args);
        if (names.Length == 1)
        {
            terminal.Result(StoreScene(import.Scenes[0], folder));
            return;
        }

        var written = new JsonObject();
        foreach (var scene in import.Scenes)
            written[scene.Name] = StoreScene(scene, Path.Combine(folder, PlainText.FileName(scene.Name)));
        terminal.Result(new JsonObject { ["out"] = folder, ["scenes"] = written });
    }
}
