using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Reports.Foxglove;
using Fusim.Reports.Runs;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class ExportMcapCommand : FusimCommand
{
    private readonly Argument<string> source;
    private readonly Option<string> target;
    private readonly ReadFlags reading;

    public ExportMcapCommand()
        : base("mcap", "Write a run's tracks, truth, detections and ego for Foxglove or Lichtblick.",
            "fusim export mcap out/turn --out turn.mcap")
    {
        source = AddArgument<string>("RUN_DIR", "A folder that 'run' or 'track' wrote, or a recording with no tracks.");
        target = AddOption(SharedOptions.OutFile("The MCAP file to write."));
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (folder, path) = (args.GetRequiredValue(source), args.GetRequiredValue(target));
        var (export, recording) = RunFolder.HoldsRun(folder) ? OfRun(folder) : OfRecording(folder, reading.Get(args, terminal));
        var inputs = Directory.GetFiles(folder).Concat(Directory.GetFiles(recording))
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".csv" or ".gz" or ".json");
        SortedDictionary<string, long> counts = [];
        OutputFile.Write(path, stream => counts = export.Write(stream), inputs);

        if (export.Shift > 0)
            terminal.Warn($"MCAP has no negative times, so {export.Shift} s are added to all.");
        var table = new Table("topic", "messages");
        foreach (var (topic, count) in counts)
            table.Add(topic, $"{count}");
        terminal.Show(table);
        terminal.Line($"Wrote {path}. In the viewer's 3D panel, turn the topics on and choose the display frame 'ego'.");
        var topics = new JsonObject(counts.Select(topic => KeyValuePair.Create<string, JsonNode?>(topic.Key, topic.Value)));
        terminal.Result(new JsonObject { ["out"] = path, ["messages"] = counts.Values.Sum(), ["topics"] = topics });
        return ExitStatus.Done;
    }

    private static (McapExport Export, string Recording) OfRun(string folder)
    {
        var run = new RunFiles(folder);
        var export = new McapExport(run.Recording)
        {
            Tracks = run.Tracks,
            Truth = run.Truth,
            Faults = run.Health.Faults,
            Origin = run.Info.Origin?.Point,
        };
        return (export, run.Info.RecordingIn(folder));
    }

    private static (McapExport Export, string Recording) OfRecording(string folder, ReadOptions options)
    {
        var stored = RecordingFolder.Open(folder, options);
        var truth = RecordingFolder.Find(folder, TruthCsv.Name) is { } path ? TruthCsv.Read(path, options) : [];
        return (new McapExport(stored.Recording.InPlainConvention()) { Truth = truth, Origin = stored.EgoSource.Origin }, folder);
    }
}
