using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.NuScenes;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Metrics.NuScenes;

namespace Fusim.Cli.Commands;

internal sealed class ExportNuScenesCommand : FusimCommand
{
    private readonly Argument<string> recording, tracks;
    private readonly Option<string> target;
    private readonly Option<string?> unclassified;

    public ExportNuScenesCommand()
        : base(
            "nuscenes",
            "Write tracks as a nuScenes tracking submission.",
            "fusim export nuscenes out/0103 out/0103/tracks.csv --out result.json",
            "fusim export nuscenes out/val out/val --out result.json")
    {
        recording = AddArgument<string>("RECORDING", "The imported scene that was tracked, or a folder of such scenes.");
        tracks = AddArgument<string>("TRACKS.csv", "Its tracks; for a folder of scenes, a folder with SCENE/tracks.csv for each.");
        target = AddOption(SharedOptions.OutFile("The submission to write."));
        unclassified = AddOption(new Option<string?>("--class")
        {
            Description = "The class of tracks that have none, which are otherwise left out.",
        }.AcceptOnlyFromAmong(NuScenesClasses.Tracked));
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var scenes = Find(args.GetRequiredValue(recording), args.GetRequiredValue(tracks));
        var (path, options) = (args.GetRequiredValue(target), new ReadOptions { Warn = terminal.Warn });
        var export = new NuScenesExport(args.GetValue(unclassified), terminal.Warn);
        var result = new JsonObject { ["out"] = path, ["scenes"] = scenes.Count };
        OutputFile.Write(
            path, Write,
            scenes.SelectMany(scene => RecordingFolder.FileNames.Select(name => Path.Combine(scene.Folder, name)).Append(scene.Tracks)));
        terminal.Line($"Wrote {result["boxes"]} boxes in {result["samples"]} samples to {path}");
        terminal.Result(result);
        return ExitStatus.Done;

        void Write(Stream stream)
        {
            using var writer = new SubmissionWriter(stream);
            foreach (var (folder, input) in scenes)
            {
                var rig = RigFile.Read(RecordingFolder.Find(folder, RigFile.Name) ?? Path.Combine(folder, RigFile.Name));
                var frames = TracksCsv.Read(input, options, rig);
                writer.RecordSensorsUsed(rig, frames);
                foreach (var (token, boxes) in export.Boxes(SampleList.Read(SampleList.Find(folder)!, options), frames, input))
                {
                    if (!writer.TryAdd(token, boxes))
                        throw new InputException(folder, $"the sample {token} has been written already. Keep one folder for each scene.");
                }
            }

            writer.Finish();
            (result["samples"], result["boxes"]) = (writer.Samples, writer.Boxes);
        }
    }

    private static List<(string Folder, string Tracks)> Find(string recording, string tracks)
    {
        static string TracksIn(string folder) => (Directory.Exists(folder) ? RecordingFolder.Find(folder, TracksCsv.Name) : null)
            ?? throw new InputException(folder, $"there is no {TracksCsv.Name} here. Track the scene into this folder first.");

        if (SampleList.Find(recording) is not null)
            return [(recording, Directory.Exists(tracks) ? TracksIn(tracks) : tracks)];
        string[] folders = Directory.Exists(recording) ? Directory.GetDirectories(recording) : [];
        string[] scenes = [.. folders.Where(folder => SampleList.Find(folder) is not null).Order(StringComparer.Ordinal)];
        if (scenes.Length == 0)
            throw new InputException(recording, $"there is no {KeyFramesCsv.Name} here. Name a folder that 'fusim import nuscenes' wrote.");
        return Directory.Exists(tracks)
            ? [.. scenes.Select(scene => (scene, TracksIn(Path.Combine(tracks, Path.GetFileName(scene)))))]
            : throw new InputException(tracks, $"{recording} is a folder of scenes, so this must be a folder with SCENE/{TracksCsv.Name}.");
    }
}
