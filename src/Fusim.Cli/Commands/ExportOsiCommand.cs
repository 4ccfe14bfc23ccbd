using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Osi;
using Fusim.Formats.Output;

namespace Fusim.Cli.Commands;

internal sealed class ExportOsiCommand : FusimCommand
{
    private readonly Argument<string> tracks;
    private readonly Option<string> target;
    private readonly ReadFlags reading;

    public ExportOsiCommand()
        : base("osi", "Write tracks as an ASAM OSI SensorData trace, in the world frame.",
            "fusim export osi out/turn/tracks.csv --out tracks.osi")
    {
        tracks = AddArgument<string>("TRACKS.csv", "The tracks.");
        target = AddOption(SharedOptions.OutFile("The trace to write."));
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (input, path) = (args.GetRequiredValue(tracks), args.GetRequiredValue(target));
        var frames = TracksCsv.Read(input, reading.Get(args, terminal));
        InputException.Guard(input, () => OutputFile.Write(path, FileKind.SensorData, stream => OsiExport.Write(stream, frames), input));
        terminal.Line($"Wrote {frames.Count} messages to {path}");
        terminal.Result(new JsonObject { ["out"] = path, ["messages"] = frames.Count });
        return ExitStatus.Done;
    }
}
