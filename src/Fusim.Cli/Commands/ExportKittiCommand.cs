using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Kitti;
using Fusim.Formats.Output;

namespace Fusim.Cli.Commands;

internal sealed class ExportKittiCommand : FusimCommand
{
    private readonly Argument<string> recording, tracks;
    private readonly Option<string> target;

    public ExportKittiCommand()
        : base("kitti", "Write tracks as a KITTI tracking result file.",
            "fusim export kitti out/0000 out/0000/tracks.csv --out results/0000.txt")
    {
        recording = AddArgument<string>("RECORDING", "The recording that was tracked, for its camera and poses.");
        tracks = AddArgument<string>("TRACKS.csv", "Its tracks, at 10 Hz or a multiple.");
        target = AddOption(SharedOptions.OutFile("The result file to write."));
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (folder, input, path) = (args.GetRequiredValue(recording), args.GetRequiredValue(tracks), args.GetRequiredValue(target));
        var options = new ReadOptions { Warn = terminal.Warn };
        var source = RecordingFolder.Open(folder, options);
        var camera = KittiCamera.Read(folder, source.Recording.Rig);
        var frames = TracksCsv.Read(input, options);
        var rows = InputException.Guard(input, () => KittiExport.Rows(camera, source.Recording, frames).ToList());

        OutputFile.Write(
            path, FileKind.KittiResults, stream => KittiRows.Write(stream, rows), [input, .. source.Inputs, .. RecordingFolder.FileNames
            .Append(KittiCamera.FileName).Select(name => Path.Combine(folder, name))]);
        terminal.Line($"Wrote {rows.Count} boxes to {path}");
        terminal.Result(new JsonObject { ["out"] = path, ["boxes"] = rows.Count });
        return ExitStatus.Done;
    }
}
