using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Osi;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class ExportOsiCommand : FusimCommand
{
    private const string Vehicle = "vehicle", World = "world";

    private readonly Argument<string> tracks;
    private readonly Option<string> target;
    private readonly Option<string?> egoPath, frame;
    private readonly Option<double> originAhead;
    private readonly ReadFlags reading;

    public ExportOsiCommand()
        : base(
            "osi",
            "Write tracks as an ASAM OSI SensorData trace, in the vehicle's frame.",
            "fusim export osi out/turn/tracks.csv --out tracks.osi",
            "fusim export osi tracks.csv --ego ego.csv --frame world --out tracks.osi")
    {
        tracks = AddArgument<string>("TRACKS.csv", "The tracks.");
        target = AddOption(SharedOptions.OutFile("The trace to write."));
        egoPath = AddOption(new Option<string?>("--ego")
        {
            Description = "The ego's states; those of the recording that was tracked, or else the ego.csv beside the tracks, if absent.",
            HelpName = "FILE",
        });
        frame = AddOption(new Option<string?>("--frame")
        {
            Description = "The frame of the objects; the vehicle's if absent, where the ego is known.",
        }.AcceptOnlyFromAmong(Vehicle, World));
        originAhead = AddOption(SharedOptions.Number(
            "--origin-ahead", "METRES", "How far the ego's origin is ahead of the middle of its rear axle.", 0, -100, 100));
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (input, path, options) = (args.GetRequiredValue(tracks), args.GetRequiredValue(target), reading.Get(args, terminal));
        string folder = Path.GetDirectoryName(input) is { Length: > 0 } parent ? parent : ".";
        var run = RunFolder.IsTracksOfRun(input) ? RunInfo.Read(folder) : null;
        var frames = RunFolder.ReadTracks(input, options);
        string? ego = args.GetValue(egoPath);
        bool hasRecording = ego is null && run is not null && Directory.Exists(run.RecordingIn(folder));
        ego ??= RecordingTables.FindEgo(hasRecording ? run!.RecordingIn(folder) : folder);

        // A recording without an ego is that of a rig which stands at the world's origin.
        bool isKnown = ego is not null || hasRecording;
        if (!isKnown && args.GetValue(frame) == Vehicle)
            throw new InputException("--frame vehicle", "the ego's motion is not known. Name its table with --ego FILE.");
        if (!isKnown && args.GetValue(frame) is null)
            terminal.Warn($"{input}: no ego was found, so the vehicle stands at the world's origin. If it moves, add --ego FILE.");

        var times = new TimeSurvey();
        foreach (var one in frames)
            times.Add(one.Time);
        var export = new OsiExport
        {
            Ego = ego is null ? null : EgoCsv.Read(ego, hasRecording ? run!.ReadOptions : options, times),
            InWorldFrame = !isKnown || args.GetValue(frame) == World,
            OriginAhead = args.GetValue(originAhead),
        };
        InputException.Guard(input, () =>
            OutputFile.Write(path, FileKind.SensorData, stream => export.Write(stream, frames), ego is null ? [input] : [input, ego]));

        string used = export.InWorldFrame ? World : Vehicle;
        terminal.Line($"Wrote {frames.Count} messages to {path}, in the {used}'s frame");
        terminal.Result(new JsonObject { ["out"] = path, ["messages"] = frames.Count, ["frame"] = used });
        return ExitStatus.Done;
    }
}
